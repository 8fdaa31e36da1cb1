"""Finds the sections and labels of a CPLEX LP file, whose variables may be called anything."""

import re
from functools import cached_property

from ellipsolve.errors import quoted
from ellipsolve.formats.lp.cursor import Cursor
from ellipsolve.formats.lp.dialects import with_odd_names_hidden, writer_of
from ellipsolve.formats.lp.patterns import (
    IN_NAME,
    LIMIT,
    NAME,
    NUMBER,
    RELATION,
    ROUND_GROUP,
    SQUARE_GROUP,
)
from ellipsolve.formats.lp.typography import respelled
from ellipsolve.limits import Limits

KEYWORDS = {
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
    rf"\s*+(?:{'|'.join(f'(?P<{kind}>{words})' for kind, words in KEYWORDS.items())})"
    rf"(?!{IN_NAME}|\[[^\s^*\[\]]*+[\[\]]|->)",
    re.IGNORECASE,
)
_USED_AS_NAME = re.compile(r"[ \t]*+[:<>=*^]")
_SIGN = re.compile(r"[ \t]*+[+-]")
_FREE = re.compile(r"[ \t]*+free\b", re.IGNORECASE)
_BOUND = re.compile(rf"\s*+{LIMIT}\s*+{RELATION}")
_HEADERS = {
    "rows": re.compile(r"(?i)\n[ \t]*+(?:subject\s+to\b|such\s+that\b|s\.?t\.?:?[ \t]*+(?=\n))"),
    "end": re.compile(r"(?i)\n[ \t]*+end[ \t]*+(?=\n)|\send\s*+\Z"),
}
_COMMENT = re.compile(r"\\[^\n]*+")
_LATEX = re.compile(
    r"\\(?:(?:cdot|times|div|[lg]eq?)(?![A-Za-z])|[dt]?frac[{\d]|sqrt\{|left[(|]|[,;%])"
)
_LABEL = re.compile(
    r"\s*+(?:(\S++)(?<=[^\s:]:)"
    rf"|((?:[^\s:<>=\[(]++|{SQUARE_GROUP}|{ROUND_GROUP}|[\[(]|(?<=-)>)++)\s*+:(?!:))"
)
_NAME = re.compile(NAME)
_TERM_WITH_COLON = re.compile(
    rf"(?:(?<![<>=])(?<![<>=] )[+-]|: )[ \t]*+(?:{NUMBER})?+[ \t]*+(?=[^\s:+\-]*+:\S)({NAME})"
)
_MINUTES = re.compile(r"(?<=\d:)0\d")


def is_keyword(word: str) -> bool:
    return _KEYWORD.fullmatch(word) is not None


class Scanner(Cursor):
    def __init__(self, text: str, limits: Limits) -> None:
        super().__init__(text, limits)
        self.writer = writer_of(text)
        self.section: str | None = None
        self._last_header: dict[str, int] = {}
        text = respelled(text, by_program=self.writer is not None)
        if self.writer in ("pulp", "highs"):
            text, unsure = with_odd_names_hidden(text)
            for word in unsure:
                self.draft.warn(
                    "A word such as 2x was read as 2 x if x is a variable, and as a name if not",
                    word,
                )
        self.text = _COMMENT.sub(self._dropped, text) if "\\" in text else text

    def _dropped(self, comment: re.Match[str]) -> str:
        text, start = comment.string, comment.start()
        if _LATEX.match(comment[0]) and text[text.rfind("\n", 0, start) + 1 : start].strip():
            self.text, self.position = text, start
            message = f"{quoted(comment[0])} looks like LaTeX, but a backslash starts a comment."
            self.draft.fail(message, "Write 2 x for 2 \\cdot x, 1/2 for a fraction, and <= or >=.")
        return ""

    def keyword(self) -> re.Match[str] | None:
        """The section that starts here, unless the word is plainly used as a name."""
        match = _KEYWORD.match(self.text, self.position)
        if match is None or _USED_AS_NAME.match(self.text, match.end()):
            return None
        known = match[0].strip() in self.draft.columns
        if _SIGN.match(self.text, match.end()):
            return match if not known and self._may_precede_sign(match) else None
        return None if known and _FREE.match(self.text, match.end()) else match

    def _may_precede_sign(self, keyword: re.Match[str]) -> bool:
        if len(keyword[0].split()) > 1:
            return True
        match keyword.lastgroup:
            case "rows":
                return self.section != "rows" and not self.is_to_come("rows", keyword.end())
            case "bounds":
                return _BOUND.match(self.text, keyword.end()) is not None
            case "end":
                return not self.is_to_come("end", keyword.end())
        return False

    def is_to_come(self, kind: str, position: int) -> bool:
        """Whether a later line starts the rows, or ends the file."""
        if kind not in self._last_header:
            starts = (header.start() for header in _HEADERS[kind].finditer(self.text))
            self._last_header[kind] = max(starts, default=-1)
        return self._last_header[kind] >= position

    def take_keyword(self) -> str | None:
        match = self.take(_KEYWORD)
        self.section = match.lastgroup if match else None
        return self.section

    def at_section_end(self) -> bool:
        return self.at_end() or self.keyword() is not None

    def label(self) -> re.Match[str] | None:
        """With no blank after its colon, it may be the start of a name such as shift_08:00."""
        match = _LABEL.match(self.text, self.position)
        if match is None or match[1]:
            return match
        name = _NAME.match(self.text, match.start(2))
        if name is None or name.end() <= match.end():
            return match
        is_name = name[0] in self.draft.columns or name[0] in self._terms_with_colons
        return None if is_name or _MINUTES.match(self.text, match.end()) else match

    def take_label(self) -> str | None:
        match = self.label()
        if match is None:
            return None
        self.position = match.end()
        return match[2] or match[1][:-1]

    @cached_property
    def _terms_with_colons(self) -> set[str]:
        return set(_TERM_WITH_COLON.findall(self.text))
