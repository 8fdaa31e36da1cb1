"""One solve of a Pyomo block, and its answer by component. Both interfaces report from it."""

import logging
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from importlib.metadata import version
from typing import Any

from gmpy2 import mpq
from pyomo.common.collections import ComponentMap
from pyomo.common.errors import ApplicationError
from pyomo.core.staleflag import StaleFlagManager

from ellipsolve.client.errors import ClientError
from ellipsolve.errors import Fault, InvalidProblem, quoted, some_of
from ellipsolve.model import Row
from ellipsolve.plugins.answer import Answer, nearest_float
from ellipsolve.plugins.backend import solve_at, whole_start
from ellipsolve.plugins.pyomo.log import Log
from ellipsolve.plugins.pyomo.reading import Reading
from ellipsolve.tables.lines import activities

# Where Pyomo's users look for what a solver has to say.
logger = logging.getLogger("pyomo.solvers")

VERSION = tuple(map(int, re.findall(r"\d+", version("ellipsolve"))[:3]))


@dataclass(frozen=True)
class Outcome:
    """Each vector is a `ComponentMap` of floats, or None where the answer has no such thing."""

    reading: Reading
    answer: Answer

    @property
    def ending(self) -> str:
        """The verdict, or the reason for `unknown`."""
        return self.answer.result.reason or self.answer.result.verdict

    @property
    def objective(self) -> float | None:
        known = self.answer.has_solution and self.reading.objective is not None
        return self.answer.objective if known else None

    @property
    def bound(self) -> float:
        """Infinite where none is proved."""
        bound = self.answer.bound
        return -self.answer.model.sign * math.inf if bound is None else bound

    def values(self) -> Any:
        if not self.answer.has_solution:
            return None
        return self._by_variable(self.answer.by_variable(self.answer.result.x or {}))

    def reduced_costs(self) -> Any:
        if not self._has_prices:
            return None
        return self._by_variable(self.answer.by_variable(self.answer.result.reduced_costs or {}))

    def duals(self) -> Any:
        """Shadow prices in either sense, which is Pyomo's convention too."""
        if not self._has_prices:
            return None
        duals, prices = ComponentMap(), self.answer.by_row(self.answer.result.duals or {})
        for constraint, price in zip(self.reading.constraints, prices, strict=True):
            duals[constraint] = duals.get(constraint, 0.0) + price
        return duals

    def slacks(self) -> Any:
        if not self.answer.has_solution:
            return None
        model = self.answer.model
        slacks = map(_slack, model.rows, activities(model, self.answer.result.x or {}))
        return ComponentMap(zip(self.reading.constraints, slacks, strict=True))

    @property
    def _has_prices(self) -> bool:
        """Without an objective they are all 0."""
        return self.ending in ("optimal", "feasible") and not self.answer.model.has_integers

    def _by_variable(self, numbers: Iterable[float]) -> Any:
        return ComponentMap(zip(self.reading.variables, numbers, strict=True))


def solve_block(block: Any, settings: Mapping[str, Any], warm_start: bool, log: Log) -> Outcome:
    """`settings` holds ellipsolve's options, and perhaps `url` and `api_key`."""
    reading = Reading(block)
    problem = reading.problem
    fields = {"tolerance": reading.tolerance, **settings}
    url, api_key = fields.pop("url", None), fields.pop("api_key", None)
    if warm_start:
        pairs = zip(problem.model.variables, reading.variables, strict=True)
        values = {column.name: variable.value for column, variable in pairs if column.integer}
        fields.setdefault("start", whole_start(values))
    if names := reading.fixed_out_of_bounds():
        logger.warning("Fixed outside their bounds, which are ignored: %s.", some_of(names))
    StaleFlagManager.mark_all_as_stale()
    log.say(
        "ellipsolve: {rows:,} rows, {variables:,} variables ({integer_variables:,} integer), "
        "{nonzeros:,} non-zeros".format_map(problem.size)
    )
    try:
        with reading.naming_the_objective():
            answer = solve_at(url, api_key, problem, fields, log if log.streams else None)
    except ClientError as error:
        raise ApplicationError(str(error)) from error
    log.say(answer.message)
    if answer.result.reason == "not_convex":
        fix = "Minimise a convex one, or maximise a concave one."
        message = f"Objective {quoted(reading.objective_name or '')} is not convex."
        raise InvalidProblem(Fault(message, fix))
    return Outcome(reading, answer)


def _slack(row: Row, activity: mpq) -> float:
    """The side less the body. Of two sides the farther, as Pyomo has it for Gurobi and CPLEX."""
    slacks = [side - activity for side in (row.lower, row.upper) if side is not None]
    return nearest_float(max(slacks, key=abs))
