"""Linear programs solved by the ellipsoid method, with exact verdicts and proofs."""
