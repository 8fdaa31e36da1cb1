"""Exact LPs from a float basis, for what floats cannot settle."""

from dataclasses import replace

import numpy as np
from gmpy2 import mpq

from ellipsolve.model import Limit, Row, Terms
from ellipsolve.rational import ZERO
from ellipsolve.solver.finish.basis import Basis
from ellipsolve.solver.finish.exact import ExactPivoting
from ellipsolve.solver.integer.relaxation import Relaxation
from ellipsolve.solver.integer.simplex.dual import EMPTY
from ellipsolve.solver.integer.simplex.state import AT_UPPER, BASIC
from ellipsolve.solver.linear.square import Singular
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.program import Empty, Frame, Optimum, Program


class ExactLp:
    """Fixed rows and costs, under changing sides. `guide` has the same rows, in floats."""

    def __init__(
        self, width: int, rows: list[Row], cost: Terms, guide: Relaxation | None, monitor: Monitor
    ) -> None:
        self.width, self.rows, self.cost = width, rows, cost
        self._guide, self._monitor = guide, monitor
        sides: list[Limit] = [None] * (width + len(rows))
        terms, names = [row.terms for row in rows], [""] * len(sides)
        self._first = Program(terms, sides, sides, names, cost, Frame("node", {}))
        self._nonbasic: Terms = dict.fromkeys(range(width), ZERO)

    def solve(self, lower: list[Limit], upper: list[Limit]) -> Optimum | Empty:
        """The sides are those of all quantities, and the guide's are already set to them."""
        program, poll = replace(self._first, lower=lower, upper=upper), self._monitor.poll
        # These arrays depend on no side, and are dear to build.
        vars(program).update(matrix=self._first.matrix, costs=self._first.costs)
        suspect = None
        if self._guide is not None:
            is_empty = self._guide.solve(poll) == EMPTY
            suspect = self._worst_quantity(self._guide) if is_empty else None
            self._nonbasic = self._nonbasic_of(self._guide, program)
        try:
            held = {k: program.clamp(k, value) for k, value in self._nonbasic.items()}
            basis = Basis(program, held, poll)
        except Singular:
            basis = Basis(program, {j: program.clamp(j, ZERO) for j in range(self.width)}, poll)
        outcome = ExactPivoting(basis, self._monitor).conclude(suspect)
        assert isinstance(outcome, Optimum | Empty), "a node is bounded, since the root is"
        if isinstance(outcome, Optimum) and outcome.nonbasic is not None:
            self._nonbasic = outcome.nonbasic
        return outcome

    def _nonbasic_of(self, guide: Relaxation, program: Program) -> Terms:
        status = guide.lp.vertex.status
        places = np.flatnonzero(status != BASIC)
        if len(places) != self.width:
            return self._nonbasic
        sides = zip(places.tolist(), (status[places] == AT_UPPER).tolist(), strict=True)
        values = {k: (program.upper if is_up else program.lower)[k] for k, is_up in sides}
        return {k: mpq(0) if value is None else value for k, value in values.items()}

    @staticmethod
    def _worst_quantity(guide: Relaxation) -> int:
        """The basic quantity whose row showed the LP to be empty: its rate alone is ±1."""
        basic = guide.lp.vertex.basic
        return int(basic[np.argmax(np.abs(guide.lp.rates[basic]))])
