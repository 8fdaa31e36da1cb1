"""Reads the fields of a JSON problem, or the same fields as Python values, into a model."""

from collections import Counter
from itertools import chain
from operator import itemgetter
from typing import Any

from ellipsolve.errors import InputError, some_of
from ellipsolve.formats.arrays import plain
from ellipsolve.formats.collector import collection_paused
from ellipsolve.formats.json.coefficients import Coefficients, Matrix
from ellipsolve.formats.json.columns import (
    bounds_by_name,
    given_names,
    has_pair_each,
    implied_names,
    infinite_sign,
    numbered_names,
    read_bounds,
    read_integer,
)
from ellipsolve.formats.json.linprog import (
    FIELDS,
    in_linprog_fields,
    own_fields,
    uses_linprog_fields,
)
from ellipsolve.formats.json.values import Path, Values
from ellipsolve.formats.numbers import describe
from ellipsolve.formats.schema import ProblemSchema
from ellipsolve.formats.slips import slip_warnings
from ellipsolve.formats.validation import validated
from ellipsolve.limits import Limits
from ellipsolve.model import Limit, Model, Row, Terms, rows_of, variables_of
from ellipsolve.rational import ZERO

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


def model_from_json(parsed: Any, limits: Limits, pointer: str) -> tuple[Model, list[str]]:
    """The model and the warnings about it."""
    values, as_linprog = Values(limits, pointer), uses_linprog_fields(parsed)
    with collection_paused():
        try:
            fields = own_fields(parsed, values) if as_linprog else parsed
            reader = _Reader(values, fields, unlisted_lower=ZERO if as_linprog else None)
            return reader.model(), reader.warnings
        except InputError as error:
            if not as_linprog:
                raise
            faults = [in_linprog_fields(fault, parsed, pointer) for fault in error.faults]
            raise type(error)(faults) from None


def leaves_bounds_out(parsed: dict[str, Any]) -> bool:
    """Whether its variables are free only because it does not say otherwise."""
    return parsed.get("bounds") is None and not uses_linprog_fields(parsed)


