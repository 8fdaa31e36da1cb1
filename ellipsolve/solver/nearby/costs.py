"""A problem that is unbounded, or has its optimum far away, by rounding in its columns.

This is the dual of loosening the sides. A small charge on each |xⱼ| lets every cost give in the
direction that holds x back. The point found stays, and the costs then go back as far as duals
for it allow.
"""

from dataclasses import replace
from functools import partial

from gmpy2 import mpq

from ellipsolve.allowances import least_unit, power_of_ten_below, short, unit
from ellipsolve.errors import quoted
from ellipsolve.model import Model, Terms, dot
from ellipsolve.rational import ONE, ZERO
from ellipsolve.result import Result
from ellipsolve.solver.kinds import Decider
from ellipsolve.solver.nearby.finding import Doubt, Finding, visibly_differ
from ellipsolve.solver.nearby.least import Condition, Side, least_overstep
from ellipsolve.solver.nearby.levels import levels_up_to, reach_of
from ellipsolve.solver.nearby.signs import Sign, strongest_in_columns
from ellipsolve.solver.program import Optimum, Program, Unbounded, nonzero, same
from ellipsolve.solver.reporting import by_variable, result_of

# A bound beyond this holds nothing back.
_FAR = 10**6


def doubt(model: Model, result: Result, tolerance: mpq) -> Doubt | None:
    if result.verdict == "unbounded":
        names, ray = (variable.name for variable in model.variables), result.ray or {}
        gain = _gain(model, [mpq(ray.get(name, 0)) for name in names])
        if gain > reach_of(tolerance):
            return None
        cause = f"The objective is unbounded, but its ray gains only {short(gain)} of the costs."
        return Doubt(cause, partial(_settle, model, result, gain, None))
    sign = strongest_in_columns(model, result, tolerance)
    if sign is None or not sign.is_strong:
        return None
    cause = (
        f"The optimum hangs on the last digits in the column of {quoted(sign.name)}, "
        f"whose value is {short(sign.value)}."
    )
    return Doubt(cause, partial(_settle, model, result, ZERO, sign), sign.is_grave)


def _units(model: Model) -> list[mpq]:
    cost = model.cost or {}
    least = least_unit(cost)
    return [unit(cost.get(j, ZERO), least) for j in range(len(model.variables))]


def _gain(model: Model, ray: list[mpq]) -> mpq:
    """The least tolerance that makes the ray level."""
    size = sum((each * abs(step) for each, step in zip(_units(model), ray, strict=True)), ZERO)
    return abs(dot(model.cost or {}, ray)) / (size or ONE)


def _settle(
    model: Model, result: Result, gain: mpq, sign: Sign | None, tolerance: mpq, decider: Decider
) -> Finding | None:
    program, units, n = Program.from_model(model), _units(model), len(model.variables)
    fallback: tuple[mpq, Optimum] | None = None
    for level in levels_up_to(tolerance) if sign is None else sign.levels(tolerance):
        if level < gain:
            continue
        rooms = [level * each for each in units]
        outcome = decider.solve(_charged(program, rooms))
        if isinstance(outcome, Unbounded):
            gain, ray = _gain(model, outcome.ray[:n]), outcome.ray[:n]
            if not model.has_integers:
                result = replace(result, ray=by_variable(model, dict(enumerate(ray))))
            continue
        assert isinstance(outcome, Optimum)
        duals = {i: y for i, y in outcome.duals.items() if i < len(program.rows)}
        optimum = Optimum(outcome.x[:n], duals)
        after = strongest_in_columns(model, result_of(model, optimum), tolerance)
        if not (after and after.is_strong if sign is None else sign.persists_as(after)):
            fallback = level, optimum
            break
        fallback = fallback or (None if sign else (level, optimum))
    if fallback is None:
        return None if sign else Finding(model, result)
    level, optimum = fallback
    moved, found = _restored(model, program, [level * each for each in units], optimum, decider)
    if sign is not None and not visibly_differ(
        model, result.objective, found.objective, sign.threshold
    ):
        return Finding(model, result)
    return Finding(moved, found, level)


def _charged(program: Program, rates: list[mpq]) -> Program:
    """Where neither bound tells which way xⱼ could run, a new variable stands for |xⱼ|."""
    n, cost, free = program.width, dict(program.cost), list[int]()
    for j, rate in enumerate(rates):
        lower, upper = program.lower[j], program.upper[j]
        may_fall, may_rise = lower is None or lower < -_FAR, upper is None or upper > _FAR
        if may_fall and may_rise:
            cost[n + len(free)] = rate
            free.append(j)
        elif may_fall or may_rise:
            cost[j] = cost.get(j, ZERO) + (rate if may_rise else -rate)
    rows = [{j: way, n + place: ONE} for place, j in enumerate(free) for way in (-ONE, ONE)]
    widened = Program(
        rows=program.rows,
        lower=[*program.lower[:n], *[ZERO] * len(free), *program.lower[n:]],
        upper=[*program.upper[:n], *[None] * len(free), *program.upper[n:]],
        names=[*program.names[:n], *["objective"] * len(free), *program.names[n:]],
        cost=nonzero(cost),
        frame=program.frame,
        quadratic=program.quadratic,
    )
    return widened.with_rows(rows, [ZERO] * len(rows), [None] * len(rows))


def _restored(
    model: Model, program: Program, rooms: list[mpq], optimum: Optimum, decider: Decider
) -> tuple[Model, Result]:
    """The model with the least change in its costs for which the point is optimal."""
    n, x, m = program.width, optimum.x, len(program.rows)
    values = x + [dot(row, x) for row in program.rows]
    at_lower = list(map(same, values, program.lower))
    at_upper = list(map(same, values, program.upper))
    slack = {i for i in range(m) if not (at_lower[n + i] or at_upper[n + i])}
    columns: list[Terms] = [{} for _ in x]
    for i, row in enumerate(program.rows):
        for j, coefficient in () if i in slack else row.items():
            columns[j][i] = coefficient
    # The unknowns are the duals. Each has a sign, and so has each reduced cost, gradient − Aᵀy.
    conditions = []
    for j, column in enumerate(columns):
        gradient = program.cost.get(j, ZERO) + dot(program.quadratic.get(j, {}), x)
        side = Side(gradient, rooms[j], ONE / power_of_ten_below(rooms[j]))
        sides = (None if at_lower[j] else side, None if at_upper[j] else side)
        conditions.append(Condition(program.names[j], column, *sides))
    for i in sorted(set(range(m)) - slack):
        sides = (None if at_upper[n + i] else Side(ZERO), None if at_lower[n + i] else Side(ZERO))
        conditions.append(Condition(program.names[n + i], {i: ONE}, *sides))
    duals = [optimum.duals.get(i, ZERO) for i in range(m)]
    duals = least_overstep(conditions, duals, slack, decider.solve, near=False)

    cost = dict(model.cost or {})
    for j, condition in enumerate(conditions[:n]):
        value = dot(condition.terms, duals)
        for way, side in condition.sides():
            if way * (value - side.value) > 0:
                cost[j] = cost.get(j, ZERO) + model.sign * (value - side.value)
    moved = replace(model, cost=nonzero(cost))
    if model.has_integers or model.has_strict_rows:
        return moved, decider.decide(moved)
    return moved, result_of(moved, Optimum(x, nonzero(dict(enumerate(duals)))))
