"""The best whole point. Whoever proposes one, it is confirmed here, exactly."""

import math

import numpy as np
from gmpy2 import mpq

from ellipsolve.checker.tree import objective_spacing
from ellipsolve.model import Model, dot
from ellipsolve.rational import ZERO
from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.integer.exact import ExactLp
from ellipsolve.solver.integer.relaxation import Relaxation
from ellipsolve.solver.integer.simplex.dual import CUT_OFF, EMPTY
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.program import Optimum, Program


class Incumbent:
    """Costs are the program's: to be minimised, and without the offset."""

    def __init__(self, model: Model, program: Program, monitor: Monitor, *, gaps: bool) -> None:
        self.model, self.program, self._monitor = model, program, monitor
        self.spacing = objective_spacing(model)
        self.x: list[mpq] | None = None
        self.cost = ZERO
        # Its integer variables, with zeros for the others.
        self.whole: Floats | None = None
        self._gaps = (monitor.options.gap, monitor.options.absolute_gap) if gaps else (0, 0)
        self._integers = [j for j, variable in enumerate(model.variables) if variable.integer]
        self._seen: set[int] = set()
        self._plain: Relaxation | None = None

    def complete_with(self, plain: Relaxation) -> None:
        """`plain` has the model's own rows and bounds."""
        self._plain = plain
        self._exact = ExactLp(plain.width, self.model.rows, self.program.cost, plain, self._monitor)

    def is_beaten(self, bound: mpq) -> bool:
        """Whether no whole point with a cost of at least `bound` is better than the best one."""
        return self.x is not None and bool(self.rounded_up(bound) >= self.cost)

    def rounded_up(self, bound: mpq) -> mpq:
        return bound + -bound % self.spacing if self.spacing else bound

    @property
    def least_bound_within_gap(self) -> mpq:
        objective = self.model.sign * self.cost + self.model.offset
        relative, absolute = (mpq(repr(float(gap))) for gap in self._gaps)
        return self.rounded_up(self.cost - max(relative * max(1, abs(objective)), absolute))

    def threshold(self, bound: mpq, unit: float) -> float:
        """In floats, where a node's objective has to be for it to prove `bound`, or tie with it."""
        level, spacing = _clipped(bound) / unit, float(self.spacing) / unit
        margin = min(spacing / 2, 1e-5 + 1e-8 * abs(level))
        return min(level - spacing + margin, level - 1e-11 * abs(level) - 1e-13)

    def cutoff(self, unit: float) -> float:
        return math.inf if self.x is None else self.threshold(self.cost, unit)

    def propose(self, x: Floats) -> bool:
        """Round the integer variables, and find the best values for the rest. True if better."""
        plain = self._plain
        assert plain is not None
        whole = np.where(plain.is_integer[: plain.width], np.rint(x), 0.0) + 0.0
        if not np.isfinite(whole).all() or (key := hash(whole.tobytes())) in self._seen:
            return False
        self._seen.add(key)
        lp, places, program = plain.lp, self._integers, self.program
        values = [mpq(int(value)) for value in whole[places].tolist()]
        if any(program.clamp(j, v) is not v for j, v in zip(places, values, strict=True)):
            return False
        if len(places) == plain.width:
            rows = (plain.matrix @ whole, lp.lower[plain.width :], lp.upper[plain.width :])
            return _seems_within(*rows) and self._is_feasible(values) and self.adopt(values)
        lp.lower[places] = lp.upper[places] = whole[places]
        if plain.solve(self._monitor.poll, self.cutoff(plain.units.cost)) in (EMPTY, CUT_OFF):
            return False
        lower, upper = list(program.lower), list(program.upper)
        for j, value in zip(places, values, strict=True):
            lower[j] = upper[j] = value
        outcome = self._exact.solve(lower, upper)
        return isinstance(outcome, Optimum) and self.adopt(outcome.x)

    def offer_exactly(self, x: list[mpq]) -> bool:
        is_whole = all(x[j].denominator == 1 for j in self._integers)
        is_within = all(self.program.clamp(j, value) is value for j, value in enumerate(x))
        return is_whole and is_within and self._is_feasible(x) and self.adopt(x)

    def adopt(self, x: list[mpq]) -> bool:
        """`x` is known to be feasible and whole."""
        cost = dot(self.program.cost, x)
        if self.x is not None and cost >= self.cost:
            return False
        self.x, self.cost, self.whole = x, cost, np.zeros(len(x))
        self.whole[self._integers] = [_clipped(x[j]) for j in self._integers]
        self._monitor.offer(self.program.frame, x.__getitem__)
        return True

    def _is_feasible(self, x: list[mpq]) -> bool:
        support = {j for j, value in enumerate(x) if value}
        for k, terms in enumerate(self.program.rows, len(x)):
            value = sum((terms[j] * x[j] for j in terms.keys() & support), ZERO)
            if self.program.clamp(k, value) is not value:
                return False
        return True


def _clipped(value: mpq) -> float:
    return float(max(-1e200, min(value, 1e200)))


def _seems_within(values: Floats, lower: Floats, upper: Floats) -> bool:
    return bool((np.maximum(lower - values, values - upper) <= 1e-5 * (1 + np.abs(values))).all())
