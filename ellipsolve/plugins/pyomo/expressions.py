"""Pyomo's expressions, multiplied out exactly.

Pyomo's own `generate_standard_repn` does this in floats. It makes 0.1·(x + 3y) into
0.1x + 0.30000000000000004y, and a sum of squares into a form that is not quite convex.
"""

import math
from typing import Any

import numpy as np
from gmpy2 import mpq
from pyomo.common.collections import ComponentMap
from pyomo.common.numeric_types import value
from pyomo.core.base.var import VarData
from pyomo.core.expr import numeric_expr as nodes
from pyomo.core.expr.visitor import StreamBasedExpressionVisitor
from pyomo.core.kernel.variable import IVariable
from pyomo.core.pyomoobject import PyomoObject

from ellipsolve.errors import quoted
from ellipsolve.formats.numbers import BadNumber, Numbers
from ellipsolve.limits import DEFAULT_LIMITS
from ellipsolve.rational import ONE, ZERO

# Non-zero coefficients by the sorted positions of at most two variables. The constant's are ().
Polynomial = dict[tuple[int, ...], mpq]
# A power with more bits than this is left to floats.
_MOST_BITS_OF_A_POWER = 20_000
_FINITE = "Give it finite numbers; only a bound or a side can be infinite."


class Unreadable(Exception):
    """Whoever knows the component turns it into a fault there."""

    def __init__(self, predicate: str, fix: str) -> None:
        self.predicate, self.fix = predicate, fix


class Expander(StreamBasedExpressionVisitor):  # type: ignore[misc]
    """Use one for each reading of a model, since it remembers values.

    An expression that is no polynomial of degree two or less expands to None.
    """

    def __init__(self) -> None:
        super().__init__()
        # Those that are not fixed, in the order of their positions.
        self.variables: list[Any] = []
        self.fixed: dict[int, Any] = {}
        # Each number as it was given, before any arithmetic.
        self.data: dict[tuple[type, Any], mpq] = {}
        self._positions: dict[int, int] = {}
        self._named = ComponentMap()
        self._numbers = Numbers(DEFAULT_LIMITS)

    def expand(self, expression: Any) -> Polynomial | None:
        descend, polynomial = self.beforeChild(None, expression, 0)
        return self.walk_expression(expression) if descend else polynomial

    def limit(self, expression: Any, absent: float) -> mpq | None:
        """A bound or a side, which is none where it equals the infinity `absent`."""
        if expression is None:
            return None
        try:
            constant = _constant(self.expand(expression))
        except Unreadable:
            if not _is_fixed(expression):
                raise
            if (number := _evaluated(expression)) == absent:
                return None
            if number == -absent:
                fix = "Only a lower one can be -inf, and only an upper one inf."
                raise Unreadable("has an infinite limit that no point can meet", fix) from None
            # Such as max(-inf, 0), for a bound within a domain.
            return self._number(number)
        if constant is None:
            raise Unreadable("has a variable in a limit", "Write each side as its own constraint.")
        return constant

    def beforeChild(self, _parent: Any, child: Any, _index: int) -> tuple[bool, Polynomial | None]:
        """Whether to descend, and otherwise the child's expansion."""
        if isinstance(child, VarData | IVariable):
            return False, self._variable(child)
        if not isinstance(child, PyomoObject):
            return False, _of_number(self._number(child))
        if child.is_named_expression_type():
            return child not in self._named, self._named.get(child)
        if isinstance(child, nodes.Expr_ifExpression):
            condition, then, otherwise = child.args
            if not _is_fixed(condition):
                return False, None
            return False, self.expand(then if _evaluated(condition) else otherwise)
        if isinstance(child, _EXACT):
            return True, None
        return False, _of_number(self._number(_evaluated(child))) if _is_fixed(child) else None

    def exitNode(self, node: Any, parts: list[Polynomial | None]) -> Polynomial | None:
        if isinstance(node, nodes.ProductExpression):
            return _product(*parts)
        if isinstance(node, nodes.SumExpression):
            return _sum(parts)
        if isinstance(node, nodes.NegationExpression):
            return _product({(): -ONE}, parts[0])
        if isinstance(node, nodes.DivisionExpression):
            return _product(parts[0], self._power(parts[1], -ONE))
        if isinstance(node, nodes.PowExpression):
            return self._power(parts[0], _constant(parts[1]))
        if node.is_named_expression_type():
            self._named[node] = parts[0]
            return parts[0]
        constants = [number for number in map(_constant, parts) if number is not None]
        if len(constants) < len(parts):
            return None
        if isinstance(node, nodes.AbsExpression):
            return _of_number(abs(constants[0]))
        return _of_number((max if isinstance(node, nodes.MaxExpression) else min)(constants))

    def _variable(self, variable: Any) -> Polynomial:
        if variable.fixed:
            if variable.value is None:
                predicate = f"uses {quoted(str(variable))}, which is fixed but has no value"
                raise Unreadable(predicate, "Give it one, or unfix it.")
            self.fixed[id(variable)] = variable
            return _of_number(self._number(variable.value))
        position = self._positions.setdefault(id(variable), len(self.variables))
        if position == len(self.variables):
            self.variables.append(variable)
        return {(position,): ONE}

    def _power(self, base: Polynomial | None, exponent: mpq | None) -> Polynomial | None:
        if exponent is None:
            return None
        if (number := _constant(base)) is None:
            if exponent == 2:
                return _product(base, base)
            return base if exponent == 1 else None if exponent else _of_number(ONE)
        if not number and exponent < 0:
            raise Unreadable("divides by zero", "Check its parameters and fixed variables.")
        bits = number.numerator.bit_length() + number.denominator.bit_length()
        if exponent.denominator == 1 and (abs(exponent) - 1) * bits <= _MOST_BITS_OF_A_POWER:
            return _of_number(number ** int(exponent))
        try:
            return _of_number(self._number(math.pow(number, exponent)))
        except (OverflowError, ValueError):
            raise Unreadable("holds a power that is no finite real number", _FINITE) from None

    def _number(self, given: Any) -> mpq:
        if isinstance(given, np.ndarray) and given.size == 1:
            given = given.item()
        try:
            return self.data[type(given), given]
        except (KeyError, TypeError):
            pass
        if given is None:
            raise Unreadable("holds something that has no value", "Give it one.")
        try:
            if isinstance(given, str):
                raise BadNumber("Text is not a number.")
            number = self._numbers.of(int(given) if isinstance(given, bool | np.bool_) else given)
        except BadNumber:
            raise Unreadable(f"holds {given!r:.60}, which is no finite number", _FINITE) from None
        return self.data.setdefault((type(given), given), number)


