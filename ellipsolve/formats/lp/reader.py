"""Reads an LP file section by section."""

import re
from typing import NoReturn

from ellipsolve.errors import ParseError
from ellipsolve.formats.draft import Draft
from ellipsolve.formats.lp.audit import audit
from ellipsolve.formats.lp.constraints import Constraints, direction, mirrored
from ellipsolve.formats.lp.dialects import constant_in_comment, shown
from ellipsolve.formats.lp.expressions import Expressions, Sum
from ellipsolve.formats.lp.lists import listed_names
from ellipsolve.formats.lp.lpsolve import is_lp_solve, read_lp_solve
from ellipsolve.formats.lp.patterns import LIMIT, NAME, RELATION, signed
from ellipsolve.formats.lp.scanner import Scanner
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
_PLAIN_OBJECTIVE = re.compile(
    r"\s*+((?:[^\n<>=:]++\n(?=[ +-]))*+[^\n<>=:]++)(?=\n(?i:subject to|st)\n)"
)
_BOUND = re.compile(
    rf"(?:{LIMIT}\s*+{RELATION}\s*+)?({NAME})"
    rf"(?:\s*+{RELATION}\s*+{LIMIT}(?![^\s])"
    r"|\s++((?i:free))(?!\S|[ \t]*+(?:[<>=]|(?i:free)\s*\n)))?"
)
_SMALL = r"-?+[0-9]{1,19}+(?:\.[0-9]*+)?+"
_PLAIN_BOUND = re.compile(
    rf"\s*+(?:({_SMALL}|-[iI]nf) <= )?+(\S++)(?: ([<>]?=) ({_SMALL}))?+"
    r"(?=\n\s*+[\w.-])(?!\s*+(?i:free))"
)


def read_lp(text: str, limits: Limits) -> Draft:
    if is_lp_solve(text):
        return read_lp_solve(text, limits)
    scanner = Scanner(text, limits)
    try:
        _Reader(scanner).read()
        if constant := constant_in_comment(text):
            scanner.draft.offset += scanner.draft.numbers[constant]
            scanner.draft.warn("GLPK's comment gave the objective its constant", constant)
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
        while True:
            scanner.skip_space()
            header = scanner.position
            if (section := scanner.take_keyword()) == "end":
                break
            if section is None:
                self._fail_between_sections(started)
            self._section(section, header, started)
            started = True
        if not started:
            self._draft.fail("There is nothing before End.", "Start with Minimize or Maximize.")
        self._constraints.finish()
        self._settle_bounds()
        if scanner.writer:
            self._draft.rename(shown)
        audit(self._draft, shown(scanner.text), by_program=scanner.writer is not None)
        if not scanner.at_end():
            self._draft.warn("The text after End was passed over", scanner.text[scanner.position :])

    def _fail_between_sections(self, started: bool) -> NoReturn:
        scanner = self._scanner
        if scanner.at_section_end():
            fix = "Add that line, or if the file was cut short, send all of it."
            self._draft.fail("The file ends without End.", fix)
        if started:
            scanner.expected("a sign or Subject To", "Join terms with + or -; then start the rows.")
        scanner.expected("Minimize or Maximize", "Start with one of them; \\ starts a comment.")

    def _section(self, section: str, header: int, started: bool) -> None:
        scanner = self._scanner
        scanner.take(_COLON)
        if section in ("min", "max"):
            if started or scanner.sees(_MULTIPLE):
                self._draft.refuse("Multiple objectives")
            self._objective(maximize=section == "max")
        elif section == "rows":
            self._constraints.read()
        elif section == "bounds":
            self._plain_bounds()
            while not scanner.at_section_end():
                self._bound()
                self._plain_bounds()
        elif section in ("general", "binary"):
            self._integers(section, header)
        elif not scanner.at_section_end():
            self._draft.refuse(_UNSUPPORTED[section])

    def _objective(self, *, maximize: bool) -> None:
        scanner, draft = self._scanner, self._draft
        if not scanner.at_section_end():
            scanner.take_label()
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

    def _plain_bounds(self) -> None:
        """The usual lines, each read in one go. Any other is left to `_bound`."""
        scanner, draft = self._scanner, self._draft
        columns, numbers, match = draft.columns, draft.numbers, _PLAIN_BOUND.match
        while (line := match(scanner.text, scanner.position)) and line[2] in columns:
            low, name, relation, side = line.groups()
            if not (low or relation):
                return
            j, scanner.position = columns[name], line.end()
            if low:
                draft.lower[j] = None if low[-1] == "f" else numbers[low]
            if relation and relation != "<=":
                draft.lower[j] = numbers[side]
            if relation and relation != ">=":
                draft.upper[j] = numbers[side]

    def _bound(self) -> None:
        scanner, draft = self._scanner, self._draft
        match = _BOUND.match(scanner.text, scanner.position)
        if match is None or not (match[2] or match[4] or match[6]):
            fix = "Write x <= 4, 1 <= x <= 4, x = 2 or x free. Sums belong under Subject To."
            scanner.expected("a bound or a section", fix)
        left, before, name, after, right, free = match.groups()
        j = draft.declared_column(name)
        if free:
            draft.lower[j] = draft.upper[j] = None
        for relation, text in (
            (before and mirrored(before), left),
            (after and direction(after), right),
        ):
            if relation:
                value = draft.extended(signed(text), name)
                if relation != "<":
                    draft.lower[j] = draft.side(value, -1, name)
                if relation != ">":
                    draft.upper[j] = draft.side(value, 1, name)
        scanner.position = match.end()

    def _integers(self, section: str, header: int) -> None:
        for name in listed_names(self._scanner, section, header):
            j = self._draft.declared_column(name)
            self._draft.integer.add(j)
            if section == "binary":
                self._binary.add(j)

    def _settle_bounds(self) -> None:
        draft = self._draft
        for j in self._binary:
            lower, upper = draft.lower.get(j), draft.upper.get(j)
            draft.lower[j] = ZERO if lower is None else max(lower, ZERO)
            draft.upper[j] = ONE if upper is None else min(upper, ONE)
        draft.warn_of_crossed_bounds("-inf <= x <= high")
