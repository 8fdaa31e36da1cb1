"""What the MPS and LP readers have in common: a model being put together, line by line."""

import sys
from collections.abc import Callable
from dataclasses import replace
from itertools import compress, filterfalse, repeat
from typing import NamedTuple, NoReturn

from gmpy2 import mpq

from ellipsolve.errors import Fault, InvalidProblem, ParseError, quoted, some_of
from ellipsolve.formats.numbers import Numbers, infinity_sign
from ellipsolve.limits import Limits
from ellipsolve.model import Limit, Model, Row, RowArrays, Terms, rows_of, variables_of
from ellipsolve.rational import ZERO

# In a bound, right-hand side or range, this much or more stands for infinity.
INFINITY = mpq(10**30)
INFINITE_TO_SOME = mpq(10**20)
_LONGEST_STEM = 200
_SHORTEST_IN_BULK = 8000
_SHORTEST_TO_IMPORT = 2_000_000
_REWRITE = "Only linear rows, integer variables and a convex quadratic objective can be solved: "
_UNSUPPORTED = {
    "SOS constraints": "state the sets with binary variables.",
    "Semi-continuous variables": "use a binary y with low·y <= x <= high·y.",
    "Semi-integer (semi-continuous) variables": "use a binary y with low·y <= x <= high·y.",
    "Indicator constraints": "state each with a big-M row.",
}


def unsupported(feature: str, line: int) -> Fault:
    fix = _REWRITE + _UNSUPPORTED.get(feature, "restate the model in those terms.")
    return Fault(f"{feature} are not supported.", fix, line=line)


class LabelledRows(NamedTuple):
    """The rows of an LP file, a list for each of their fields."""

    labels: list[str | None]
    terms: list[Terms]
    lowers: list[Limit]
    uppers: list[Limit]

    def append(self, label: str | None, terms: Terms, lower: Limit, upper: Limit) -> None:
        self.labels.append(label)
        self.terms.append(terms)
        self.lowers.append(lower)
        self.uppers.append(upper)


def is_worth_numpy(length: int) -> bool:
    """For a text of this length. In a short one, NumPy's calls or its import would cost more."""
    return length >= (_SHORTEST_IN_BULK if "numpy" in sys.modules else _SHORTEST_TO_IMPORT)


