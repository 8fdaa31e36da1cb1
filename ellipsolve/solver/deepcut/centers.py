"""Deep cuts by an oracle, after Grötschel, Lovász and Schrijver: a centre that meets every known
row goes to the oracle, and the row that it returns is the cut.

The rows met on the way are all that the optimum needs. The exact solve that follows takes them.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import gmpy2
import numpy as np
from gmpy2 import mpq

from ellipsolve.model import Model, Row
from ellipsolve.rational import to_fraction
from ellipsolve.result import Vector
from ellipsolve.solver.deepcut import kernel
from ellipsolve.solver.deepcut.search import Search, aligned
from ellipsolve.solver.deepcut.subspace import filled, number
from ellipsolve.solver.estimate import Ending
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.phase import Phase
from ellipsolve.solver.program import Program
from ellipsolve.solver.scaling import Scaled, times_power_of_two

# Gives the new rows that a point breaks.
Ask = Callable[[Vector], list[Row]]


def gather_rows(model: Model, monitor: Monitor, ask: Ask) -> None:
    """Search ever larger boxes, each scaled to the rows found, until one holds the optimum."""
    bits = monitor.options.precision_bits or 53
    monitor.use_precision(bits)
    with gmpy2.context(precision=bits), np.errstate(all="ignore"), monitor.stage("ellipsoids"):
        for box_bits in sorted({min(8, bits // 4), bits // 4, bits // 2}):
            search = _AskingSearch(Scaled(Program.from_model(model)), monitor, box_bits, bits, ask)
            if search.run().ending is Ending.CONVERGED:
                return
            model = replace(model, rows=model.rows + search.found)


class _AskingSearch(Search):
    def __init__(
        self, scaled: Scaled, monitor: Monitor, box_bits: int, bits: int, ask: Ask
    ) -> None:
        super().__init__(scaled, monitor, box_bits, bits)
        self.found: list[Row] = []
        self._ask = ask

    def _cut(self, phase: Phase) -> None:
        cut = kernel.cut_in_floats if self._bits == 53 else kernel.cut_repeatedly
        counts, status = self._state.counts, kernel.RUNNING
        while status == kernel.RUNNING and (done := int(counts[kernel.STEPS])) < self._most_steps:
            self._monitor.allowed_steps(1)
            if self._meets_known_rows() and not self._take(self._rows_broken()):
                self._contradicted = True
                return
            status = cut(self._state, 1)
            phase.advance(int(counts[kernel.STEPS]) - done)

    def _meets_known_rows(self) -> bool:
        values = np.dot(self._state.normals, self._state.center)
        return bool(((values >= self._state.lower) & (values <= self._state.upper)).all())

    def _rows_broken(self) -> list[Row]:
        """The oracle gets the centre within its bounds, on a grid finer than the rows' slack."""
        scaled, program = self._scaled, self._scaled.program
        values = self._space.values(np.array(self._state.center[: len(self._state.factor)]))
        values, grid = values[: scaled.width].tolist(), 2 ** (self._bits * 3 // 4)
        if not all(map(gmpy2.is_finite, values)):
            return []
        point = (scaled.exact(j, mpq(round(mpq(v) * grid), grid)) for j, v in enumerate(values))
        center = {program.names[j]: to_fraction(program.clamp(j, x)) for j, x in enumerate(point)}
        with self._monitor.stage("oracle"):
            return self._ask(center)

    def _take(self, rows: list[Row]) -> bool:
        """Put the rows next in turn to cut. False if one of them leaves nothing of the box."""
        if not rows:
            return True
        self.found += rows
        cuts = list(filter(None, map(self._in_subspace, rows)))
        if len(cuts) < len(rows):
            return False
        state, (normals, lower, upper) = self._state, zip(*cuts, strict=True)
        state.counts[kernel.LAST_ROW] = len(state.lower) - 1
        self._names += [row.name for row in rows]
        grown = {
            "normals": np.vstack((state.normals, *normals)),
            "lower": np.append(state.lower, lower),
            "upper": np.append(state.upper, upper),
        }
        in_floats = self._bits == 53
        self._state = state._replace(
            **{name: aligned(part) if in_floats else part.tolist() for name, part in grown.items()}
        )
        return True

    def _in_subspace(self, row: Row) -> tuple[Any, Any, Any] | None:
        """Its unit normal and loosened sides along z, or None if no z comes near meeting it."""
        bits, space, exponents = self._bits, self._space, self._scaled.exponents
        terms = {j: times_power_of_two(a, int(exponents[j])) for j, a in row.terms.items()}
        if not terms:
            return None
        largest, columns = max(map(abs, terms.values())), list(terms)
        weights = np.array([number(a / largest, bits) for a in terms.values()])
        slope, origin = weights @ space.slopes[columns], weights @ space.origin[columns]
        norm = (slope @ slope) ** 0.5

        def loosened(side: mpq | None, outwards: int) -> Any:
            value = number(outwards * math.inf if side is None else side / largest, bits)
            return (value - origin + outwards * self._slack * (1 + abs(value))) / norm

        lower, upper = loosened(row.lower, -1), loosened(row.upper, 1)
        if not (norm > self._slack**2 and lower < math.inf and upper > -math.inf):
            return None
        normal = filled(len(self._state.center), 0, bits)
        normal[: len(slope)] = slope / norm
        return normal, lower, upper
