"""The newer interface, of `pyomo.contrib.solver`."""

import time
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.common.config import Bool, ConfigValue
from pyomo.contrib.solver.common import util as errors
from pyomo.contrib.solver.common.base import Availability, SolverBase
from pyomo.contrib.solver.common.config import BranchAndBoundConfig
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import SolutionLoader
from pyomo.environ import Suffix

from ellipsolve.errors import InputError
from ellipsolve.plugins.pyomo.log import Log
from ellipsolve.plugins.pyomo.outcome import VERSION, Outcome, solve_block
from ellipsolve.plugins.pyomo.settings import merged
from ellipsolve.problem import Problem
from ellipsolve.result import Result

# By verdict, or by the reason for `unknown`.
_CONDITIONS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "feasible": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "time_limit": TerminationCondition.maxTimeLimit,
    "iteration_limit": TerminationCondition.iterationLimit,
    "tree_limit": TerminationCondition.iterationLimit,
    "interrupted": TerminationCondition.interrupted,
}
_SETTINGS = ("url", "api_key", "time_limit", "rel_gap", "abs_gap")


def _config() -> Any:
    config = BranchAndBoundConfig()
    config.declare("url", ConfigValue(domain=str, description="The service to solve on."))
    config.declare("api_key", ConfigValue(domain=str, description="The key for that service."))
    description = "Start from the values of the integer variables."
    config.declare("warmstart_discrete_vars", ConfigValue(False, Bool, description))
    return config


class EllipsolveV2(SolverBase):  # type: ignore[misc]
    """Takes ellipsolve's options as `solver_options`.

    After a solve, `problem` and `result` hold the exact problem and its answer.
    """

    CONFIG = _config()
    problem: Problem | None = None
    result: Result | None = None

    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return VERSION

    def solve(self, model: Any, **keywords: Any) -> Any:
        results, began = Results(), time.perf_counter()
        results.timing_info.start_timestamp = datetime.now(UTC)
        self.problem = self.result = None
        config = self.config(value=keywords, preserve_implicit=True)
        settings = merged({name: config[name] for name in _SETTINGS}, config.solver_options.value())
        log = Log(config.tee)
        try:
            outcome = solve_block(model, settings, config.warmstart_discrete_vars, log)
        except InputError as error:
            if (error.faults[0].pointer or "").startswith("/options"):
                raise
            raise errors.IncompatibleModelError(str(error)) from error
        self.problem, self.result = outcome.answer.problem, outcome.answer.result
        # Results get printed and stored, so they keep no key.
        config.api_key = None
        config.solver_options.pop("api_key", None)
        results.solver_name, results.solver_version = self.name, VERSION
        results.solver_config, results.solver_log = config, log.text
        _report(outcome, results)
        if results.solution_status != SolutionStatus.optimal:
            if config.raise_exception_on_nonoptimal_result:
                advice = errors.NoOptimalSolutionError.default_message
                raise errors.NoOptimalSolutionError(f"{advice} ({outcome.answer.message})")
            if config.load_solutions and not outcome.answer.has_solution:
                raise errors.NoFeasibleSolutionError
        if config.load_solutions:
            results.solution_loader.load_solution()
        results.timing_info.wall_time = time.perf_counter() - began
        return results


def _report(outcome: Outcome, results: Any) -> None:
    results.solution_loader = _Loader(outcome)
    condition = _CONDITIONS.get(outcome.ending, TerminationCondition.error)
    results.termination_condition = condition
    if condition == TerminationCondition.convergenceCriteriaSatisfied:
        results.solution_status = SolutionStatus.optimal
    elif outcome.answer.has_solution:
        results.solution_status = SolutionStatus.feasible
    results.incumbent_objective = outcome.objective
    results.objective_bound = None if outcome.reading.objective is None else outcome.bound
    results.extra_info.message = outcome.answer.message


class _Loader(SolutionLoader):  # type: ignore[misc]
    def __init__(self, outcome: Outcome) -> None:
        self._outcome, self._pyomo_model = outcome, outcome.reading.block

    def get_number_of_solutions(self) -> int:
        return int(self._outcome.answer.has_solution)

    def get_vars(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        return _chosen(self._outcome.values(), vars_to_load, errors.NoSolutionError)

    def get_duals(self, cons_to_load: Sequence[Any] | None = None) -> Any:
        return dict(_chosen(self._outcome.duals(), cons_to_load, errors.NoDualsError))

    def get_reduced_costs(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        return _chosen(self._outcome.reduced_costs(), vars_to_load, errors.NoReducedCostsError)

    def load_import_suffixes(self) -> None:
        # An integer model's solution loads all the same, and leaves those suffixes empty.
        with suppress(errors.NoDualsError, errors.NoReducedCostsError):
            super().load_import_suffixes()
        slack = self._pyomo_model.component("slack")
        if isinstance(slack, Suffix) and slack.active and slack.import_enabled():
            slack.update(self._outcome.slacks() or {})


def _chosen(vector: Any, components: Sequence[Any] | None, absent: type[Exception]) -> Any:
    if vector is None:
        raise absent
    return vector if components is None else ComponentMap((c, vector[c]) for c in components)
