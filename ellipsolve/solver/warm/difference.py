"""What differs between a model that was solved and the next."""

from collections.abc import Callable, Sequence
from itertools import compress, count
from operator import attrgetter, is_not, ne
from typing import Any, NamedTuple

from ellipsolve.model import Model, Row, Terms, Variable
from ellipsolve.rational import ZERO
from ellipsolve.result import Basis
from ellipsolve.solver.compiled import Integers
from ellipsolve.solver.program import Program, nonzero
from ellipsolve.solver.scaling import Scaled
from ellipsolve.solver.warm.places import Kept, places_in

_SIDES, _BUT_ITS_SIDES = attrgetter("lower", "upper"), attrgetter("name", "strict", "terms")
_OF_A_VARIABLE = attrgetter("name", "lower", "upper", "integer")
_OF_A_ROW = attrgetter("name", "lower", "upper", "strict", "terms")


class Difference(NamedTuple):
    model: Model
    # It has the old answer, but the new model's arrays, and only such factors as still hold.
    kept: Kept
    variables: list[str]
    rows: list[str]
    # The old basis, for the new model's quantities.
    places: Integers
    # The quantities that are new, or whose sides are.
    altered: list[int]
    # The new cost less the old, with the user's signs.
    cost: Terms
    removed: list[Row]


def difference(basis: Basis, model: Model) -> Difference | None:
    """None unless both are linear and closed, and have the same variables and sense."""
    kept: Kept = basis.kept
    old, names, n = kept.answer.model, basis.variables, len(model.variables)
    if len(names) != n or old.maximize != model.maximize or model.quadratic:
        return None
    altered = _differing(old.variables, model.variables, _OF_A_VARIABLE)
    if any(model.variables[j].integer or model.variables[j].name != names[j] for j in altered):
        return None
    cost = _cost_change(old.cost or {}, model.cost or {})
    others = _differing(old.rows, model.rows, _OF_A_ROW)
    removed: list[Row] = []
    if len(old.rows) == len(model.rows) and all(
        _BUT_ITS_SIDES(old.rows[i]) == _BUT_ITS_SIDES(model.rows[i]) for i in others
    ):
        rows, altered = basis.rows, altered + [n + i for i in others]
        sides = {k: _SIDES(quantity(model, k)) for k in altered}
        costs = {j: model.sign * (model.cost or {}).get(j, ZERO) for j in cost}
        kept = kept._replace(floats=kept.floats.changed(sides, costs))
    elif model.has_strict_rows:
        return None
    else:
        others, removed = _by_name(old.rows, model.rows)
        program = Program.from_model(model)
        rows, altered = program.names[n:], altered + [n + i for i in others]
        kept = Kept(kept.answer, program.matrix, Scaled(program))
    places = places_in(basis, names, rows)
    return Difference(model, kept, names, rows, places, altered, cost, removed)


def quantity(model: Model, k: int) -> Row | Variable:
    n = len(model.variables)
    return model.variables[k] if k < n else model.rows[k - n]


def _by_name(old: list[Row], new: list[Row]) -> tuple[list[int], list[Row]]:
    """The places of the new rows that differ, and the old rows whose terms are gone."""
    left, others = {row.name: row for row in old}, []
    for i, row in enumerate(new):
        if (was := left.get(row.name)) is not row and was != row:
            others.append(i)
        if was is not None and (was is row or was.terms == row.terms):
            del left[row.name]
    return others, list(left.values())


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
