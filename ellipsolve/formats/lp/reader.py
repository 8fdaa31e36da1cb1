"""Reads an LP file section by section."""

import re

from ellipsolve.errors import ParseError
from ellipsolve.formats.draft import Draft
from ellipsolve.formats.lp.constraints import Constraints, direction, mirrored
from ellipsolve.formats.lp.expressions import Expressions, Sum
from ellipsolve.formats.lp.scanner import LABEL, LIMIT, NAME, RELATION, Scanner
from ellipsolve.formats.numbers import BadNumber
from ellipsolve.limits import Limits
from ellipsolve.rational import ONE, ZERO

_UNSUPPORTED = {
    "semi": "Semi-continuous variables",
    "sos": "SOS constraints",
    "general_constraints": "General constraints",
    "piecewise": "Piecewise-linear functions",
}
_TITLE = re.compile(r"\s*+problem\b(?:[ \t]*+\n)?[^\n]*+", re.IGNORECASE)
_COLON = re.compile(r"[ \t]*+:")
_MULTIPLE = re.compile(r"\s*+multi-objectives?\b", re.IGNORECASE)
_LABEL = re.compile(LABEL)
_PLAIN_OBJECTIVE = re.compile(
    r"\s*+((?:[^\n<>=:]++\n(?=[ +-]))*+[^\n<>=:]++)(?=\n(?i:subject to|st)\n)"
)
_BOUND = re.compile(
    rf"(?:{LIMIT}\s*+{RELATION}\s*+)?({NAME})"
    rf"(?:\s*+{RELATION}\s*+{LIMIT}(?![^\s])|\s++((?i:free))(?!\S))?"
)
_NAME = re.compile(NAME)
_LAST_WORD = re.compile(r"\S++\s*+\Z")


def read_lp(text: str, limits: Limits) -> Draft:
    scanner = Scanner(text, limits)
    try:
        _Reader(scanner).read()
    except BadNumber as bad:
        raise bad.error(ParseError, line=scanner.draft.line()) from None
    return scanner.draft


class _Reader:
    def __init__(self, scanner: Scanner) -> None:
        self._scanner, self._draft = scanner, scanner.draft
        self._expressions = Expressions(scanner)
        self._constraints = Constraints(scanner, self._expressions)
        self._binary: set[int] = set()

    def read(self) -> None:
        scanner = self._scanner
        # QSopt_ex starts with the problem's name.
        scanner.take(_TITLE)
        started = False
        while (section := scanner.take_keyword()) != "end":
            if section is None:
                self._fail_between_sections(started)
            else:
                self._section(section, started)
            started = True
        if not started:
            self._draft.fail("There is nothing before End.", "Start with Minimize or Maximize.")
        self._constraints.finish()
        self._settle_bounds()
        scanner.skip_space()
        if scanner.position < len(scanner.text):
            self._draft.warn("The text after End was passed over", scanner.text[scanner.position :])

    def _fail_between_sections(self, started: bool) -> None:
        scanner = self._scanner
        if scanner.at_section_end():
            fix = "Add that line, or if the file was cut short, send all of it."
            self._draft.fail("The file ends without End.", fix)
        if started:
            scanner.expected("a sign or Subject To", "Join terms with + or -; then start the rows.")
        scanner.expected("Minimize or Maximize", "Start with one of them; \\ starts a comment.")

    def _section(self, section: str, started: bool) -> None:
        scanner = self._scanner
        scanner.take(_COLON)
        if section in ("min", "max"):
            if started or scanner.sees(_MULTIPLE):
                self._draft.refuse("Multiple objectives")
            self._objective(maximize=section == "max")
        elif section == "rows":
            self._constraints.read()
        elif section == "bounds":
            while not scanner.at_section_end():
                self._bound()
        elif section in ("general", "binary"):
            self._integers(binary=section == "binary")
        elif not scanner.at_section_end():
            self._draft.refuse(_UNSUPPORTED[section])

    def _objective(self, *, maximize: bool) -> None:
        scanner, draft = self._scanner, self._draft
        start = scanner.position
        if scanner.at_section_end() or not scanner.take(_LABEL):
            scanner.position = start
        total = self._plain_objective() or self._expressions.read_sum(objective=True)
        draft.cost, draft.offset, draft.maximize = total.terms, total.constant, maximize

    def _plain_objective(self) -> Sum | None:
        scanner = self._scanner
        match = _PLAIN_OBJECTIVE.match(scanner.text, scanner.position)
        terms = self._expressions.plain_terms(match[1]) if match else None
        if not match or terms is None:
            return None
        scanner.position = match.end()
        return Sum(terms)

    def _bound(self) -> None:
        scanner, draft = self._scanner, self._draft
        match = _BOUND.match(scanner.text, scanner.position)
        if match is None or not (match[2] or match[4] or match[6]):
            fix = "Write x <= 4, 1 <= x <= 4, x = 2 or x free. Sums belong under Subject To."
            scanner.expected("a bound or a section", fix)
        left, before, name, after, right, free = match.groups()
        j = self._column(name)
        if free:
            draft.lower[j] = draft.upper[j] = None
        for relation, text in (
            (before and mirrored(before), left),
            (after and direction(after), right),
        ):
            if relation:
                value = draft.extended("".join(text.split()), name)
                if relation != "<":
                    draft.lower[j] = draft.side(value, -1, name)
                if relation != ">":
                    draft.upper[j] = draft.side(value, 1, name)
        scanner.position = match.end()

    def _integers(self, *, binary: bool) -> None:
        scanner, draft = self._scanner, self._draft
        while not scanner.at_section_end() or self._keyword_is_variable():
            name = scanner.take(_NAME)
            if name is None:
                scanner.expected("a variable or a section", "List the names, with blanks between.")
            j = self._column(name[0])
            draft.integer.add(j)
            if binary:
                self._binary.add(j)

    def _keyword_is_variable(self) -> bool:
        """In a list of names, a variable called `bin` or `gen` is told by its indent."""
        scanner = self._scanner
        name = _NAME.match(scanner.text, scanner.position)
        if name is None or name[0] not in self._draft.columns or scanner.sees(_LAST_WORD):
            return False
        return scanner.text[scanner.position - 1] != "\n"

    def _column(self, name: str) -> int:
        if name not in self._draft.columns:
            self._draft.warn("These variables are in no row and not in the objective", name)
        return self._expressions.columns[name]

    def _settle_bounds(self) -> None:
        draft, names = self._draft, list(self._draft.columns)
        for j in self._binary:
            lower, upper = draft.lower.get(j), draft.upper.get(j)
            draft.lower[j] = ZERO if lower is None else max(lower, ZERO)
            draft.upper[j] = ONE if upper is None else min(upper, ONE)
        for j, upper in draft.upper.items():
            if upper is not None and upper < 0 and j not in draft.lower:
                draft.warn(
                    "A negative upper bound leaves the lower bound at 0, so that they cross "
                    "(write -inf <= x <= high to free it)",
                    names[j],
                )
