"""Writes a model as a JSON problem, and changes to one as JSON, losing nothing."""

from numbers import Rational
from typing import Any

from gmpy2 import mpq

from ellipsolve.collector import collection_paused
from ellipsolve.formats.arrays import SparseRow, plain
from ellipsolve.model import Limit, Model, Row, Terms


def model_to_json(model: Model, *, with_bounds: bool = True) -> dict[str, Any]:
    names = [variable.name for variable in model.variables]

    def by_name(terms: Terms) -> dict[str, str]:
        return dict(zip(map(names.__getitem__, terms), map(str, terms.values()), strict=True))

    with collection_paused():
        fields: dict[str, Any] = {"sense": "max" if model.maximize else "min"}
        if model.cost is not None:
            fields["c"] = by_name(model.cost)
        if model.offset:
            fields["offset"] = str(model.offset)
        if model.quadratic:
            fields["Q"] = [by_name(model.quadratic.get(j, {})) for j in range(len(names))]
        fields["A"] = [by_name(row.terms) for row in model.rows]
        fields["relations"] = [relation_of(row) for row in model.rows]
        fields["b"] = [_right_side(row) for row in model.rows]
        if with_bounds:
            fields["bounds"] = [[_text(v.lower), _text(v.upper)] for v in model.variables]
        if model.has_integers:
            fields["integer"] = [v.name for v in model.variables if v.integer]
        return fields | {"variables": names, "rows": [row.name for row in model.rows]}


def as_json(given: Any) -> Any:
    """Whatever the readers take, as JSON that they read alike. It is theirs to find its faults."""
    value = sorted(given, key=str) if isinstance(given, set | frozenset) else plain(given)
    if isinstance(value, SparseRow):
        entries = dict(zip(value.columns, value.values, strict=True))
        value = [entries.get(column, 0) for column in range(value.width)]
    if isinstance(value, dict):
        return {str(key): as_json(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(as_json, value))
    if value is None or (isinstance(value, int) and abs(value) < 2**53):
        return value
    if isinstance(value, Rational):
        return str(mpq(int(value.numerator), int(value.denominator)))
    return str(value)


def relation_of(row: Row) -> str:
    if row.lower is None:
        return "<" if row.strict else "<="
    if row.upper is None:
        return ">" if row.strict else ">="
    return "=" if row.lower == row.upper else "between"


def _right_side(row: Row) -> str | list[str]:
    if relation_of(row) == "between":
        return [str(row.lower), str(row.upper)]
    return str(row.upper if row.lower is None else row.lower)


def _text(limit: Limit) -> str | None:
    return None if limit is None else str(limit)
