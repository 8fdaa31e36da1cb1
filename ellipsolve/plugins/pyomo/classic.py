"""The interface of `pyomo.environ.SolverFactory`."""

import math
import sys
import time
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from typing import Any

from pyomo import environ as pyo
from pyomo.core.base.PyomoModel import ModelSolutions
from pyomo.core.kernel.block import IBlock
from pyomo.opt import OptSolver, Solution, SolutionStatus, SolverResults, SolverStatus
from pyomo.opt import TerminationCondition as Condition

from ellipsolve.plugins.pyomo.log import Log
from ellipsolve.plugins.pyomo.outcome import VERSION, Outcome, logger, solve_block
from ellipsolve.plugins.pyomo.settings import merged
from ellipsolve.problem import Problem
from ellipsolve.result import Result

# By verdict, or by the reason for `unknown`.
_STATUSES = {
    "optimal": (SolverStatus.ok, Condition.optimal),
    # There is no objective, or it is within the gap that was asked for.
    "feasible": (SolverStatus.ok, Condition.optimal),
    "infeasible": (SolverStatus.warning, Condition.infeasible),
    "unbounded": (SolverStatus.warning, Condition.unbounded),
    "time_limit": (SolverStatus.aborted, Condition.maxTimeLimit),
    "iteration_limit": (SolverStatus.aborted, Condition.maxIterations),
    "tree_limit": (SolverStatus.aborted, Condition.maxEvaluations),
    "interrupted": (SolverStatus.aborted, Condition.userInterrupt),
}
_FAILURE = (SolverStatus.aborted, Condition.solverFailure)
# No file is written, and the names are always the model's own.
_WITHOUT_EFFECT = (
    *("solver_io", "keepfiles", "executable", "validate"),
    *("io_options", "symbolic_solver_labels", "file_determinism", "skip_trivial_constraints"),
)


class Ellipsolve(OptSolver):  # type: ignore[misc]
    """Solves in this process, or on the service at `url`.

    `url`, `api_key` and ellipsolve's options may be keywords or `options`, here or to `solve`.
    After a solve, `problem` and `result` hold the exact problem and its answer, under the model's
    names.
    """

    def __init__(self, options: Mapping[str, Any] | None = None, **keywords: Any) -> None:
        # Options are checked by `solve`, since Pyomo's factory swallows what is raised here.
        super().__init__(type="ellipsolve", options={**(options or {}), **_effective(keywords)})
        self._capabilities.update({"linear": True, "integer": True, "quadratic_objective": True})
        self.problem: Problem | None = None
        self.result: Result | None = None

    def version(self) -> tuple[int, ...]:
        return (*VERSION, 0)

    def warm_start_capable(self) -> bool:
        return True

    def solve(
        self,
        model: Any,
        *,
        tee: bool = False,
        load_solutions: bool = True,
        warmstart: bool = False,
        logfile: str | None = None,
        report_timing: bool = False,
        suffixes: Iterable[str] | None = None,
        options: Mapping[str, Any] | None = None,
        options_string: str = "",
        **keywords: Any,
    ) -> Any:
        """Pyomo's `SolverResults`. A model or option that is refused raises `InputError`."""
        began = time.perf_counter()
        self.problem = self.result = None
        written = self._options_string_to_dict(options_string)
        settings = merged(self.options, options or {}, written, _effective(keywords))
        with ExitStack() as files:
            streams = [sys.stdout] if tee else []
            if logfile is not None:
                streams.append(files.enter_context(open(logfile, "w", encoding="utf-8")))
            outcome = solve_block(model, settings, warmstart, Log(streams))
        self.problem, self.result = outcome.answer.problem, outcome.answer.result
        results = _results(outcome)
        if outcome.answer.has_solution:
            _add_solution(results, outcome, {*_import_suffixes(model), *(suffixes or ())})
        if load_solutions:
            _load(model, results)
        results.solver.wallclock_time = seconds = time.perf_counter() - began
        if report_timing:
            print(f"      {seconds:6.2f} seconds required for solver")
        return results


