"""Reads lp_solve's own LP format: statements that end with semicolons."""

import re
from itertools import chain

from gmpy2 import mpq

from ellipsolve.errors import ParseError, quoted
from ellipsolve.formats.draft import INFINITY, Draft, LabelledRows
from ellipsolve.formats.lp.audit import audit
from ellipsolve.formats.lp.constraints import mirrored
from ellipsolve.formats.lp.cursor import Cursor
from ellipsolve.formats.lp.patterns import RELATION
from ellipsolve.formats.lp.sides import NAME, Ends, gathered, read_side
from ellipsolve.formats.lp.typography import respelled
from ellipsolve.formats.numbers import BadNumber
from ellipsolve.limits import Limits
from ellipsolve.model import Limit, Terms
from ellipsolve.rational import ONE, ZERO

_COMMENT = re.compile(r"/\*(?s:.*?)(\*/|\Z)|//[^\n]*+")
_FIRST_STATEMENT = re.compile(
    r"\s*+(?:/[*/]|(?i:m(?:in|ax)\w*+\s*+:)[^;<>=\\]*+;|[^;<>=\\]*+;[^;<>=]*+[<>=]"
    r"|(?:[^;<>=\\/]|/(?![*/]))*+/[*/])"
)
_CPLEX_SECTION = re.compile(r"(?i)\n[ \t]*+(?:subject to|such that|s\.?t\.?|end):?[ \t]*+(?:\n|\Z)")
_SENSE = re.compile(r"\s*+(min|max)(?:imi[sz]e|imum)?\s*+:", re.IGNORECASE)
_OBJECTIVE = re.compile(rf"{_SENSE.pattern}[^;<>=]*+;", re.IGNORECASE)
_DECLARATION = re.compile(
    r"\s*+(?:(?P<int>int(?:eger)?)|(?P<bin>bin(?:ary)?)|(?P<free>free)|(?P<sec>sec)|(?P<sin>sin)"
    r"|(?P<sos>sos\d*))(?:\s++(?![-+<>=:*])|(?=;))",
    re.IGNORECASE,
)
_UNSUPPORTED = {
    "sec": "Semi-continuous variables",
    "sin": "Semi-integer (semi-continuous) variables",
    "sos": "SOS constraints",
}
_SPACED_LABEL = re.compile(r"\s*+([^\s;]{1,1001}):(?=\s)")
_LABEL = re.compile(r"\s*+([^\s;:<>=]{1,1001}+)\s*+:")
_LISTED = re.compile(rf"[\s,]*+({NAME})")
_RELATION = re.compile(rf"\s*+{RELATION}")
_END = re.compile(r"\s*+;")
_ROW_FIX = "Write a row as name: 2 x + 3 y <= 4; and end every statement with a semicolon."


def is_lp_solve(text: str) -> bool:
    """It starts with a comment of C's or a statement, and lacks the sections of CPLEX's format."""
    if not _FIRST_STATEMENT.match(text):
        return False
    return not _CPLEX_SECTION.search(_COMMENT.sub("", text))


def read_lp_solve(text: str, limits: Limits) -> Draft:
    reader = _Reader(text, limits)
    try:
        reader.read()
    except BadNumber as bad:
        raise bad.error(ParseError, line=reader.draft.line()) from None
    return reader.draft


