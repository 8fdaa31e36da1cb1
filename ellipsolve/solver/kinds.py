"""Hands a model to the solver for its kind. What only some kinds need is loaded when they do."""

from operator import is_

from ellipsolve.model import Model
from ellipsolve.options import Method
from ellipsolve.result import Leaf, Result
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.pipeline import Pipeline
from ellipsolve.solver.program import Outcome, Program, Solve
from ellipsolve.solver.reporting import result_of
from ellipsolve.solver.strict import Unattained, solve_strict
from ellipsolve.solver.warm import Restart
from ellipsolve.start import Start


class Decider:
    """Takes each model as it is written, and Q as convex. Its results are still unchecked, but for
    those that `has_checked` owns to."""

    def __init__(self, method: Method, monitor: Monitor, start: Start | None = None) -> None:
        self.monitor, self._start = monitor, start
        self._checked: tuple[Model, Result] | None = None
        self._first: Restart | None = None
        self.solve: Solve
        if method == "khachiyan":
            from ellipsolve.solver.khachiyan import Khachiyan

            self._khachiyan: Khachiyan | None = Khachiyan(monitor)
            self.solve = self._khachiyan.solve
        else:
            self._khachiyan, self.solve = None, Pipeline(method, monitor).solve

    def decide(
        self, model: Model, most_nodes: int | None = None, start: Start | None = None
    ) -> Result:
        """The solve's own start goes to the first model that is decided."""
        start, self._start = start or self._start, None
        restart = Restart(model, start, self.solve, self.monitor)
        self._first = self._first or restart
        if result := restart.confirmed_update():
            self._checked = model, result
            return result
        if has_crossed_bounds(model):
            if model.has_integers:
                return Result("infeasible", tree=[Leaf(farkas={})])
            return Result("infeasible", farkas={})
        if model.has_integers:
            from ellipsolve.solver.integer import solve_integer

            hint = start.answer.x if start and start.answer else None
            result = solve_integer(model, restart.solve, self.monitor, most_nodes, hint)
        else:
            outcome = self._continuous(model, restart)
            with self.monitor.stage("exact"):
                result = result_of(model, outcome)
        return restart.with_basis(result)

    def has_checked(self, model: Model, result: Result) -> bool:
        """Whether this very result has been seen to hold for this very model."""
        return self._checked is not None and all(map(is_, self._checked, (model, result)))

    def with_workings(self, model: Model, checked: Result) -> Result:
        """With what spares the next solve its work, if the model was the first to be decided."""
        return checked if self._first is None else self._first.with_workings(model, checked)

    def _continuous(self, model: Model, restart: Restart) -> Outcome | Unattained:
        program = Program.from_model(model)
        if not model.has_strict_rows:
            return restart.solve(program)
        if self._khachiyan is not None and _is_strict_system(model):
            return self._khachiyan.solve(program, strict=True)
        strict = {i for i, row in enumerate(model.rows) if row.strict}
        return solve_strict(program, strict, self.solve)


def has_crossed_bounds(model: Model) -> bool:
    return any(
        v.lower is not None and v.upper is not None and v.lower > v.upper for v in model.variables
    )


def _is_strict_system(model: Model) -> bool:
    """Ax < b and nothing else: the very question of Khachiyan's paper."""
    unbounded = all(v.lower is None and v.upper is None for v in model.variables)
    return unbounded and not model.cost and all(row.strict for row in model.rows)
