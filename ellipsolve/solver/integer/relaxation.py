"""The LP at a node: solved by dual pivots from its parent's basis, and bounded exactly."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from ellipsolve.checker.claims import Claims, Rejected
from ellipsolve.model import Model, Terms
from ellipsolve.rational import ZERO
from ellipsolve.solver.compiled import Floats, Integers
from ellipsolve.solver.finish.basis import Basis
from ellipsolve.solver.finish.exact import ExactPivoting
from ellipsolve.solver.finish.floating import FloatBasis, Repair
from ellipsolve.solver.finish.refine import exact_nonbasic
from ellipsolve.solver.integer.tree import Narrowed
from ellipsolve.solver.linear.square import Singular
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.program import Outcome, Program
from ellipsolve.solver.scaling import Scaled, times_power_of_two

# Any weights that prove enough will do, so a leaf takes the first of these lengths that does.
_WEIGHT_BITS = (3, 7, 12, 30)


class Start(NamedTuple):
    """A basis to return to, packed small: open nodes are many."""

    basic: Integers
    at_upper: bytes


class Relaxation:
    def __init__(self, model: Model, scaled: Scaled, nonbasic: Terms, monitor: Monitor) -> None:
        self._scaled, self._monitor = scaled, monitor
        self._floats = FloatBasis(scaled, monitor)
        self._floats.quantities.values[:] = scaled.shrunk(nonbasic)
        self._floats.choose(np.setdiff1d(np.arange(len(scaled.lower)), list(nonbasic)))
        self._claims = Claims(model)
        self._narrowed: Narrowed = {}
        # The last start handed out, while the basis still stands there.
        self._at_hand: Start | None = None
        self._units = np.ldexp(1.0, np.clip(scaled.exponents[: scaled.width], -1000, 1000))
        self._row_exponents = (scaled.cost_exponent - scaled.exponents[scaled.width :]).tolist()

    @property
    def x(self) -> Floats:
        return self._floats.quantities.values[: self._scaled.width] * self._units

    @property
    def objective(self) -> float:
        """In scaled units."""
        return float(self._scaled.cost @ self._floats.quantities.values[: self._scaled.width])

    def bounds(self, j: int) -> tuple[mpq | None, mpq | None]:
        return self._claims.lower[j], self._claims.upper[j]

    def start(self) -> Start:
        t = self._floats.quantities
        self._at_hand = Start(t.basic.astype(np.int32), np.packbits(t.values >= t.upper).tobytes())
        return self._at_hand

    def solve(self, narrowed: Narrowed, start: Start | None) -> Repair:
        """With no `start`, from the basis at hand."""
        self._narrow(narrowed)
        at_hand, self._at_hand = self._at_hand, None
        if start is not None and start is not at_hand:
            t = self._floats.quantities
            at_upper = np.unpackbits(np.frombuffer(start.at_upper, np.uint8), count=len(t.values))
            sides = np.where(at_upper, t.upper, t.lower)
            t.values[:] = np.where(np.isfinite(sides), sides, 0.0)
            self._floats.choose(start.basic.astype(np.int64))
        return self._floats.repair()

    def trial(self, j: int, at: int, *, up: bool) -> float:
        """The objective a few pivots into a branch, or infinity if it is empty. Changes nothing."""
        floats, t = self._floats, self._floats.quantities
        saved = [array.copy() for array in t]
        (t.lower if up else t.upper)[j] = (at + up) / self._units[j]
        empty = t.lower[j] > t.upper[j] or floats.repair() is Repair.INFEASIBLE
        objective = np.inf if empty else self.objective
        for array, copy in zip(t, saved, strict=True):
            array[:] = copy
        floats.choose(t.basic.copy())
        return objective

    def short_bounds(self, *, quickly: bool = False) -> Iterator[tuple[mpq, Terms]]:
        """Exact bounds from the duals at hand, rounded ever more finely."""
        prices = self._floats.quantities.prices[self._scaled.width :]
        for bits in _WEIGHT_BITS[-1:] if quickly else _WEIGHT_BITS:
            yield from self._bound(self._rounded(prices, bits), self._scaled.program.cost)

    def basis_bound(self) -> Iterator[tuple[mpq, Terms]]:
        """From the basis's exact duals, which a variable with no bound to lean on needs."""
        basis = self._exact_basis()
        return self._bound(basis.row_part(*basis.prices), basis.program.cost)

    def short_contradiction(self) -> Terms | None:
        """After INFEASIBLE: the row that showed it, rounded."""
        t, k = self._floats.quantities, self._floats.culprit
        cost, t.cost[:] = t.cost.copy(), 0.0
        t.cost[k] = -1 if t.values[k] < t.lower[k] else 1
        self._floats.recompute()
        ray, t.cost[:] = (t.prices - t.cost)[self._scaled.width :], cost
        for bits in _WEIGHT_BITS:
            for bound, duals in self._bound(self._rounded(ray / np.abs(ray).max(), bits), {}):
                if bound > 0:
                    return duals
        return None

    def solve_exactly(self) -> Outcome:
        return ExactPivoting(self._exact_basis(), self._monitor).conclude(self._floats.culprit)

    def _narrow(self, narrowed: Narrowed) -> None:
        program, t, claims = self._scaled.program, self._floats.quantities, self._claims
        for j in self._narrowed.keys() | narrowed.keys():
            if self._narrowed.get(j) is not narrowed.get(j):
                lower, upper = narrowed.get(j, (program.lower[j], program.upper[j]))
                claims.lower[j], claims.upper[j] = lower, upper
                t.lower[j] = -np.inf if lower is None else self._scaled.shrunk_one(j, lower)
                t.upper[j] = np.inf if upper is None else self._scaled.shrunk_one(j, upper)
        self._narrowed = narrowed

    def _rounded(self, prices: Floats, bits: int) -> Terms:
        """Signs that lean on a missing side are noise, and are dropped."""
        n, whole = self._scaled.width, np.rint(np.ldexp(prices, bits))
        side = np.where(whole > 0, self._scaled.lower[n:], self._scaled.upper[n:])
        rows = np.flatnonzero((whole != 0) & np.isfinite(side) & np.isfinite(whole))
        return {
            i: times_power_of_two(mpq(int(weight)), self._row_exponents[i] - bits)
            for i, weight in zip(rows.tolist(), whole[rows].tolist(), strict=True)
        }

    def _bound(self, duals: Terms, cost: Terms) -> Iterator[tuple[mpq, Terms]]:
        with suppress(Rejected):
            yield self._claims.lower_bound(cost, duals)[0], duals

    def _exact_basis(self) -> Basis:
        root, n = self._scaled.program, self._scaled.width
        program: Program = replace(
            root,
            lower=self._claims.lower + root.lower[n:],
            upper=self._claims.upper + root.upper[n:],
        )
        try:
            return Basis(program, exact_nonbasic(self._floats, program), self._monitor.poll)
        except Singular:
            return Basis(program, {j: program.clamp(j, ZERO) for j in range(n)}, self._monitor.poll)
