"""The words of an LP file, and a position in it."""

import re
from typing import NoReturn

from ellipsolve.errors import quoted
from ellipsolve.formats.draft import Draft
from ellipsolve.limits import Limits

_DECIMAL = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][+-]?+[0-9]++)?+"
NUMBER = rf"{_DECIMAL}(?:/{_DECIMAL})?+"
_IN_NAME = r"[^\s+\-<>=:*^\[\]]"
# Brackets are part of a name when they follow it closely, as in x[1,2].
NAME = rf"(?![\d.,;/(]){_IN_NAME}++(?:\[[^\s\[\]<>=:]*+\]{_IN_NAME}*+)*+"
LABEL = r"([^\s:<>=]{1,1001}+)\s*+:(?!:)"
RELATION = r"(<=|=<|>=|=>|==?|<|>)"
# A number that may be infinite, with its sign.
LIMIT = rf"((?:[+-]\s*+)?(?:{NUMBER}|(?i:inf(?:inity)?)(?!{_IN_NAME})))"

_KEYWORDS = {
    "min": r"min(?:imi[sz]e|imum)?",
    "max": r"max(?:imi[sz]e|imum)?",
    "rows": r"(?:subject\s+to|such\s+that)(?:[ \t]*:)?"
    r"|s\.t\.?|st\.?|lazy\s+constraints|user\s+cuts",
    "bounds": r"bounds?",
    "general_constraints": r"general\s+constraints?|gencons",
    "general": r"gen(?:erals?)?|int(?:egers?)?",
    "binary": r"bin(?:ary|aries)?",
    "semi": r"semi(?:-continuous|s)?",
    "sos": r"sos",
    "piecewise": r"pwl(?:obj)?",
    "end": r"end",
}
_KEYWORD = re.compile(
    rf"\s*+(?:{'|'.join(f'(?P<{kind}>{words})' for kind, words in _KEYWORDS.items())})"
    rf"(?!{_IN_NAME})",
    re.IGNORECASE,
)
_USED_AS_NAME = re.compile(r"[ \t]*+[:<>=*^]")
_USED_AS_VARIABLE = re.compile(r"[ \t]*+(?:[+-]|free\b)", re.IGNORECASE)
_COMMENT = re.compile(r"\\[^\n]*+")
_SPACE = re.compile(r"\s*+")
_TYPOGRAPHY = {"≤": "<=", "≥": ">=", "−": "-", "–": "-", "∞": "inf"}


def is_keyword(word: str) -> bool:
    return _KEYWORD.fullmatch(word) is not None


class Scanner:
    def __init__(self, text: str, limits: Limits) -> None:
        if not text.isascii():
            for sign, plain in _TYPOGRAPHY.items():
                text = text.replace(sign, plain)
        self.text = _COMMENT.sub("", text) if "\\" in text else text
        self.position = 0
        self.draft = Draft(limits, self._line)

    def _line(self) -> int:
        return self.text.count("\n", 0, min(self.position, len(self.text.rstrip()))) + 1

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        match = pattern.match(self.text, self.position)
        if match:
            self.position = match.end()
        return match

    def sees(self, pattern: re.Pattern[str]) -> bool:
        return pattern.match(self.text, self.position) is not None

    def skip_space(self) -> None:
        self.take(_SPACE)

    def keyword(self) -> re.Match[str] | None:
        """The section that starts here, unless the word is plainly used as a name."""
        match = _KEYWORD.match(self.text, self.position)
        if match is None or _USED_AS_NAME.match(self.text, match.end()):
            return None
        known = match[0].strip() in self.draft.columns
        return None if known and _USED_AS_VARIABLE.match(self.text, match.end()) else match

    def take_keyword(self) -> str | None:
        match = _KEYWORD.match(self.text, self.position)
        if match is None:
            return None
        self.position = match.end()
        return match.lastgroup

    def at_section_end(self) -> bool:
        self.skip_space()
        return self.position == len(self.text) or self.keyword() is not None

    def expected(self, what: str, fix: str) -> NoReturn:
        self.skip_space()
        found = self.text[self.position : self.position + 40].partition("\n")[0].strip()
        if not found:
            self.draft.fail(f"The file ends where {what} should follow.", fix)
        before = self.text[max(self.position - 1, 0) : self.position + 2]
        if re.fullmatch(r"\d,\d", before):
            fix = "A number has a comma. Use a point for decimals and no separators: 1.5 or 1500."
        elif re.search(r";[ \t]*(\n|$)", self.text[: self.position + 200][-400:]):
            fix = (
                "This is read as CPLEX LP, not as lp_solve's format: statements take no semicolon."
            )
        elif found[0] == "(":
            fix = "Multiply out the parentheses."
        self.draft.fail(f"{quoted(found)} stands where {what} should.", fix)
