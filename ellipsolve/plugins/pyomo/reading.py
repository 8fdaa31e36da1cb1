"""A Pyomo block as an exact problem, under its components' names."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pyomo import environ as pyo
from pyomo.core.base.block import BlockData
from pyomo.core.base.constraint import ConstraintData
from pyomo.core.expr import EqualityExpression, InequalityExpression, RangedExpression
from pyomo.core.kernel.block import IBlock
from pyomo.core.kernel.sos import ISOS
from pyomo.core.kernel.variable import IVariable
from pyomo.network import Port

from ellipsolve.collector import collection_paused
from ellipsolve.errors import Fault, InputError, InvalidProblem, quoted, some_of
from ellipsolve.limits import DEFAULT_LIMITS
from ellipsolve.model import Model, Row, Terms, Variable
from ellipsolve.plugins.backend import default_tolerance
from ellipsolve.plugins.pyomo.expressions import Expander, Polynomial, Unreadable
from ellipsolve.problem import Problem
from ellipsolve.rational import ZERO

# These are read, or constrain nothing. Their subclasses, such as `Disjunct`, may mean more.
_UNDERSTOOD = {
    *(pyo.Block, pyo.Constraint, pyo.Objective, pyo.Var, pyo.Param, pyo.Expression, pyo.Suffix),
    *(pyo.BooleanVar, pyo.BuildAction, pyo.BuildCheck, pyo.ExternalFunction, Port),
}
_SETS = (pyo.Set, pyo.SetOf, pyo.RangeSet)
_WITHOUT_SOS = "State it with binary variables; for Piecewise, pick a pw_repn such as 'INC'."
_MENDS = {
    "SOSConstraint": _WITHOUT_SOS,
    "ISOS": _WITHOUT_SOS,
    **dict.fromkeys(("Disjunct", "Disjunction"), "Apply a transformation such as gdp.bigm."),
    "LogicalConstraint": "Apply the transformation core.logical_to_linear.",
    "Arc": "Apply the transformation network.expand_arcs.",
    **dict.fromkeys(("DerivativeVar", "Integral"), "Discretise the model first."),
}
# Leaves room for the number that tells equal names apart.
_LONGEST_NAME = DEFAULT_LIMITS.max_name_length - 10


class Reading:
    """The active part of the block, with the values that it has now. Raises `InvalidProblem`.

    As for Pyomo's other solvers, the variables are those that this part uses, wherever they are
    declared, and a fixed one is a number.
    """

    def __init__(self, block: Any) -> None:
        _require_understood(block)
        self.block, self.objective = block, _only_objective(block)
        # For each row. A constraint with no side has no row, and one whose sides cross has two.
        self.constraints: list[Any] = []
        self._expander, self._names = Expander(), dict[str, int]()
        self._is_whole: dict[int, bool] = {}
        # For each column.
        self.variables = self._expander.variables
        with collection_paused(), self.naming_the_objective():
            self.problem = Problem.from_model(self._model())
        self.objective_name = None if self.objective is None else self._name(self.objective)
        # Judged before the arithmetic, which can both hide long decimals and make them.
        self.tolerance = default_tolerance(self._expander.data.values())

    @contextmanager
    def naming_the_objective(self) -> Iterator[None]:
        """In place of Q, which Pyomo's users never wrote."""
        try:
            yield
        except InputError as error:
            fault = error.faults[0]
            if not (fault.pointer or "").endswith("/Q"):
                raise
            message = f"Objective {quoted(_name_of(self.objective))}: {fault.message}"
            raise type(error)(Fault(message, fault.fix)) from None

    def fixed_out_of_bounds(self) -> list[str]:
        return [
            str(variable)
            for variable in self._expander.fixed.values()
            if (variable.has_lb() and variable.value < variable.lb)
            or (variable.has_ub() and variable.value > variable.ub)
        ]

    def _model(self) -> Model:
        goal = None if self.objective is None else self._goal()
        rows = []
        for constraint in self.block.component_data_objects(pyo.Constraint, active=True):
            with _blaming("Constraint", constraint):
                for row in self._rows(constraint):
                    rows.append(row)
                    self.constraints.append(constraint)
        columns = list(map(self._column, self.variables))
        if goal is None:
            return Model(columns, rows)
        quadratic = _hessian(goal)
        if quadratic and (integers := [column.name for column in columns if column.integer]):
            predicate = f"is quadratic, and cannot go with integer variables ({some_of(integers)})"
            fix = "Fix or relax them, or make the objective linear."
            raise _refusal("Objective", self.objective, predicate, fix)
        maximize = self.objective.sense == pyo.maximize
        return Model(columns, rows, _linear(goal), maximize, goal.get((), ZERO), quadratic)

    def _goal(self) -> Polynomial:
        with _blaming("Objective", self.objective):
            goal = self._expander.expand(self.objective.expr)
            if goal is None:
                raise Unreadable("is neither linear nor quadratic", "Use a nonlinear solver.")
            return goal

    def _rows(self, constraint: Any) -> list[Row]:
        low, expression, high = _bounded(constraint)
        lower, upper = self._expander.limit(low, -math.inf), self._expander.limit(high, math.inf)
        if lower is None and upper is None:
            return []
        body = self._expander.expand(expression)
        if body is None or 2 in map(len, body):
            predicate = "is nonlinear" if body is None else "is quadratic"
            raise Unreadable(predicate, "Constraints must be linear: restate or deactivate it.")
        terms, constant = _linear(body), body.get((), ZERO)
        lower, upper = (None if side is None else side - constant for side in (lower, upper))
        cross = lower is not None and upper is not None and lower > upper
        sides = [(lower, None), (None, upper)] if cross else [(lower, upper)]
        return [Row(self._name(constraint), dict(terms), *pair) for pair in sides]

    def _column(self, variable: Any) -> Variable:
        with _blaming("Variable", variable):
            whole = self._is_integer(variable)
            lower = self._expander.limit(variable.lower, -math.inf)
            upper = self._expander.limit(variable.upper, math.inf)
        return Variable(self._name(variable), lower, upper, whole)

    def _is_integer(self, variable: Any) -> bool:
        if isinstance(variable, IVariable):
            return bool(variable.is_integer())
        domain = variable.domain
        if id(domain) not in self._is_whole:
            step = domain.get_interval()[2]
            whole = step == 1 and all(part.start % 1 == 0 for part in domain.ranges())
            if step != 0 and not whole:
                raise Unreadable(
                    f"has the domain {quoted(str(domain))}, which is neither an interval nor "
                    "a run of consecutive integers",
                    "Use such a domain, and state any gaps with integer variables.",
                )
            self._is_whole[id(domain)] = whole
        return self._is_whole[id(domain)]

    def _name(self, component: Any) -> str:
        """Components of different models can have the same one."""
        name = stem = _name_of(component)[:_LONGEST_NAME]
        while name in self._names:
            self._names[stem] += 1
            name = f"{stem}#{self._names[stem]}"
        self._names[name] = 1
        return name


