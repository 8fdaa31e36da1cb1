"""The LP at a node, in floats: a bounded dual simplex that starts from the ellipsoids' basis."""
