"""Solves a changed problem from the answer to the one before.

`update` does least: it corrects that answer by what the change alters. `resume` needs only the
basis, and works the answer out anew. Where neither gets there soon, the ellipsoids take over.
"""

from ellipsolve.checker import check_result
from ellipsolve.model import Model
from ellipsolve.result import Basis, Result
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.program import Optimum, Outcome, Program, Solve
from ellipsolve.solver.warm.places import Kept, basis_of
from ellipsolve.solver.warm.resume import resumed
from ellipsolve.solver.warm.steering import TooChanged
from ellipsolve.solver.warm.update import updated
from ellipsolve.start import Start


class Restart:
    """Takes one model from its start, if it has one, and notes the basis for the next."""

    def __init__(self, model: Model, start: Start | None, afresh: Solve, monitor: Monitor) -> None:
        self._model, self._start, self._afresh, self._monitor = model, start, afresh, monitor
        self._is_first = True
        self.basis: Basis | None = None

    def checked_update(self) -> Result | None:
        """The start's answer, corrected for this model, if the checker passes that."""
        if self._start is None or self._start.answer is None:
            return None
        try:
            result = updated(self._model, self._start.answer, self._monitor)
        except TooChanged:
            self._start = None
            return None
        if result is None:
            return None
        self._start = Start(result.basis, self._start.answer)
        with self._monitor.stage("check"):
            holds = result.verdict != "unknown" and check_result(self._model, result)
        return result if holds else None

    def solve(self, program: Program) -> Outcome:
        """The first program is the model's own, or its relaxation. Others are solved afresh."""
        if not self._is_first:
            return self._afresh(program)
        self._is_first, outcome = False, None
        if self._start is not None:
            outcome = resumed(program, self._start, self._monitor, self._afresh)
        outcome = outcome or self._afresh(program)
        if isinstance(outcome, Optimum) and outcome.places is not None:
            names, n = program.names, program.width
            kept = None
            if outcome.floats is not None and not self._model.has_integers:
                kept = Kept(self._model, program.matrix, outcome.floats)
            self.basis = basis_of(names[:n], names[n:], outcome.places, kept)
        return outcome
