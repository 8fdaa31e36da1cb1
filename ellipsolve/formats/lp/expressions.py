"""Sums of terms in an LP file."""

import re
from dataclasses import dataclass, field

from gmpy2 import mpq

from ellipsolve.formats.lp.patterns import NAME, NUMBER
from ellipsolve.formats.lp.scanner import Scanner
from ellipsolve.formats.numbers import BadNumber
from ellipsolve.model import Terms
from ellipsolve.rational import ONE, ZERO

_PLAIN_TERM = re.compile(rf"([+-]\s*+(?:{NUMBER})?+)\s*+({NAME})\s*+")
_SIGNS = re.compile(r"\s*+((?:[+-]\s*+)++)")
_NUMBER = re.compile(rf"\s*+({NUMBER})(?:\s*+\*(?!\*))?")
_NAME = re.compile(rf"\s*+({NAME})")
_NEW_LINE = re.compile(r"[^\S\n]*+\n")
_OPEN, _CLOSE = re.compile(r"\s*+\["), re.compile(r"\s*+\]")
_DIVISOR = re.compile(rf"\s*+/\s*+({NUMBER})")
_SQUARE = re.compile(r"\s*+(?:\^|\*\*)\s*+2(?![\d.])")
_TIMES = re.compile(r"\s*+\*")
_NONLINEAR = re.compile(r"\s*+[*^]")
# Beyond this, its pieces would take much memory before any limit could be applied.
_LONGEST_PLAIN_SUM = 4_000_000


@dataclass(slots=True)
class Sum:
    terms: Terms = field(default_factory=dict)
    constant: mpq = ZERO


def _as_numbers(coefficients: list[str]) -> list[str]:
    """From texts such as `- 2.5`, `+3` and a lone `+`, by operations on all of them at once."""
    joined = "".join(",".join(["", *coefficients, ""]).split())
    return joined.replace("+,", "1,").replace("-,", "-1,").replace(",+", ",").split(",")[1:-1]


class Expressions:
    def __init__(self, scanner: Scanner) -> None:
        self._scanner, self._draft = scanner, scanner.draft

    def plain_terms(self, text: str) -> Terms | None:
        """Read at once a sum that names each variable once and holds no more; otherwise None."""
        if len(text) > _LONGEST_PLAIN_SUM:
            return None
        parts = _PLAIN_TERM.split(text if text.startswith(("+", "-")) else "+" + text)
        if any(parts[::3]):
            return None
        names = parts[2::3]
        try:
            coefficients = self._draft.numbers.many(_as_numbers(parts[1::3]))
        except BadNumber:
            return None
        terms = dict(zip(self._draft.positions(names), coefficients, strict=True))
        return terms if len(terms) == len(names) else None

    def read_sum(self, *, objective: bool = False) -> Sum:
        """Read terms for as long as signs join them. An objective's squares go into the draft."""
        scanner, total, first = self._scanner, Sum(), True
        while (sign := self._sign()) or first:
            if scanner.take(_OPEN):
                if not objective:
                    self._draft.refuse("Quadratic constraints")
                self._read_squares(sign or ONE)
            else:
                self._read_term(total, sign)
            first = False
        return total

    def _sign(self) -> mpq | None:
        match = self._scanner.take(_SIGNS)
        if match is None:
            return None
        return -ONE if match[1].count("-") % 2 else ONE

    def _read_term(self, total: Sum, sign: mpq | None) -> None:
        scanner = self._scanner
        number = scanner.take(_NUMBER)
        value = (sign or ONE) * (self._draft.numbers[number[1]] if number else ONE)
        name = scanner.take(_NAME) if self._name_follows(bool(sign), bool(number)) else None
        if name:
            j = self._draft.column(name[1])
            total.terms[j] = total.terms.get(j, ZERO) + value
            if scanner.sees(_NONLINEAR):
                fix = "Put the coefficient first, and squares and products in [ … ] / 2."
                scanner.expected("a sign or a relation", fix)
        elif number and not number[0].endswith("*"):
            total.constant += value
        elif sign or number:
            scanner.expected("a term", "Write a number, a variable, or a number and a variable.")

    def _name_follows(self, signed: bool, numbered: bool) -> bool:
        """After a constant or an empty sum, the next word may start a section or a row."""
        scanner = self._scanner
        same_line = not scanner.sees(_NEW_LINE)
        keyword = scanner.keyword()
        if keyword and len(keyword[0].split()) > 1:
            return False
        if signed and not numbered:
            return True
        if (label := scanner.label()) and (label[1] or not (same_line and numbered)):
            return False
        if keyword is None:
            return True
        if scanner.section == "rows":
            return same_line
        if scanner.is_to_come("rows", keyword.end()):
            return same_line or not numbered
        return same_line and numbered and keyword.lastgroup != "rows"

    def _read_squares(self, outer_sign: mpq) -> None:
        scanner, draft = self._scanner, self._draft
        draft.quadratic_line = draft.quadratic_line or draft.line()
        products: list[tuple[int, int, mpq]] = []
        while not scanner.take(_CLOSE):
            sign = self._sign()
            if products and not sign:
                scanner.expected("a sign or ]", "Join the terms with + or -, and close with ] / 2.")
            number = scanner.take(_NUMBER)
            value = (sign or ONE) * (draft.numbers[number[1]] if number else ONE)
            i = self._factor()
            if scanner.take(_SQUARE):
                products.append((i, i, value))
            elif scanner.take(_TIMES):
                products.append((i, self._factor(), value))
            else:
                scanner.expected("^ 2 or *", "Inside [ ], write terms like 3 x ^ 2 and 2 x * y.")
            draft.enforce("max_nonzeros", len(products), "non-zeros")
        divisor = scanner.take(_DIVISOR)
        if divisor and draft.numbers[divisor[1]] != 2:
            draft.fail("Quadratic terms can only be divided by 2.", "Write [ … ] / 2.")
        if not divisor:
            draft.warn("Quadratic terms were taken as they stand, since they lack", "/ 2")
        # A term v·x·y is ½ (v·x·y + v·y·x).
        scale = outer_sign / 2 if divisor else outer_sign
        for i, j, value in products:
            draft.add_curvature(i, j, scale * value)
            draft.add_curvature(j, i, scale * value)

    def _factor(self) -> int:
        name = self._scanner.take(_NAME)
        if name is None:
            self._scanner.expected("a variable", "Inside [ ], write terms like 3 x ^ 2.")
        return self._draft.column(name[1])
