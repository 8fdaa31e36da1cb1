"""Lists the differences between a model and one near it."""

from collections.abc import Sequence
from fractions import Fraction

from ellipsolve.model import Limit, Model, Row, Terms, Variable
from ellipsolve.rational import ZERO, to_fraction
from ellipsolve.result import Interval, Nearby, Vector


def moves_between(written: Model, posed: Model) -> Nearby | None:
    if posed is written:
        return None
    names = [variable.name for variable in written.variables]

    def changes(old: Terms, new: Terms) -> Vector:
        differing = () if old is new else old.keys() | new.keys()
        values = ((j, new.get(j, ZERO)) for j in sorted(differing))
        return {names[j]: to_fraction(v) for j, v in values if v != old.get(j, ZERO)}

    rows_of_q = (
        (names[i], changes(terms, posed.quadratic.get(i, {})))
        for i, terms in written.quadratic.items()
    )
    nearby = Nearby(
        _sides(written.rows, posed.rows),
        _sides(written.variables, posed.variables),
        changes(written.cost or {}, posed.cost or {}),
        {name: entries for name, entries in rows_of_q if entries},
    )
    return None if nearby == Nearby() else nearby


def _sides(
    written: Sequence[Row | Variable], posed: Sequence[Row | Variable]
) -> dict[str, Interval]:
    return {
        new.name: (_end(new.lower), _end(new.upper))
        for old, new in zip(written, posed, strict=True)
        if new is not old and new != old
    }


def _end(side: Limit) -> Fraction | None:
    return None if side is None else to_fraction(side)