def _effective(keywords: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in keywords.items() if name not in _WITHOUT_EFFECT}


def _import_suffixes(model: Any) -> dict[str, Any]:
    suffixes = model.component_data_objects(pyo.Suffix, active=True, descend_into=False)
    return {suffix.local_name: suffix for suffix in suffixes if suffix.import_enabled()}


def _results(outcome: Outcome) -> Any:
    results, answer = SolverResults(), outcome.answer
    solver, problem, size = results.solver, results.problem, answer.problem.size
    solver.name = "ellipsolve"
    solver.status, solver.termination_condition = _STATUSES.get(outcome.ending, _FAILURE)
    # Pyomo prints a colon as \x3a.
    solver.message = solver.termination_message = answer.message.removeprefix("ellipsolve: ")
    solver.time = answer.result.stats.get("seconds")
    problem.name = outcome.reading.block.name
    problem.sense = pyo.maximize if answer.model.maximize else pyo.minimize
    problem.number_of_objectives = int(outcome.reading.objective is not None)
    problem.number_of_constraints = size["rows"]
    problem.number_of_variables = size["variables"]
    problem.number_of_integer_variables = size["integer_variables"]
    problem.number_of_continuous_variables = size["variables"] - size["integer_variables"]
    problem.number_of_nonzeros = size["nonzeros"]
    best = answer.model.sign * math.inf if outcome.objective is None else outcome.objective
    bounds = (best, outcome.bound) if answer.model.maximize else (outcome.bound, best)
    problem.lower_bound, problem.upper_bound = bounds
    return results


def _add_solution(results: Any, outcome: Outcome, suffixes: set[str]) -> None:
    reading, model = outcome.reading, outcome.answer.model
    solution, symbols = Solution(), pyo.SymbolMap()
    finished = results.solver.status == SolverStatus.ok
    solution.status = SolutionStatus.optimal if finished else SolutionStatus.stoppedByLimit
    components = [*reading.variables, *reading.constraints]
    names = [*(column.name for column in model.variables), *(row.name for row in model.rows)]
    for component, name in zip(components, names, strict=True):
        if id(component) not in symbols.byObject:
            symbols.addSymbol(component, name)
    if outcome.objective is not None:
        symbols.addSymbol(reading.objective, reading.objective_name)
        solution.objective[reading.objective_name] = {"Value": outcome.objective}
        solution.gap = abs(outcome.objective - outcome.bound)
    for entries, key, vector in (
        (solution.variable, "Value", outcome.values),
        (solution.variable, "Rc", outcome.reduced_costs),
        (solution.constraint, "Dual", outcome.duals),
        (solution.constraint, "Slack", outcome.slacks),
    ):
        if key == "Value" or key.lower() in suffixes:
            for component, number in (vector() or {}).items():
                entries.setdefault(symbols.byObject[id(component)], {})[key] = number
    if model.has_integers and suffixes & {"dual", "rc"}:
        logger.warning("A model with integer variables has no duals or reduced costs.")
    # The two kinds of model look for the symbols in different places.
    if isinstance(reading.block, IBlock):
        solution.symbol_map, solution.default_variable_value = symbols, None
    else:
        results._smap, results._smap_id = symbols, None
    results.solution.insert(solution)


def _load(model: Any, results: Any) -> None:
    if not len(results.solution):
        logger.warning("No solution is available: %s", results.solver.termination_message)
        # What an earlier solve left there would pass for this one's.
        for suffix in _import_suffixes(model).values():
            suffix.clear()
    elif isinstance(model, IBlock):
        model.load_solution(results.solution(0))
    else:
        # A block within a model keeps no solutions of its own.
        (model.solutions if isinstance(model, pyo.Model) else ModelSolutions(model)).load_from(
            results
        )
        results.solution.clear()
