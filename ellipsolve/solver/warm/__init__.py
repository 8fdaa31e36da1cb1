"""Solves a changed problem from the answer to the one before.

`update` does least: it corrects that answer by what the change alters. `resume` needs only the
basis, and works the answer out anew. Where neither gets there soon, the ellipsoids take over.
"""

from contextlib import suppress
from dataclasses import replace

from ellipsolve.checker import check_result
from ellipsolve.model import Model
from ellipsolve.rational import to_fraction
from ellipsolve.result import Basis, Result
from ellipsolve.solver.compiled import Integers
from ellipsolve.solver.finish.floating import Factored, Repair
from ellipsolve.solver.finish.workings import Workings
from ellipsolve.solver.linear.square import Singular
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.program import Optimum, Outcome, Program, Solve
from ellipsolve.solver.reporting import result_of
from ellipsolve.solver.warm.difference import Difference, difference
from ellipsolve.solver.warm.places import Kept, basis_of
from ellipsolve.solver.warm.recheck import Answer, follows
from ellipsolve.solver.warm.resume import resumed
from ellipsolve.solver.warm.steering import TooChanged, steered
from ellipsolve.solver.warm.update import Update
from ellipsolve.start import Start


class Restart:
    """Takes one model from its start, if it has one, and notes the basis for the next."""

    def __init__(self, model: Model, start: Start | None, afresh: Solve, monitor: Monitor) -> None:
        self._model, self._start, self._afresh, self._monitor = model, start, afresh, monitor
        self._is_first = True
        self._workings: tuple[Program, Workings] | None = None
        self._basis: Basis | None = None

    def confirmed_update(self) -> Result | None:
        """The start's answer, corrected for this model, if that is seen to hold."""
        basis = None if self._start is None else self._start.basis
        if basis is None or basis.kept is None:
            return None
        with self._monitor.stage("basis"):
            change = difference(basis, self._model)
        try:
            if change is not None:
                with suppress(Singular), self._monitor.stage("exact"):
                    return self._as_it_stands(change) or self._after_pivots(change)
        except TooChanged:
            self._start = None
        return None

    def solve(self, program: Program) -> Outcome:
        """The first program is the model's own, or its relaxation. Others are solved afresh."""
        if not self._is_first:
            return self._afresh(program)
        self._is_first = False
        outcome = self._start and resumed(program, self._start, self._monitor, self._afresh)
        outcome = outcome or self._afresh(program)
        if isinstance(outcome, Optimum) and outcome.workings is not None:
            self._workings = program, outcome.workings
        return outcome

    def with_basis(self, result: Result) -> Result:
        """That of the first program."""
        if self._workings is not None:
            program, workings = self._workings
            names, n = program.names, program.width
            self._basis = basis_of(names[:n], names[n:], workings.places)
        return replace(result, basis=self._basis)

    def with_workings(self, model: Model, checked: Result) -> Result:
        """They are kept only with a checked answer to this very model, which is linear."""
        basis = self._basis
        if self._workings is None or basis is None or checked.basis is not basis:
            return checked
        program, (_, system, floats, factored) = self._workings
        is_linear = not (model.has_integers or model.quadratic)
        is_answer = checked.verdict == ("feasible" if model.cost is None else "optimal")
        if not (model is self._model and is_linear and is_answer and floats and not checked.nearby):
            return checked
        answer = Answer.of(model, checked)
        if list(answer.x) != basis.variables:
            return checked
        kept = Kept(answer, program.matrix, floats, system and system.polling(None), factored)
        return replace(checked, basis=replace(basis, kept=kept))

    def _as_it_stands(self, change: Difference) -> Result | None:
        """Most changes leave the basis's own rows and columns alone, and need no floats."""
        update = Update(change, change.places, self._monitor.poll)
        if change.removed or update.needs_solving:
            return None
        return self._confirmed(change, update, change.places, change.kept.factored)

    def _after_pivots(self, change: Difference) -> Result | None:
        kept, monitor = change.kept, self._monitor
        if not kept.floats.fits_floats:
            return None
        floats, ending = steered(kept.floats, change.places, monitor, kept.factored)
        places = floats.standing().places
        # If this comes to nothing, the pivots are still not lost.
        self._start = Start(basis := basis_of(change.variables, change.rows, places))
        update = Update(change, places, monitor.poll)
        if ending is Repair.OPTIMAL:
            return self._confirmed(change, update, places, floats.factored)
        if ending is not Repair.INFEASIBLE:
            return None
        k, q = floats.culprit, floats.quantities
        result = result_of(self._model, update.contradiction(k, is_below=q.values[k] < q.lower[k]))
        with monitor.stage("check"):
            return replace(result, basis=basis) if check_result(self._model, result) else None

    def _confirmed(
        self, change: Difference, update: Update, places: Integers, factored: Factored | None
    ) -> Result | None:
        if not update.is_vertex:
            return None
        model, answer = self._model, update.answer()
        with self._monitor.stage("check"):
            if not follows(answer, change.kept.answer):
                return None
        system = update.system_at_hand
        kept = change.kept._replace(
            answer=answer, system=system and system.polling(None), factored=factored
        )
        basis = basis_of(change.variables, change.rows, places, kept)
        if model.cost is None:
            return Result("feasible", x=dict(answer.x), basis=basis)
        return Result(
            "optimal",
            objective=to_fraction(model.offset + answer.cost_value),
            x=dict(answer.x),
            duals=dict(answer.duals),
            reduced_costs=dict(answer.reduced_costs),
            basis=basis,
        )
