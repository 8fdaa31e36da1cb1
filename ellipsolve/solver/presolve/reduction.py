"""The smaller program, and the way back from it."""

from collections.abc import Callable

import numpy as np
from gmpy2 import mpq

from ellipsolve.model import Terms
from ellipsolve.solver.compiled import Floats, Integers
from ellipsolve.solver.estimate import Estimate
from ellipsolve.solver.float_point import FloatPoint
from ellipsolve.solver.presolve.remainder import Remainder, remainder_of
from ellipsolve.solver.presolve.steps import undo
from ellipsolve.solver.presolve.work import (
    ACROSS,
    CONTRADICTION,
    COST,
    GONE,
    HEAD,
    NEXT,
    NOTED,
    STEPS,
    Record,
    Work,
)
from ellipsolve.solver.program import Frame
from ellipsolve.solver.scaling import FloatProgram, Scaled, Split, Unscaled, times_power_of_two
from ellipsolve.solver.standing import AT_LOWER, AT_UPPER, BASIC, Standing, standing_of

_ROUNDING = 1e-12


class Reduction:
    """`program` is scaled afresh. Where a row cannot hold, it is that row alone: `is_part`."""

    def __init__(self, whole: Scaled, w: Work, record: Record) -> None:
        self._whole, self.is_part = whole, bool(w.counts[CONTRADICTION] >= 0)
        left = remainder_of(w, _row_with_variables(w) if self.is_part else None)
        steps, noted = w.counts[STEPS], w.counts[NOTED]
        self._record = Record(
            record.steps[:steps].copy(),
            record.facts[:steps].copy(),
            record.indices[:noted].copy(),
            record.values[:noted].copy(),
        )
        self._kept, frame = left.kept, whole.frame
        if self.is_part:
            left, frame = left._replace(cost=0 * left.cost), frame.seeking(frame.goal)
        offset = times_power_of_two(mpq(w.numbers[-1, COST].real), whole.cost_exponent)
        self.program = FloatProgram(
            self._unscaled(left),
            Frame(frame.goal, {}, {}, frame.sign, frame.offset + offset, self._users_point),
            {} if self.is_part else self._quadratic(left),
        )
        self._shifts = (self.program.exponents - whole.exponents[left.kept]).astype(np.int32)

    def restore(self, standing: Standing, *, with_cost: bool = True) -> Standing:
        count = len(self._whole.lower)
        whole = Standing(np.zeros(count), np.zeros(count), np.full(count, BASIC))
        cost_shift = self.program.cost_exponent - self._whole.cost_exponent if with_cost else 0
        whole.values[self._kept] = np.ldexp(standing.values, self._shifts)
        whole.prices[self._kept] = np.ldexp(standing.prices, cost_shift - self._shifts)
        whole.places[self._kept] = standing.places
        undo(self._record, whole, float(with_cost))
        return whole

    def estimate(self, estimate: Estimate) -> Estimate:
        values, prices, _ = self.restore(standing_of(self.program, estimate))
        return Estimate(estimate.ending, values, prices)

    def weights(self, weights: Floats) -> Floats:
        """Those of a contradiction."""
        places = np.where(weights > 0, AT_LOWER, np.where(weights < 0, AT_UPPER, BASIC))
        return self.restore(Standing(0 * weights, weights, places), with_cost=False).prices

    def _unscaled(self, left: Remainder) -> Unscaled:
        """In the user's units, which the log needs."""
        n, units = len(left.cost), self._whole.exponents[left.kept]

        def split(numbers: np.ndarray, shifts: Integers) -> Split:
            fractions, exponents = np.frexp(numbers.real)
            return fractions, exponents + shifts

        return Unscaled(
            left.starts,
            left.columns,
            split(left.entries, units[n + left.rows] - units[left.columns]),
            split(left.lower, units),
            split(left.upper, units),
            split(left.cost, self._whole.cost_exponent - units[:n]),
        )

    def _quadratic(self, left: Remainder) -> dict[int, Terms]:
        n, quadratic = len(left.cost), self._whole.quadratic
        if not quadratic or n == self._whole.width:
            return quadratic
        place = {j: at for at, j in enumerate(left.kept[:n].tolist())}
        return {
            place[i]: dict(zip(map(place.__getitem__, terms), terms.values(), strict=True))
            for i, terms in quadratic.items()
        }

    def _users_point(self, value_of_column: Callable[[int], mpq]) -> list[mpq]:
        own, whole = self.program, self._whole
        if isinstance(value_of_column, FloatPoint):
            x = value_of_column.x
        else:
            x = np.array([float(value_of_column(j) / own.exact(j, 1)) for j in range(own.width)])
        rows = np.bincount(own.row_of, own.values * x[own.columns], own.height)
        values = np.concatenate((x, rows), dtype=float)
        values = self.restore(
            Standing(values, np.zeros(len(values)), np.full(len(values), BASIC))
        ).values
        x = np.nan_to_num(values[: whole.width])
        exact = FloatPoint(whole, x).exact
        # A float that is well within the rounded bounds is within the exact ones.
        margin = _ROUNDING * np.abs(x) if whole.fits_floats else np.inf
        inside = (x - margin > whole.lower[: len(x)]) & (x + margin < whole.upper[: len(x)])
        for j in np.flatnonzero(~inside).tolist():
            exact[j] = whole.program.clamp(j, exact[j])
        return whole.frame.point(exact.__getitem__)


def _row_with_variables(w: Work) -> Integers:
    """With one variable at least, so that there is an ellipsoid."""
    row = w.counts[CONTRADICTION]
    variables, node = [], w.lines[row, HEAD]
    while node >= 0:
        variables.append(w.nodes[node, ACROSS])
        node = w.nodes[node, NEXT]
    return np.array([*(sorted(variables) or [np.argmin(w.lines[:, GONE])]), row], np.int64)