# Any other function of constants, such as a root, has the value that Pyomo gives it.
_EXACT = (
    nodes.ProductExpression,
    nodes.SumExpression,
    nodes.NegationExpression,
    nodes.DivisionExpression,
    nodes.PowExpression,
    nodes.AbsExpression,
    nodes.MaxExpression,
    nodes.MinExpression,
)


def _is_fixed(expression: Any) -> bool:
    return not isinstance(expression, PyomoObject) or bool(expression.is_fixed())


def _evaluated(expression: Any) -> Any:
    try:
        return value(expression)
    except (ArithmeticError, TypeError, ValueError) as error:
        predicate = f"holds {quoted(str(expression))}, which cannot be evaluated"
        raise Unreadable(predicate, " ".join(str(error).split()).rstrip(".") + ".") from None


def _of_number(number: mpq) -> Polynomial:
    return {(): number} if number else {}


def _constant(polynomial: Polynomial | None) -> mpq | None:
    return None if polynomial is None or any(polynomial) else polynomial.get((), ZERO)


def _sum(parts: list[Polynomial | None]) -> Polynomial | None:
    total: Polynomial = {}
    for part in parts:
        if part is None:
            return None
        for key, coefficient in part.items():
            total[key] = total[key] + coefficient if key in total else coefficient
    return {key: coefficient for key, coefficient in total.items() if coefficient}


def _product(left: Polynomial | None, right: Polynomial | None) -> Polynomial | None:
    # As in Pyomo, a factor of 0 switches off even a nonlinear term.
    if left == {} or right == {}:
        return {}
    if left is None or right is None:
        return None
    for factor, other in ((left, right), (right, left)):
        if len(factor) == 1 and () in factor:
            return {key: factor[()] * coefficient for key, coefficient in other.items()}
    if max(map(len, left)) + max(map(len, right)) > 2:
        return None
    return _sum(
        [
            {tuple(sorted(first + second)): a * b for second, b in right.items()}
            for first, a in left.items()
        ]
    )
