"""A quadratic objective that falls along a direction in which only rounding gives it curvature.

Its optimum is vast and means nothing. With one row and column of Q moved so that the direction is
exactly flat, the problem is unbounded, as it was meant to be.
"""

from dataclasses import replace
from functools import partial

from gmpy2 import mpq

from ellipsolve.allowances import largest, quadratic_unit, short
from ellipsolve.errors import quoted
from ellipsolve.model import Limit, Model, Terms, dot
from ellipsolve.rational import ONE, ZERO
from ellipsolve.result import Result
from ellipsolve.solver.kinds import Decider
from ellipsolve.solver.nearby.finding import Doubt, Finding
from ellipsolve.solver.nearby.signs import strongest_in_columns
from ellipsolve.solver.program import Frame, Optimum, Program, nonzero
from ellipsolve.solver.reporting import by_variable, whole_weights

# Curvature counts as rounding up to this many times what the last digits could add to it.
_LAST_DIGITS = 4


def doubt(written: Model, model: Model, result: Result, tolerance: mpq) -> Doubt | None:
    """The diagonal of `model`'s Q may be stronger than the one that is `written`."""
    sign = strongest_in_columns(model, result, tolerance)
    if sign is None or not sign.is_strong:
        return None
    cause = (
        f"The optimum hangs on the last digits of Q, and has {quoted(sign.name)} "
        f"at {short(sign.value)}."
    )
    return Doubt(cause, partial(_settle, written, model, result, sign.noise))


def _settle(
    written: Model, model: Model, result: Result, noise: float, tolerance: mpq, decider: Decider
) -> Finding | None:
    flattest = decider.solve(_falling_directions(Program.from_model(model)))
    if not isinstance(flattest, Optimum):
        return None
    ray, quadratic = flattest.x, written.quadratic
    image = {i: dot(row, ray) for i, row in quadratic.items()}
    length = largest(ray)
    sizes = [mpq(float(abs(step) / length)) for step in ray]
    terms = sum(
        sizes[i] * abs(q) * sizes[j] for i, row in quadratic.items() for j, q in row.items()
    )
    if model.sign * dot(image, ray) / length**2 > _LAST_DIGITS * mpq(noise) * terms:
        return None
    pivot = max(quadratic, key=sizes.__getitem__)
    if not ray[pivot]:
        return None
    # With these added to the pivot's row and column, Q·ray = 0.
    moves: Terms = {i: -value / ray[pivot] for i, value in image.items() if i != pivot}
    moves[pivot] = -(image[pivot] + dot(moves, ray)) / ray[pivot]
    level = largest(moves.values()) / quadratic_unit(written)
    if not 0 < level <= tolerance:
        return None
    rows = {i: dict(row) for i, row in quadratic.items()}
    for i, move in moves.items():
        rows[i][pivot] = rows[pivot][i] = quadratic[pivot].get(i, ZERO) + move
    flat = replace(model, quadratic={i: nonzero(row) for i, row in rows.items() if nonzero(row)})
    named = by_variable(model, whole_weights(nonzero(dict(enumerate(ray)))))
    return Finding(flat, Result("unbounded", x=result.x, ray=named), level)


def _falling_directions(program: Program) -> Program:
    """Least curvature among the directions that stay feasible and lower the cost by 1."""

    def cone(sides: list[Limit]) -> list[Limit]:
        return [None if side is None else ZERO for side in sides]

    frame = Frame("ray", {})
    lower, upper = cone(program.lower), cone(program.upper)
    directions = replace(program, lower=lower, upper=upper, cost={}, frame=frame)
    return directions.with_rows([program.cost], [-ONE], [-ONE])
