"""A short cut for equations, or free columns, that depend on the others but for rounding.

As it is written, such a problem has an optimal basis that is singular in floats, and only exact
pivots reach it. That is slow, and the answer is then set aside. So under a tolerance, floats find
the redundant lines first. The problem is solved without them, and each gives what it has to.
"""

from dataclasses import replace
from itertools import compress

import numpy as np
from gmpy2 import mpq
from scipy import sparse
from scipy.sparse.linalg import splu

from ellipsolve.allowances import largest, least_unit, unit
from ellipsolve.model import Model, Terms, Variable, dot
from ellipsolve.rational import ZERO
from ellipsolve.result import Result
from ellipsolve.solver.kinds import Decider
from ellipsolve.solver.nearby.digits import SINGLE, typical_noise
from ellipsolve.solver.nearby.levels import most_noise
from ellipsolve.solver.nearby.room import Kind, Room, Step
from ellipsolve.solver.nearby.tightening import enclosing
from ellipsolve.solver.program import nonzero

# Past these, the factorisation could overrun a time limit.
_MOST_LINES, _MOST_PRODUCTS = 3000, 3e8
# The squared distance of a line of length 1 from those before it: the least that floats resolve,
# and the greatest at which it counts as redundant.
_RIDGE, _REDUNDANT = 1e-15, 1e-10
_LAST_DIGITS = 100


def without_redundant_rows(
    model: Model, equations: list[int], tolerance: mpq, decider: Decider
) -> tuple[Model, Result] | None:
    dropped = _redundant({i: model.rows[i].terms for i in equations})
    if not dropped:
        return None
    kept = [row for i, row in enumerate(model.rows) if i not in dropped]
    result = decider.decide(replace(model, rows=kept))
    if result.verdict != "optimal" or result.x is None:
        return None
    room, step = Room(model, most_noise(tolerance)), Step(tolerance, Kind.ROUNDED)
    x = [mpq(result.x[variable.name]) for variable in model.variables]
    for k in (room.width + i for i in dropped):
        excess = dot(room.terms(k), x) - room.value(k, 1)
        if abs(excess) > room.gives(k, 1, step) or not _is_noise(excess, room.terms(k), x):
            return None
    return enclosing(room, step, result), result


def without_redundant_columns(
    model: Model, free: list[int], tolerance: mpq, decider: Decider
) -> tuple[Model, Result] | None:
    columns: dict[int, Terms] = {j: {} for j in free}
    for i, row in enumerate(model.rows):
        for j in row.terms.keys() & columns.keys():
            columns[j][i] = row.terms[j]
    dropped = _redundant(columns)
    if not dropped:
        return None
    held = [
        Variable(v.name, ZERO, ZERO) if j in dropped else v for j, v in enumerate(model.variables)
    ]
    result = decider.decide(replace(model, variables=held))
    if result.verdict != "optimal":
        return None
    cost, reduced = dict(model.cost or {}), dict(result.reduced_costs or {})
    least, duals = least_unit(cost), [mpq((result.duals or {}).get(r.name, 0)) for r in model.rows]
    for j in dropped:
        excess, was = mpq(reduced.pop(model.variables[j].name, 0)), cost.get(j, ZERO)
        if abs(excess) > tolerance * unit(was, least) or not _is_noise(excess, columns[j], duals):
            return None
        cost[j] = was - excess
    moved = model if nonzero(cost) == model.cost else replace(model, cost=nonzero(cost))
    return moved, replace(result, reduced_costs=reduced)


def _is_noise(excess: mpq, line: Terms, point: list[mpq]) -> bool:
    """A line may be close to the others and still mean something. Then it misses by more."""
    size = largest(line.values()) * largest(point) * len(line)
    return bool(abs(excess) <= _LAST_DIGITS * mpq(typical_noise(line.values(), SINGLE)) * size)


def _redundant(lines: dict[int, Terms]) -> set[int]:
    """The rounded ones that leave next to no pivot when their Gram matrix is factored."""
    lines = {key: terms for key, terms in lines.items() if terms}
    if not 1 < len(lines) <= _MOST_LINES:
        return set()
    starts = np.cumsum([0, *map(len, lines.values())])
    places = np.array([place for terms in lines.values() for place in terms])
    if np.square(np.bincount(places), dtype=float).sum() > _MOST_PRODUCTS:
        return set()
    tops = [largest(terms.values()) for terms in lines.values()]
    pairs = zip(tops, lines.values(), strict=True)
    values = np.array([float(a / top) for top, terms in pairs for a in terms.values()])
    values /= np.repeat(np.sqrt(np.add.reduceat(values**2, starts[:-1])), np.diff(starts))
    matrix = sparse.csr_array((values, places, starts))
    gram = (matrix @ matrix.T + _RIDGE * sparse.identity(len(lines))).tocsc()
    try:
        factors = splu(gram, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError:
        return set()
    is_redundant = np.abs(factors.U.diagonal())[factors.perm_c] < _REDUNDANT
    return {
        key for key in compress(lines, is_redundant) if typical_noise(lines[key].values(), SINGLE)
    }