class Draft:
    """Variables start as continuous and non-negative. `line` tells where the reader is."""

    def __init__(self, limits: Limits, line: Callable[[], int]) -> None:
        self.limits = limits
        self.line = line
        self.numbers = Numbers(limits)
        self.columns: dict[str, int] = {}
        # The bounds that the file gives.
        self.lower: dict[int, Limit] = {}
        self.upper: dict[int, Limit] = {}
        self.integer: set[int] = set()
        self.rows: list[Row] = []
        self.cost: Terms | None = None
        self.maximize = False
        self.offset = ZERO
        self.quadratic: dict[int, Terms] = {}
        self.arrays: RowArrays | None = None
        self.quadratic_line: int | None = None
        # Warnings that are whole sentences.
        self.remarks: list[str] = []
        self._warned: dict[str, list[str]] = {}

    def fail(self, message: str, fix: str) -> NoReturn:
        raise ParseError(Fault(message, fix, line=self.line()))

    def reject(self, message: str, fix: str) -> NoReturn:
        """For what parses, but makes no sense."""
        raise InvalidProblem(Fault(message, fix, line=self.line()))

    def refuse(self, feature: str) -> NoReturn:
        raise InvalidProblem(unsupported(feature, self.line()))

    def enforce(self, limit: str, amount: int, what: str) -> None:
        if amount > getattr(self.limits, limit):
            self.limits.enforce(limit, amount, what, line=self.line())

    def warn(self, warning: str, name: str) -> None:
        """One warning is given for each kind, with the first names that it applies to."""
        self._warned.setdefault(warning, []).append(name)

    @property
    def warnings(self) -> list[str]:
        kinds = [f"{warning}: {some_of(names)}." for warning, names in self._warned.items()]
        return kinds + self.remarks

    def add_column(self, name: str) -> int:
        j = self.columns[name] = len(self.columns)
        if j >= self.limits.max_variables or len(name) > self.limits.max_name_length:
            self.enforce("max_variables", j + 1, "variables")
            self.enforce("max_name_length", len(name), "characters in a name")
        return j

    def column(self, name: str) -> int:
        return self.columns[name] if name in self.columns else self.add_column(name)

    def positions(self, names: list[str]) -> list[int]:
        """Of many columns, which are added where they are new."""
        columns, limits = self.columns, self.limits
        if new := list(dict.fromkeys(filterfalse(columns.__contains__, names))):
            fits = len(columns) + len(new) <= limits.max_variables
            if not fits or max(map(len, new)) > limits.max_name_length:
                return list(map(self.column, names))
            columns.update(zip(new, range(len(columns), len(columns) + len(new)), strict=True))
        return list(map(columns.__getitem__, names))

    def declared_column(self, name: str) -> int:
        """For a name in a bound or a list, after the rows."""
        if name not in self.columns:
            self.warn("These variables are in no row and not in the objective", name)
        return self.column(name)

    def rename(self, new_name: Callable[[str], str]) -> None:
        if not "".join([*self.columns, *(row.name for row in self.rows)]).isascii():
            self.columns = {new_name(name): j for name, j in self.columns.items()}
            self.rows = [replace(row, name=new_name(row.name)) for row in self.rows]
            self._warned = {kind: [*map(new_name, each)] for kind, each in self._warned.items()}

    def check_row(self, name: str, count: int) -> None:
        if count > self.limits.max_rows or len(name) > self.limits.max_name_length:
            self.enforce("max_rows", count, "rows")
            self.enforce("max_name_length", len(name), "characters in a name")

    def extended(self, text: str, name: str) -> mpq:
        """A number that may be infinite, in which case it is ±`INFINITY`."""
        if not text[-1].isdigit() and (sign := infinity_sign(text)):
            return sign * INFINITY
        return self.clipped(self.numbers[text], name)

    def clipped(self, value: mpq, name: str) -> mpq:
        if abs(value) < INFINITE_TO_SOME:
            return value
        if abs(value) >= INFINITY:
            return INFINITY if value > 0 else -INFINITY
        self.warn("Limits from 1e20 to below 1e30, infinite to some readers, stay finite", name)
        return value

    def side(self, value: mpq, sign: int, name: str) -> Limit:
        """An extended number as a lower (`sign` -1) or an upper (`sign` 1) limit."""
        if abs(value) != INFINITY:
            return value
        if value * sign < 0:
            needs = "at least infinity" if sign < 0 else "at most minus infinity"
            self.reject(
                f"{quoted(name)} would have to be {needs}, since 1e30 and more stand for that.",
                "Check the sign, or use JSON, in which every number is finite.",
            )
        return None

    def limits_something(self, name: str, lower: Limit, upper: Limit) -> bool:
        if lower is None and upper is None:
            self.warn("Rows that limit nothing were left out", name)
        return lower is not None or upper is not None

    def add_row(self, name: str, terms: Terms, lower: Limit, upper: Limit) -> None:
        if self.limits_something(name, lower, upper):
            self.rows.append(Row(name, _without_zeros(terms), lower, upper))

    def add_labelled_rows(self, rows: LabelledRows, prefix: str) -> None:
        names = self._row_names(rows.labels, prefix)
        kept = list(map(self.limits_something, names, rows.lowers, rows.uppers))
        terms = map(_without_zeros, rows.terms)
        self.rows += compress(rows_of(names, terms, rows.lowers, rows.uppers), kept)

    def _row_names(self, labels: list[str | None], prefix: str) -> list[str]:
        """A row with no label, or with an earlier row's, is named by its number."""
        taken = set(labels)
        if len(taken - {None}) == len(labels):
            return list(filter(None, labels))
        names: dict[str, None] = {}
        for number, label in enumerate(labels, 1):
            name = label
            if name is None or name in names:
                name = f"{label[:_LONGEST_STEM]}_{number}" if label else f"{prefix}{number}"
                while name in taken:
                    name += "_"
                taken.add(name)
                if label:
                    self.warn("Rows that repeat a name all hold, and were given their number", name)
            names[name] = None
        return list(names)

    def require_order(self, lower: Limit, upper: Limit, name: str) -> None:
        if lower is not None and upper is not None and lower > upper:
            message = f"The low side of row {quoted(name)} exceeds its high side."
            self.reject(message, "Write low <= … <= high.")

    def warn_of_crossed_bounds(self, mend: str) -> None:
        names = list(self.columns)
        for j in self.below_zero():
            self.warn(
                "A negative upper bound leaves the lower bound at 0, so that they cross "
                f"(write {mend} to free it)",
                names[j],
            )

    def below_zero(self) -> list[int]:
        """The variables with a negative upper bound, and no lower bound given."""
        if min(filter(None, self.upper.values()), default=ZERO) >= 0:
            return []
        return sorted(j for j in self.upper.keys() - self.lower if (self.upper[j] or ZERO) < 0)

    def add_curvature(self, i: int, j: int, value: mpq) -> None:
        terms = self.quadratic.setdefault(i, {})
        terms[j] = terms[j] + value if j in terms else value

    def model(self) -> Model:
        every = range(len(self.columns))
        variables = variables_of(
            self.columns,
            map(self.lower.get, every, repeat(ZERO)) if self.lower else repeat(ZERO),
            map(self.upper.get, every) if self.upper else repeat(None),
            map(self.integer.__contains__, every) if self.integer else repeat(False),
        )
        quadratic = {
            i: kept for i, terms in self.quadratic.items() if (kept := _without_zeros(terms))
        }
        cost = None if self.cost is None and not quadratic else _without_zeros(self.cost or {})
        model = Model(variables, self.rows, cost, self.maximize, self.offset, quadratic)
        return model.with_arrays(self.arrays)


def _without_zeros(terms: Terms) -> Terms:
    return terms if all(terms.values()) else {j: value for j, value in terms.items() if value}
