"""What differs between a model that was solved and the next."""

from collections.abc import Callable, Sequence
from itertools import compress, count
from operator import attrgetter, is_not, ne
from typing import Any, NamedTuple

from ellipsolve.model import Model, Row, Terms, Variable
from ellipsolve.rational import ZERO
from ellipsolve.result import Basis
from ellipsolve.solver.program import Program, nonzero
from ellipsolve.solver.scaling import Scaled
from ellipsolve.solver.warm.places import Kept

_name, _terms = attrgetter("name"), attrgetter("terms")
_OF_A_VARIABLE = attrgetter("name", "lower", "upper", "integer")
_OF_A_ROW = attrgetter("name", "lower", "upper", "strict", "terms")


class Difference(NamedTuple):
    kept: Kept
    rows: list[str]
    # The quantities that are new, or whose sides are.
    altered: list[int]
    # The new cost less the old, with the user's signs.
    cost: Terms
    removed: list[Row]


def difference(basis: Basis, model: Model) -> Difference | None:
    """None unless both are linear and closed, and have the same variables and sense."""
    kept: Kept = basis.kept
    old, n = kept.model, len(model.variables)
    if len(old.variables) != n or old.maximize != model.maximize or model.quadratic:
        return None
    variables = _differing(old.variables, model.variables, _OF_A_VARIABLE)
    if any(
        model.variables[j].integer or model.variables[j].name != basis.variables[j]
        for j in variables
    ):
        return None
    cost = _cost_change(old.cost or {}, model.cost or {})
    rows = _differing(old.rows, model.rows, _OF_A_ROW)
    if any(model.rows[i].strict for i in rows):
        return None
    if len(old.rows) != len(model.rows) or any(
        (old.rows[i].name, old.rows[i].terms) != (model.rows[i].name, model.rows[i].terms)
        for i in rows
    ):
        return _with_other_rows(old, model, variables, cost)
    altered = variables + [n + i for i in rows]
    sides = {k: (part.lower, part.upper) for k in altered for part in [quantity(model, k)]}
    costs = {j: model.sign * (model.cost or {}).get(j, ZERO) for j in cost}
    floats = kept.floats.changed(sides, costs)
    return Difference(Kept(model, kept.matrix, floats), basis.rows, altered, cost, [])


def quantity(model: Model, k: int) -> Row | Variable:
    n = len(model.variables)
    return model.variables[k] if k < n else model.rows[k - n]


def _with_other_rows(
    old: Model, model: Model, variables: list[int], cost: Terms
) -> Difference | None:
    if model.has_strict_rows:
        return None
    before, altered = dict(zip(map(_name, old.rows), old.rows, strict=True)), list(variables)
    for k, row in enumerate(model.rows, len(model.variables)):
        if (was := before.get(row.name)) is not row:
            altered.append(k)
        if was is not None and was.terms == row.terms:
            del before[row.name]
    program = Program.from_model(model)
    kept = Kept(model, program.matrix, Scaled(program))
    return Difference(kept, program.names[program.width :], altered, cost, list(before.values()))


def _differing(
    old: Sequence[Row | Variable], new: Sequence[Row | Variable], fields: Callable[[Any], object]
) -> list[int]:
    """A changed problem shares with its base all that stays, unless it has been stored since."""
    if old is new:
        return []
    others = list(compress(count(), map(is_not, old, new)))
    pairs = (map(fields, map(parts.__getitem__, others)) for parts in (old, new))
    return list(compress(others, map(ne, *pairs)))


def _cost_change(old: Terms, new: Terms) -> Terms:
    if old is new:
        return {}
    others = compress(new, map(is_not, new.values(), map(old.get, new)))
    return nonzero(
        {j: new.get(j, ZERO) - old.get(j, ZERO) for j in (*others, *old.keys() - new.keys())}
    )
