"""Gomory's cuts: the rounding of a row of the simplex tableau."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from gmpy2 import mpq

from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.integer.cuts.rounding import Weighted, rounding_cut
from ellipsolve.solver.integer.cuts.view import View
from ellipsolve.solver.integer.facts import Lemma
from ellipsolve.solver.integer.simplex.dual import inverse_row
from ellipsolve.solver.integer.simplex.state import AT_UPPER, BASIC

_MOST_TRIED, _MOST_MADE = 200, 30
# Summing rows exactly is the dear part, and rows that are cuts themselves are long.
_TERMS_IN_A_ROUND = 2500
_LEAST_FRACTION = 0.01
_LARGEST_DENOMINATOR = 10**7


def gomory_cuts(view: View) -> Iterator[Lemma | None]:
    at = view.relaxation
    lp, n = at.lp, at.width
    fractions = np.concatenate([at.fractions, np.zeros(at.height)])[lp.vertex.basic]
    places = np.argsort(-fractions, kind="stable")[:_MOST_TRIED]
    places = places[fractions[places] > _LEAST_FRACTION]
    weights = np.zeros((len(places), at.height))
    for place, row in zip(places.tolist(), weights, strict=True):
        inverse_row(lp.factors, int(at.tally["etas"]), place, row)
    weights[:, at.is_slack] = 0.0
    weights[np.abs(weights) < 1e-11] = 0.0
    is_upper = (lp.vertex.status[n:] == AT_UPPER).tolist()
    lengths = np.diff(at.matrix.indptr)
    terms_left = _TERMS_IN_A_ROUND + lengths[: view.base].sum()
    for place in _ranked(view, weights, lp.vertex.values[lp.vertex.basic[places]])[:_MOST_MADE]:
        rows = np.flatnonzero(weights[place])
        if terms_left < 0:
            return
        terms_left -= lengths[rows].sum()
        exact = _as_rationals(-weights[place, rows] / at.row_units[rows])
        weighted = [
            Weighted(at.rows[i], weight, is_upper[i])
            for i, weight in zip(rows.tolist(), exact, strict=True)
            if weight
        ]
        yield rounding_cut(at.facts, weighted, view.nearer_upper, view.point)


def _ranked(view: View, weights: Floats, values: Floats) -> list[int]:
    """The rows whose cuts seem sparse enough, deepest first."""
    at = view.relaxation
    lp, n, ranked = at.lp, at.width, []
    ways = np.where((lp.vertex.status == BASIC) | (lp.lower == lp.upper), 0, lp.vertex.status)
    transposed = at.matrix.T
    for place, (row, f) in enumerate(zip(weights, values % 1, strict=True)):
        h = np.concatenate([-(transposed @ row), row]) * ways
        rho = np.where(at.is_integer, h % 1 - (h % 1 > f), h)
        gamma = np.maximum(rho / f, -rho / (1 - f)) * ways
        cut = np.abs(gamma[:n] + transposed @ gamma[n:])
        length = np.count_nonzero(cut > 1e-8 * cut.max())
        if length <= view.longest:
            ranked.append((float(cut @ cut) * (1 + length / 50), place))
    return [place for _, place in sorted(ranked)]


def _as_rationals(weights: Floats) -> list[mpq]:
    """Over a small common denominator if they seem to have one, since the cut is then exact."""
    denominator = 1
    while denominator < _LARGEST_DENOMINATOR:
        scaled = weights * denominator
        errors = np.abs(scaled - np.rint(scaled))
        wrong = np.flatnonzero(errors > 1e-11 * (denominator / 100 + np.abs(scaled)))
        if not len(wrong):
            return [mpq(int(value), denominator) for value in np.rint(scaled).tolist()]
        more = Fraction(scaled[wrong[0]]).limit_denominator(_LARGEST_DENOMINATOR // denominator)
        if more.denominator == 1:
            break
        denominator *= more.denominator
    return list(map(mpq, weights.tolist()))
