"""From the answer to a loosened problem to that of one in which little has moved."""

from contextlib import suppress
from dataclasses import replace

from gmpy2 import mpq

from ellipsolve.allowances import power_of_ten_below
from ellipsolve.checker import check_result
from ellipsolve.model import Model, Variable, dot
from ellipsolve.rational import ONE, to_fraction
from ellipsolve.result import Result, Vector
from ellipsolve.solver.kinds import Decider
from ellipsolve.solver.monitor import Undecided
from ellipsolve.solver.nearby.least import Condition, Side, least_overstep
from ellipsolve.solver.nearby.room import Room, Step
from ellipsolve.solver.reporting import objective_at, point

# A move costs this much more in each kind of side than in the one before.
_RELUCTANCE = 100

# By quantity, the way of the side that its dual or reduced cost leans on.
Leaning = dict[int, int]


def tightened(
    room: Room, step: Step, loose: Model, result: Result, decider: Decider
) -> tuple[Model, Result]:
    """The duals stay. What they lean on goes back to its written side, as far as it can, and the
    sides that the point then oversteps are all that moves."""
    if result.verdict != "unknown":
        with suppress(Undecided):
            return _least_moved(room, step, loose, result, decider)
    return enclosing(room, step, result), result


def _least_moved(
    room: Room, step: Step, loose: Model, result: Result, decider: Decider
) -> tuple[Model, Result]:
    model = room.model
    whole = {j for j, variable in enumerate(model.variables) if variable.integer}
    priced = result
    if whole and model.cost and len(whole) < room.width and result.verdict != "unbounded":
        priced = decider.decide(_with_wholes_fixed(loose, _values(model, result.x)))
    leaning = {k: way for k, way in _leaning(room, priced).items() if k not in whole}
    held = whole | {
        k for k, way in leaning.items() if k < room.width and not room.gives(k, way, step)
    }
    movable = (k for k in range(len(room.quantities)) if k not in held)
    conditions = [_condition(room, step, k, leaning.get(k)) for k in movable]
    x = _values(model, priced.limit_point or priced.x)
    x = least_overstep(conditions, x, held, decider.solve, near=bool(model.quadratic))

    if model.quadratic or model.has_strict_rows:
        # The gradient changes with the point, and a strict row needs slack: solve once more.
        tight = _around(room, step, [x], {})
        again = decider.decide(tight)
        result = again if again.verdict == result.verdict else result
        return enclosing(room, step, result), result
    tight = _around(room, step, [x], leaning)
    objective = None if result.objective is None else to_fraction(objective_at(model, x))
    bound = objective if result.verdict == "optimal" and result.bound is not None else result.bound
    result = replace(result, x=point(model, x), objective=objective, bound=bound)
    # The tree was made for a slightly better optimum, but nearly always proves this one too.
    if result.tree is not None and not check_result(tight, result):
        result = decider.decide(tight)
    if result.reason is not None:
        raise Undecided(result.reason)
    return tight, result


def _values(model: Model, vector: Vector | None) -> list[mpq]:
    assert vector is not None
    return [mpq(vector[variable.name]) for variable in model.variables]


def _with_wholes_fixed(model: Model, x: list[mpq]) -> Model:
    pairs = zip(model.variables, x, strict=True)
    variables = [Variable(v.name, value, value) if v.integer else v for v, value in pairs]
    return replace(model, variables=variables)


def _leaning(room: Room, result: Result) -> Leaning:
    leaning, sign = {}, room.model.sign
    for k, quantity in enumerate(room.quantities):
        prices = result.reduced_costs if k < room.width else result.duals
        if price := (prices or {}).get(quantity.name):
            leaning[k] = -sign if price.numerator > 0 else sign
    return leaning


def _condition(room: Room, step: Step, k: int, leaning: int | None) -> Condition:
    def side(way: int) -> Side | None:
        value, gives = room.side(k, way), room.gives(k, way, step)
        weight = _RELUCTANCE ** room.kind(k, way) / _round(room.unit(k, way)) if gives else ONE
        return None if value is None else Side(value, gives, weight, way == leaning)

    return Condition(room.quantities[k].name, room.terms(k), side(-1), side(1))


def _round(unit: mpq) -> mpq:
    """A power of two, which keeps the weights short."""
    return mpq(2) ** (unit.numerator.bit_length() - unit.denominator.bit_length())


def enclosing(room: Room, step: Step, result: Result) -> Model:
    """With as few moves as keep the result's proof as it is."""
    points = [_values(room.model, x) for x in (result.x, result.limit_point) if x is not None]
    return _around(room, step, points, _leaning(room, result))


def _around(room: Room, step: Step, points: list[list[mpq]], leaning: Leaning) -> Model:
    """With each side that a point oversteps moved out to it."""
    excesses: dict[tuple[int, int], mpq] = {}
    for x in points:
        values = x + [dot(row.terms, x) for row in room.model.rows]
        for k, (quantity, value) in enumerate(zip(room.quantities, values, strict=True)):
            if quantity.lower is not None and value < quantity.lower:
                excesses[k, -1] = max(excesses.get((k, -1), 0), quantity.lower - value)
            if quantity.upper is not None and value > quantity.upper:
                excesses[k, 1] = max(excesses.get((k, 1), 0), value - quantity.upper)
    sides = {}
    for (k, way), excess in excesses.items():
        moves = [excess]
        if leaning.get(k) != way:
            # A side that no dual leans on need not be met exactly, so it can be short.
            digit = power_of_ten_below(excess) / 10
            moves.append(min((excess // digit + 1) * digit, room.gives(k, way, step)))
        choices = (room.value(k, way) + way * move for move in moves)
        sides[k, way] = min(choices, key=lambda value: value.denominator)
    return room.with_sides(sides)
