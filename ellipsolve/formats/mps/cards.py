"""The lines of an MPS file, cut into fields by blanks (free) or by position (fixed)."""

from collections.abc import Container, Iterator
from itertools import chain

_CHUNK = 2**18
_MOST_FIELDS = 8

SECTIONS_ALONE = frozenset(
    ("ROWS", "LAZYCONS", "USERCUTS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "QUADOBJ", "QMATRIX")
) | {"ENDATA", "SOS", "SETS", "INDICATORS", "GENCONS", "PWLOBJ"}
# These may carry a word on their own line.
SECTIONS_WITH_WORD = frozenset(
    ("NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "QSECTION", "QCMATRIX", "CSECTION")
)


class Cards:
    """`lines` is shared by all who read it, and whoever does keeps `number` up to date."""

    def __init__(self, text: str, *, fixed: bool) -> None:
        self.fixed = fixed
        self.lines = enumerate(chain.from_iterable(_chunks(text)), 1)
        self.number = 1
        # The fields of the header that ended the last section; empty at the end of the text.
        self.header: list[str] = []
        self.started = False
        self._margin = 0

    def section(self, names: Container[str] = ()) -> Iterator[list[str]]:
        """The fields of each record up to the next header."""
        self.header = []
        ordinary = self.started and not self.fixed and not self._margin
        for number, line in self.lines:
            self.number = number
            words = line.split(None, _MOST_FIELDS)
            if ordinary and len(words) > 1 and line[0] == " " and not ("$" in line or "*" in line):
                yield words
                continue
            fields = self.fields(line, names)
            if self.header:
                return
            if fields:
                yield fields

    def fields(self, line: str, names: Container[str] = ()) -> list[str]:
        """None for a comment or a header. `$` or `*` starts a comment unless it starts a name."""
        words = line.split(None, _MOST_FIELDS)
        if not words or line[0] == "*" or self._is_header(line, words):
            return []
        if self.fixed and self.started:
            words = _by_position(line[self._margin :]) or words
        if "$" in line or "*" in line:
            return _before_comment(words, names)
        return words

    def _is_header(self, line: str, words: list[str]) -> bool:
        keyword = words[0].upper()
        if keyword not in SECTIONS_ALONE and keyword not in SECTIONS_WITH_WORD:
            return False
        indent = len(line) - len(line.lstrip())
        alone = len(words) == 1 or (words[1][0] in "$*" and indent <= self._margin)
        # A column may be called NAME, and a free record may start at the margin.
        with_word = not self.started or (indent <= self._margin and len(words) in (2, 4))
        sequenced = len(words) == 2 and indent == 0 and len(line[:72].split()) == 1
        if not (alone or sequenced or (keyword in SECTIONS_WITH_WORD and with_word)):
            return False
        if keyword == "ROWS":
            self.started, self._margin = True, indent
        self.header = [keyword, *_before_comment(words, ())[1:]]
        return True


def _chunks(text: str) -> Iterator[list[str]]:
    start = 0
    while (end := text.find("\n", start + _CHUNK)) >= 0:
        yield text[start:end].split("\n")
        start = end + 1
    yield text[start:].removesuffix("\n").split("\n")


def _by_position(line: str) -> list[str]:
    """The fields that are not blank, or none if the line does not keep to the columns."""
    if (line[:1] + line[3:4] + line[12:14] + line[38:39] + line[71:72]).strip():
        return []
    fields = [line[1:3], line[4:12], line[14:22], line[22:39], line[39:47], line[47:72]]
    for position in (2, 4):
        if fields[position].startswith("$"):
            del fields[position:]
            break
    return [field for field in map(str.strip, fields) if field]


def _before_comment(words: list[str], names: Container[str]) -> list[str]:
    if words[0] in ("$", "*") and words[0] not in names:
        return []
    # After a one- or two-letter type comes the name of a new row or of a set of bounds.
    first = 2 if len(words[0]) <= 2 and words[1:2] != ["$"] else 1
    for position in range(first, len(words)):
        if words[position][0] in "$*" and words[position] not in names:
            return words[:position]
    return words
