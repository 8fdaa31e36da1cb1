"""A position in the text of an LP file."""

import re
from typing import NoReturn

from ellipsolve.errors import quoted
from ellipsolve.formats.draft import Draft
from ellipsolve.formats.lp.dialects import shown
from ellipsolve.limits import Limits

_SPACE = re.compile(r"\s*+")
_LONGEST_INDENT = 200
_ADVICE = {
    "(": "Multiply out the parentheses.",
    ";": "Remove the semicolon: only lp_solve's format has them, and it has no Subject To or End.",
    "%": "Write a percentage as a number: 0.5 for 50%.",
    "/": "Only numbers can be divided: write 1/3 x, with no blank in the fraction.",
}


class Cursor:
    def __init__(self, text: str, limits: Limits) -> None:
        self.text = text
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

    def at_end(self) -> bool:
        self.skip_space()
        return self.position == len(self.text)

    def indent(self, position: int) -> int | None:
        """Of the word there; None unless it is the first on its line."""
        before = self.text[max(position - _LONGEST_INDENT, 0) : position].rpartition("\n")[2]
        return None if before.strip() else len(before)

    def expected(self, what: str, fix: str) -> NoReturn:
        if self.at_end():
            self.draft.fail(f"The file ends where {what} should follow.", fix)
        found = self.text[self.position : self.position + 40].partition("\n")[0].strip()
        if re.fullmatch(r"\d,\d", self.text[max(self.position - 1, 0) : self.position + 2]):
            fix = "A number has a comma. Use a point for decimals and no separators: 1.5 or 1500."
        elif found.startswith(("//", "/*", "#")):
            fix = "In a CPLEX LP file a comment starts with \\, and in lp_solve's with //."
        elif found[0] != ";" or "semicolon" not in fix:
            fix = _ADVICE.get(found[0], fix)
        self.draft.fail(f"{quoted(shown(found))} stands where {what} should.", fix)
