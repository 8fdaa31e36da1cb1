"""The rows of a JSON problem: their relations, sides and names."""

from typing import Any

from ellipsolve.errors import some_of
from ellipsolve.formats.arrays import plain
from ellipsolve.formats.json.columns import infinite_sign, numbered_names
from ellipsolve.formats.json.values import Path, Values
from ellipsolve.formats.numbers import describe
from ellipsolve.formats.schema import ProblemSchema, RowsSchema
from ellipsolve.model import Limit, Row, Terms, rows_of

_RELATIONS = {
    spelling: spellings[0]
    for spellings in (
        ("<=", "≤", "=<", "≦", "⩽"),
        (">=", "≥", "=>", "≧", "⩾"),
        ("=", "=="),
        ("<",),
        (">",),
        ("between",),
    )
    for spelling in spellings
}
_ONE_NUMBER = {"<=", ">=", "="}


class Constraints:
    def __init__(
        self, values: Values, given: ProblemSchema | RowsSchema, terms: list[Terms]
    ) -> None:
        self._values, self._given, self._terms = values, given, terms

    def rows(self, warnings: list[str], default_names: list[str] | None = None) -> list[Row]:
        values, given, terms = self._values, self._given, self._terms
        sides = self._one_each("b", given.b, "right-hand sides")
        relations = self._relations()
        names = default_names or numbered_names("r", len(terms))
        if given.rows is not None:
            names = values.names(self._one_each("rows", given.rows, "names"), ("rows",))
        is_plain = len(sides) == len(relations) == len(names) and set(relations) <= _ONE_NUMBER
        if is_plain and (numbers := values.at_once(sides)):
            pairs = list(zip(relations, numbers, strict=True))
            lowers = (None if relation == "<=" else side for relation, side in pairs)
            uppers = (None if relation == ">=" else side for relation, side in pairs)
            return rows_of(names, terms, lowers, uppers)
        rows = [
            Row(
                name,
                terms[i],
                *read_sides(values, relation, side, ("b", i)),
                relation in ("<", ">"),
            )
            for i, (name, relation, side) in enumerate(zip(names, relations, sides, strict=False))
            if relation
        ]
        if idle := [row.name for row in rows if row.lower is None and row.upper is None]:
            warnings.append(idle_warning(idle))
            return [row for row in rows if row.lower is not None or row.upper is not None]
        return rows

    def _one_each(self, field: str, given: Any, what: str) -> list[Any]:
        fix = "Give a list with one for each row of A."
        given = plain(given)
        items = self._values.listed(given, (field,), fix)
        if items is given and len(items) != len(self._terms):
            message = f"There are {len(items)} {what} for {len(self._terms)} rows."
            self._values.fault((field,), message, fix)
            return []
        return items

    def _relations(self) -> list[str | None]:
        given = self._given.relations
        if given is None or isinstance(given, str):
            relation = "<=" if given is None else self._relation(given, ("relations",))
            return [relation] * len(self._terms)
        listed = self._one_each("relations", given, "relations")
        if set(map(type, listed)) == {str} and set(listed) <= _RELATIONS.keys():
            return list(map(_RELATIONS.get, listed))
        return [self._relation(each, ("relations", i)) for i, each in enumerate(listed)]

    def _relation(self, given: Any, path: Path) -> str | None:
        relation = _RELATIONS.get(given.strip().lower()) if isinstance(given, str) else None
        if relation is None:
            fix = "Use <=, >=, =, <, > or between."
            self._values.fault(path, f"{describe(given)} is not a relation.", fix)
        return relation


def idle_warning(names: list[str]) -> str:
    return f"Rows that limit nothing were left out: {some_of(names)}."


def read_sides(values: Values, relation: str, given: Any, path: Path) -> tuple[Limit, Limit]:
    pair = plain(given)
    is_pair = isinstance(pair, list) and len(pair) == 2
    if is_pair != (relation == "between"):
        needs = "one number" if is_pair else "[low, high]"
        fix = "Only the relation between takes a pair, and it always does."
        values.fault(path, f"A {relation} row needs {needs} as its right-hand side.", fix)
        return None, None
    if not is_pair:
        sign = 0 if relation == "=" else 1 if "<" in relation else -1
        side = _side(values, given, sign, path)
        return None if sign > 0 else side, None if sign < 0 else side
    before = values.fault_count
    low, high = (
        None if pair[at] is None else _side(values, pair[at], sign, (*path, at))
        for at, sign in enumerate((-1, 1))
    )
    if low is not None and high is not None and low > high and values.fault_count == before:
        values.fault(path, "The low side exceeds the high side.", "Write [low, high].")
    return low, high


def _side(values: Values, given: Any, open_sign: int, path: Path) -> Limit:
    """An infinity of `open_sign` is no limit."""
    sign = infinite_sign(given)
    if not sign:
        return values.number(given, path)
    if sign != open_sign:
        fix = "Only <= inf and >= -inf, which switch a side off, may be infinite."
        values.fault(path, "No point can meet this infinite side.", fix)
    return None
