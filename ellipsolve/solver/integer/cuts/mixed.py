"""Mixed-integer rounding cuts: floats find the sums, and each is then formed exactly."""

from collections.abc import Iterator

import numpy as np

from ellipsolve.model import Terms
from ellipsolve.rational import ONE
from ellipsolve.solver.integer.cuts import aggregation
from ellipsolve.solver.integer.cuts.rounding import Weighted, rounding_cut
from ellipsolve.solver.integer.cuts.view import View
from ellipsolve.solver.integer.facts import Lemma
from ellipsolve.solver.integer.simplex.state import Records
from ellipsolve.solver.program import add_multiple

_MOST_MADE, _LONGEST_USED_CUT = 150, 20
_LEAST_DEPTH = 1e-3


def mixed_rounding_cuts(view: View) -> Iterator[Lemma | None]:
    at = view.relaxation
    size, height = at.width + at.height, at.height
    is_usable = (np.arange(height) < view.base) | (np.diff(at.matrix.indptr) <= _LONGEST_USED_CUT)
    work = aggregation.Aggregator(
        at.lp.rows,
        at.lp.columns,
        at.is_integer[: at.width],
        is_usable,
        _quantities(view),
        np.zeros(height, aggregation.RECIPE),
        np.zeros((height, aggregation.MOST_ROWS, 2), np.int64),
        np.zeros((height, aggregation.MOST_FLIPS), np.int64),
        np.zeros((2, size)),
        np.zeros((3, size), np.int64),
        np.zeros((3, size)),
    )
    is_near = work.quantities["distance"][at.width :] < 1
    aggregation.find_recipes(work, np.flatnonzero(is_usable & is_near))
    # Sums that start from different rows often come to the same.
    depths, starts = np.unique(-work.recipes["depth"].round(10), return_index=True)
    for start in starts[depths < -_LEAST_DEPTH][:_MOST_MADE].tolist():
        yield _exactly(view, work, start)


def _quantities(view: View) -> Records:
    at = view.relaxation
    lp, n, matrix = at.lp, at.width, at.matrix
    quantities = np.zeros(n + at.height, aggregation.QUANTITY)
    quantities["side"] = np.where(view.is_nearer_upper, lp.upper, lp.lower)
    quantities["way"] = np.where(view.is_nearer_upper, -1, 1) * (lp.lower < lp.upper)
    distances = quantities["distance"] = np.abs(lp.vertex.values - quantities["side"])
    quantities["span"], quantities["tie"] = lp.upper - lp.lower, -1
    pairs = np.flatnonzero(np.diff(matrix.indptr)[: view.base] == 2)
    first = matrix.indptr[pairs]
    own = first + at.is_integer[matrix.indices[first]]
    other = 2 * first + 1 - own
    j, gaps = matrix.indices[own], distances[n + pairs] / np.abs(matrix.data[own])
    is_tie = (
        ~at.is_integer[j] & at.is_integer[matrix.indices[other]] & (gaps <= distances[j] + 1e-9)
    )
    # Where a variable has several, the nearest is written last.
    ties = np.flatnonzero(is_tie & (lp.lower[j] < lp.upper[j]))
    ties = ties[np.argsort(-gaps[ties], kind="stable")]
    j, own, other = j[ties], own[ties], other[ties]
    quantities["tie"][j], quantities["partner"][j] = pairs[ties], matrix.indices[other]
    quantities["tie_entry"][j] = matrix.data[own]
    quantities["slope"][j] = matrix.data[other] / matrix.data[own]
    return quantities


def _exactly(view: View, work: aggregation.Aggregator, start: int) -> Lemma | None:
    at = view.relaxation
    rows, flips, divisor_of, halvings, untied, _ = work.recipes[start].tolist()
    total: Terms = {}
    weights: Terms = {}

    def add_row(i: int, eliminated: int) -> None:
        terms = at.rows[i].terms
        weights[i] = -total[eliminated] / terms[eliminated] if weights else ONE
        add_multiple(total, weights[i], terms)

    for i, j in work.sums[start, :rows].tolist():
        add_row(i, j)
    columns = [j for j, g in total.items() if g and g * untied <= 0]
    for j, tie in zip(columns, work.quantities["tie"][columns].tolist(), strict=True):
        if tie >= 0 and tie not in weights:
            add_row(tie, j)
    if not (divisor := total.get(divisor_of, 0) / 2**halvings):
        return None
    weighted = [
        Weighted(at.rows[i], weight / divisor, view.is_nearer_upper[at.width + i])
        for i, weight in weights.items()
    ]
    flipped = set(work.flips[start, :flips].tolist())
    return rounding_cut(
        at.facts, weighted, (view.nearer_upper & total.keys()) ^ flipped, view.point
    )