class _Reader(Cursor):
    def __init__(self, text: str, limits: Limits) -> None:
        super().__init__(text, limits)
        self.text = respelled(_COMMENT.sub(self._blank, text), by_program=False)
        self._rows = LabelledRows([], [], [], [])
        self._labelled: dict[str, int] = {}
        self._nonzeros = 0
        self._new_in_bounds: dict[str, int] = {}

    def _blank(self, comment: re.Match[str]) -> str:
        self.position = comment.start()
        if comment[1] == "":
            self.draft.fail("This comment never ends.", "Close it with */.")
        if comment[1] is None and ";" in comment[0] and "\n" not in self.text:
            self.draft.fail("A // comment hides statements.", "Put it on a line of its own.")
        self.position = 0
        return " " + "\n" * comment[0].count("\n")

    def read(self) -> None:
        self._objective()
        while not self.at_end():
            if declaration := self.take(_DECLARATION):
                self._declare(str(declaration.lastgroup))
            elif not self.sees(_END):
                self._constraint()
            self._end_statement()
        self._review_bounds()
        self.draft.add_labelled_rows(self._rows, "R")
        self.draft.warn_of_crossed_bounds("x >= -1e30;")
        audit(self.draft, self.text, by_program=False)

    def _review_bounds(self) -> None:
        draft = self.draft
        in_rows = set(chain.from_iterable(self._rows.terms)) if self._new_in_bounds else set()
        for name, position in self._new_in_bounds.items():
            if draft.columns[name] in in_rows:
                continue
            if name in self._labelled:
                self.position = position
                message = f"{quoted(name)} is a row, but stands here as a variable."
                draft.fail(message, "To give a row its other side, write name: >= 2;")
            draft.warn("These variables are in no row and not in the objective", name)

    def _end_statement(self) -> None:
        if not self.take(_END):
            self.expected("a sign, a relation or a semicolon", _ROW_FIX)

    def _objective(self) -> None:
        draft, sense = self.draft, self.take(_SENSE)
        side = read_side(self)
        if not sense and (side.names or not self.sees(_END)):
            draft.fail(
                "The objective has no sense, and versions of lp_solve differ on the default.",
                "Start it with min: or max:.",
            )
        if abs(side.constant) >= INFINITY:
            draft.reject("The objective's constant is infinite.", "Give one below 1e30.")
        self._end_statement()
        draft.cost, draft.offset = side.terms, side.constant
        draft.maximize = sense is not None and sense[1].lower() == "max"

    def _constraint(self) -> None:
        if self.sees(_OBJECTIVE):
            self.draft.refuse("Multiple objectives")
        # A variable's name may hold a colon.
        first = _LISTED.match(self.text, self.position)
        is_variable = first is not None and ":" in first[1] and first[1] in self.draft.columns
        match = self.take(_SPACED_LABEL) or (None if is_variable else self.take(_LABEL))
        label = match[1] if match else None
        name = label or f"R{len(self._rows.labels) + 1}"
        known = len(self.draft.columns)
        sides = [read_side(self)]
        relations: list[str] = []
        while len(relations) < 2 and (relation := self.take(_RELATION)):
            relations.append(relation[1])
            sides.append(read_side(self))
            if not sides[-1].written:
                self.expected("a number or a term", _ROW_FIX)
        if not relations:
            self.expected("a sign or a relation (<=, >= or =)", _ROW_FIX)
        if not self.sees(_END):
            self._end_statement()
        terms, ends = gathered(self.draft, sides, relations, name)
        lower, upper = ends.get(">"), ends.get("<")
        named = [each for side in sides for each in side.names]
        if not sides[0].written:
            self._extend(label, len(sides) == 2 and not terms, lower, upper)
        elif not label and len(named) == 1 and all(terms.values()):
            if len(self.draft.columns) > known:
                self._new_in_bounds[named[0]] = self.position
            self._bound(named[0], *terms.popitem(), ends)
        else:
            self._add_row(label, name, terms, lower, upper)

    def _add_row(
        self, label: str | None, name: str, terms: Terms, lower: Limit, upper: Limit
    ) -> None:
        self.draft.require_order(lower, upper, name)
        self.draft.check_row(name, len(self._rows.labels) + 1)
        self._nonzeros += len(terms)
        self.draft.enforce("max_nonzeros", self._nonzeros, "non-zeros")
        self._labelled[name] = len(self._rows.labels)
        self._rows.append(label, terms, lower, upper)

    def _extend(self, label: str | None, is_number: bool, lower: Limit, upper: Limit) -> None:
        """`name: >= 2;` gives an earlier row its other side."""
        if label is None or label not in self._labelled or not is_number:
            self.draft.fail("There is nothing before the relation.", _ROW_FIX)
        rows, i = self._rows, self._labelled[label]
        low, high = rows.lowers[i], rows.uppers[i]
        if (low is not None and lower is not None) or (high is not None and upper is not None):
            self.draft.fail(f"The row {quoted(label)} has that side already.", "Give it once.")
        low, high = lower if low is None else low, upper if high is None else high
        self.draft.require_order(low, high, label)
        rows.lowers[i], rows.uppers[i] = low, high

    def _bound(self, name: str, j: int, coefficient: mpq, ends: Ends) -> None:
        """A relation on one variable, with no label. Of several, the tightest holds."""
        draft = self.draft
        for relation, end in ends.items():
            relation = relation if coefficient > 0 else mirrored(relation)
            bounds, tighter = (draft.upper, min) if relation == "<" else (draft.lower, max)
            both = (bounds.get(j), None if end is None else end / coefficient)
            given = {each for each in both if each is not None}
            if len(given) > 1:
                draft.warn("Where a bound is given twice, the tighter one was used", name)
            bounds[j] = tighter(given, default=None)

    def _declare(self, kind: str) -> None:
        draft = self.draft
        if kind in _UNSUPPORTED and not self.sees(_END):
            draft.refuse(_UNSUPPORTED[kind])
        while listed := self.take(_LISTED):
            name = listed[1]
            j = draft.declared_column(name)
            if kind != "free":
                draft.integer.add(j)
            if kind != "int":
                bounds = (ZERO, ONE) if kind == "bin" else (None, None)
                if (draft.lower.get(j, bounds[0]), draft.upper.get(j, bounds[1])) != bounds:
                    draft.warn("As in lp_solve, bin and free replaced the bounds of", name)
                draft.lower[j], draft.upper[j] = bounds
