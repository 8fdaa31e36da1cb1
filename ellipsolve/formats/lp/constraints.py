"""The rows of an LP file."""

import re

from gmpy2 import mpq

from ellipsolve.formats.draft import INFINITY, LabelledRows, is_worth_numpy
from ellipsolve.formats.lp.expressions import Expressions, Sum
from ellipsolve.formats.lp.patterns import LIMIT, NUMBER, RELATION, signed
from ellipsolve.formats.lp.scanner import Scanner
from ellipsolve.model import Limit, Terms

_PLAIN_ROW = re.compile(rf"\s*+([^<>=:]++)(<=|>=|=)\s*+([+-]?+{NUMBER})[ \t]*+\n")
_RELATION = re.compile(rf"\s*+{RELATION}")
_LIMIT = re.compile(rf"\s*+{LIMIT}")
# A number and a relation with something more than one number after them.
_LEADING_LIMIT = re.compile(rf"{LIMIT}\s*+{RELATION}(?!\s*+{LIMIT}[ \t]*+(?:\n|$))")
_INDICATOR = re.compile(r"\s*+<?->")
_LINE_END_OR_ROW = re.compile(r"[^\S\n]*+(?:\n|$)|[ \t]++[^\n<>=+\-][^\n<>=]{0,2000}+[<>=]")
_NEXT_HEADER = re.compile(r"\n(?i:bounds|generals?|gen|binary|binaries|bin|end)[ \t]*+(?:\n|\Z)")
_MIRRORED = {"<": ">", ">": "<", "=": "="}
_ROW_FIX = "Write a row as name: 2 x + 3 y <= 4, with every variable on the left."


def direction(relation: str) -> str:
    """`<`, `>` or `=`, for any spelling. LP files have no strict relations."""
    return relation.strip("=") or "="


def mirrored(relation: str) -> str:
    return _MIRRORED[direction(relation)]


class Constraints:
    def __init__(self, scanner: Scanner, expressions: Expressions) -> None:
        self._scanner, self._expressions, self._draft = scanner, expressions, scanner.draft
        self._rows = LabelledRows([], [], [], [])
        self._nonzeros = 0
        self._has_tried_bulk = False

    def read(self) -> None:
        scanner, draft = self._scanner, self._draft
        self._read_in_bulk()
        while not scanner.at_section_end():
            label = scanner.take_label()
            name = label or f"r{len(self._rows.labels) + 1}"
            draft.check_row(name, len(self._rows.labels) + 1)
            terms, lower, upper = self._plain_row(name) or self._any_row(name)
            self._rows.append(label, terms, lower, upper)
            self._nonzeros += len(terms)
            draft.enforce("max_nonzeros", self._nonzeros, "non-zeros")

    def _read_in_bulk(self) -> None:
        """Up to the next line that holds a keyword alone. Of repeated sections, only the first."""
        scanner, is_first = self._scanner, not self._has_tried_bulk
        self._has_tried_bulk = True
        end = _NEXT_HEADER.search(scanner.text, scanner.position) if is_first else None
        if end is None or not is_worth_numpy(end.start() - scanner.position):
            return
        from ellipsolve.formats.lp.bulk import rows_in_bulk

        if rows := rows_in_bulk(scanner.text[scanner.position : end.start()], self._draft):
            self._rows, self._nonzeros = rows, sum(map(len, rows.terms))
            scanner.position = end.start()

    def finish(self) -> None:
        self._draft.add_labelled_rows(self._rows, "r")

    def _plain_row(self, name: str) -> tuple[Terms, Limit, Limit] | None:
        """The usual row, read in one go. Anything else, mistakes too, is left to `_any_row`."""
        scanner = self._scanner
        match = _PLAIN_ROW.match(scanner.text, scanner.position)
        terms = self._expressions.plain_terms(match[1]) if match else None
        if not match or terms is None:
            return None
        scanner.position = match.end() - 1
        relation, value = match[2], self._draft.extended(match[3].removeprefix("+"), name)
        lower = None if relation == "<=" else self._draft.side(value, -1, name)
        return terms, lower, None if relation == ">=" else self._draft.side(value, 1, name)

    def _any_row(self, name: str) -> tuple[Terms, Limit, Limit]:
        scanner, draft = self._scanner, self._draft
        limits: dict[str, mpq] = {}
        scanner.skip_space()
        if leading := scanner.take(_LEADING_LIMIT):
            limits[mirrored(leading[2])] = self._limit(leading[1], leading[2], name)
        total = self._expressions.read_sum()
        if relation := scanner.take(_RELATION):
            limit = scanner.take(_LIMIT)
            if limit is None:
                scanner.expected("a number", _ROW_FIX)
            if limits and {*limits, direction(relation[1])} != {"<", ">"}:
                draft.fail("The two relations do not make a range.", "Write low <= … <= high.")
            limits[direction(relation[1])] = self._limit(limit[1], relation[1], name)
        elif not limits:
            scanner.expected("a sign or a relation (<=, >= or =)", _ROW_FIX)
        if scanner.sees(_INDICATOR):
            draft.refuse("Indicator constraints")
        if not scanner.sees(_LINE_END_OR_ROW) and not scanner.keyword():
            scanner.expected("the end of the row", _ROW_FIX)
        return total.terms, *self._moved(total, *self._limits(limits, name), name)

    def _limit(self, text: str, relation: str, name: str) -> mpq:
        if relation in ("<", ">"):
            self._draft.warn("In LP files < and > mean <= and >=; strict rows need JSON", name)
        return self._draft.extended(signed(text), name)

    def _limits(self, limits: dict[str, mpq], name: str) -> tuple[Limit, Limit]:
        lower = limits.get("=", limits.get(">", -INFINITY))
        upper = limits.get("=", limits.get("<", INFINITY))
        return self._draft.side(lower, -1, name), self._draft.side(upper, 1, name)

    def _moved(self, total: Sum, lower: Limit, upper: Limit, name: str) -> tuple[Limit, Limit]:
        """The sides, once the constant has been taken over to them."""
        self._draft.require_order(lower, upper, name)
        if total.constant:
            self._draft.warn("A constant on the left, which some readers drop, was counted", name)
        return (
            None if lower is None else lower - total.constant,
            None if upper is None else upper - total.constant,
        )