class _Reader:
    def __init__(self, values: Values, parsed: Any, unlisted_lower: Limit) -> None:
        self.warnings: list[str] = []
        self._values, self._unlisted_lower = values, unlisted_lower
        if isinstance(parsed, dict):
            parsed = {key: value for key, value in parsed.items() if key not in FIELDS}
        self._given = given = validated(ProblemSchema, parsed, values.pointer)
        for field in ("A", "b"):
            if getattr(given, field) is None:
                fix = "Add it as a list, which may be empty."
                values.fault((field,), f"The field '{field}' is missing.", fix)
        values.finish()
        self._a = Matrix(values, "A", given.A, "max_rows")
        self._q = Matrix(values, "Q", [] if given.Q is None else given.Q, "max_variables")
        self._c: list[tuple[Path, Any]] = [] if given.c is None else [(("c",), plain(given.c))]
        self._bounds = plain(given.bounds)
        values.finish()
        if given.variables is None:
            names = implied_names(values, self._a.with_paths(), self._c + self._q.with_paths())
        else:
            names = given_names(values, given.variables)
        if names is None:
            count = len(self._bounds) if has_pair_each(self._bounds) else 0
            values.enforce("max_variables", count, "variables", ("bounds",))
            names = numbered_names("x", count)
        self._columns = dict(zip(names, range(len(names)), strict=True))
        self._coefficients = Coefficients(values, self._columns)

    def model(self) -> Model:
        values, given, names = self._values, self._given, self._columns
        rows = self._constraints()
        cost = self._coefficients.of_row(*self._c[0]) if self._c else None
        quadratic = self._quadratic()
        offset = ZERO if given.offset is None else values.number(given.offset, ("offset",))
        if isinstance(self._bounds, dict):
            bounds = bounds_by_name(
                values, self._bounds, names, self._unlisted_lower, self.warnings
            )
        else:
            bounds = read_bounds(values, self._bounds, len(names), self.warnings)
        whole = read_integer(values, given.integer, names)
        values.finish()
        if cost is None and given.Q is not None:
            cost = {}
        self._warn_of_ambiguous_order()
        if given.variables is None and dict in map(type, [*self._a.rows, given.c]):
            every = [*(row.terms for row in rows), cost or {}, quadratic]
            self.warnings += slip_warnings(names, lambda: Counter(chain.from_iterable(every)))
        lowers, uppers = (map(itemgetter(side), bounds) for side in range(2))
        variables = variables_of(names, lowers, uppers, map(whole.__contains__, names.values()))
        model = Model(variables, rows, cost, given.sense == "max", offset, quadratic)
        if self._a.arrays is None or len(rows) < len(self._a.rows):
            return model
        from ellipsolve.formats.json.matrices import with_cost

        return model.with_arrays(with_cost(self._a.arrays, cost or {}))

    def _constraints(self) -> list[Row]:
        given, count = self._given, len(self._a.rows)
        terms = self._coefficients.of_matrix(self._a)
        sides = self._one_each("b", given.b, "right-hand sides")
        relations = self._relations()
        names = numbered_names("r", count)
        if given.rows is not None:
            names = self._values.names(self._one_each("rows", given.rows, "names"), ("rows",))
        is_plain = len(sides) == len(relations) == len(names) and set(relations) <= _ONE_NUMBER
        if is_plain and (numbers := self._values.at_once(sides)):
            pairs = list(zip(relations, numbers, strict=True))
            lowers = (None if relation == "<=" else side for relation, side in pairs)
            uppers = (None if relation == ">=" else side for relation, side in pairs)
            return rows_of(names, terms, lowers, uppers)
        rows = [
            Row(name, terms[i], *self._sides(relation, side, ("b", i)), relation in ("<", ">"))
            for i, (name, relation, side) in enumerate(zip(names, relations, sides, strict=False))
            if relation
        ]
        if idle := [row.name for row in rows if row.lower is None and row.upper is None]:
            self.warnings.append(f"Rows that limit nothing were left out: {some_of(idle)}.")
            return [row for row in rows if row.lower is not None or row.upper is not None]
        return rows

    def _one_each(self, field: str, given: Any, what: str) -> list[Any]:
        fix = "Give a list with one for each row of A."
        given = plain(given)
        items = self._values.listed(given, (field,), fix)
        if items is given and len(items) != len(self._a.rows):
            message = f"There are {len(items)} {what} for {len(self._a.rows)} rows."
            self._values.fault((field,), message, fix)
            return []
        return items

    def _relations(self) -> list[str | None]:
        given = self._given.relations
        if given is None or isinstance(given, str):
            relation = "<=" if given is None else self._relation(given, ("relations",))
            return [relation] * len(self._a.rows)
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

    def _sides(self, relation: str, given: Any, path: Path) -> tuple[Limit, Limit]:
        values, pair = self._values, plain(given)
        is_pair = isinstance(pair, list) and len(pair) == 2
        if is_pair != (relation == "between"):
            needs = "one number" if is_pair else "[low, high]"
            fix = "Only the relation between takes a pair, and it always does."
            values.fault(path, f"A {relation} row needs {needs} as its right-hand side.", fix)
            return None, None
        if not is_pair:
            sign = 0 if relation == "=" else 1 if "<" in relation else -1
            side = self._side(given, sign, path)
            return None if sign > 0 else side, None if sign < 0 else side
        before = values.fault_count
        low, high = (
            None if pair[at] is None else self._side(pair[at], sign, (*path, at))
            for at, sign in enumerate((-1, 1))
        )
        if low is not None and high is not None and low > high and values.fault_count == before:
            values.fault(path, "The low side exceeds the high side.", "Write [low, high].")
        return low, high

    def _side(self, given: Any, open_sign: int, path: Path) -> Limit:
        """An infinity of `open_sign` is no limit."""
        sign = infinite_sign(given)
        if not sign:
            return self._values.number(given, path)
        if sign != open_sign:
            fix = "Only <= inf and >= -inf, which switch a side off, may be infinite."
            self._values.fault(path, "No point can meet this infinite side.", fix)
        return None

    def _quadratic(self) -> dict[int, Terms]:
        if self._given.Q is not None and len(self._q.rows) != len(self._columns):
            message = f"Q has {len(self._q.rows)} rows for {len(self._columns)} variables."
            self._values.fault(("Q",), message, "Give one for each variable; {} is a row of zeros.")
            return {}
        rows = self._coefficients.of_matrix(self._q)
        return {i: terms for i, terms in enumerate(rows) if terms}

    def _warn_of_ambiguous_order(self) -> None:
        """Lists go by position, and c may suggest another order of the variables than A does."""
        cost = self._c[0][1] if self._c else None
        if self._given.variables is not None or not isinstance(cost, dict):
            return
        by_position = self._q.rows or has_pair_each(self._bounds)
        named_by_rows = all(isinstance(row, dict) for row in self._a.rows)
        order = [self._columns[name] for name in cost]
        if by_position and named_by_rows and order != sorted(order):
            self.warnings.append(
                "`bounds` and `Q` were matched to the variables as they first appear in A, "
                "which is not their order in c. Give `variables` to fix the order."
            )