def _require_understood(block: Any) -> None:
    if not isinstance(block, BlockData | IBlock):
        message = f"A value of type {type(block).__name__} is not a Pyomo model or block."
        raise InvalidProblem(Fault(message, "Pass a ConcreteModel, or a single block."))
    if isinstance(block, BlockData) and not block.parent_component().is_constructed():
        raise _refusal("Model", block, "is abstract", "Solve what its create_instance() gives.")
    if not block.active:
        raise _refusal("Block", block, "is deactivated", "Activate it.")
    ctypes = block.collect_ctypes(active=True)
    if isinstance(block, IBlock):
        unknown = ctypes & {ISOS}
    else:
        unknown = {ctype for ctype in ctypes - _UNDERSTOOD if not issubclass(ctype, _SETS)}
    for ctype in sorted(unknown, key=str):
        for component in block.component_data_objects(ctype, active=True):
            fix = _MENDS.get(ctype.__name__, "Transform it into constraints, or deactivate it.")
            raise _refusal(ctype.__name__, component, "is not supported", fix)
    for suffix in block.component_data_objects(pyo.Suffix, active=True):
        if suffix.local_name == "sosno" and suffix.export_enabled() and len(suffix):
            raise _refusal(
                "Suffix", suffix, "declares an SOS, which is not supported", _WITHOUT_SOS
            )


def _only_objective(block: Any) -> Any:
    objectives = list(block.component_data_objects(pyo.Objective, active=True))
    if len(objectives) > 1:
        message = f"Several objectives are active: {some_of(map(_name_of, objectives))}."
        raise InvalidProblem(Fault(message, "Deactivate all but one."))
    return objectives[0] if objectives else None


def _bounded(constraint: Any) -> Any:
    """Lower side, body and upper side. The properties of those names turn numbers into floats."""
    relation = getattr(constraint, "expr", None) if isinstance(constraint, ConstraintData) else None
    if relation is None:
        # A kernel constraint, or a row of a matrix.
        return constraint.lower, constraint.body, constraint.upper
    if isinstance(relation, RangedExpression):
        return relation.args
    if isinstance(relation, EqualityExpression | InequalityExpression):
        return constraint.to_bounded_expression()
    raise Unreadable("is neither an equation nor an inequality", "Use <=, >= or ==.")


def _linear(polynomial: Polynomial) -> Terms:
    return {key[0]: coefficient for key, coefficient in polynomial.items() if len(key) == 1}


def _hessian(polynomial: Polynomial) -> dict[int, Terms]:
    """The Q of ½ xᵀQx, in which a square counts twice and a product once in each triangle."""
    rows: dict[int, Terms] = {}
    for key, coefficient in polynomial.items():
        if len(key) == 2:
            i, j = key
            entry = 2 * coefficient if i == j else coefficient
            rows.setdefault(i, {})[j] = rows.setdefault(j, {})[i] = entry
    return rows


def _refusal(kind: str, component: Any, predicate: str, fix: str) -> InvalidProblem:
    return InvalidProblem(Fault(f"{kind} {quoted(_name_of(component))} {predicate}.", fix))


@contextmanager
def _blaming(kind: str, component: Any) -> Iterator[None]:
    try:
        yield
    except Unreadable as error:
        raise _refusal(kind, component, error.predicate, error.fix) from None


def _name_of(component: Any) -> str:
    """A kernel object that is in no block has none."""
    return str(component.name or component)
