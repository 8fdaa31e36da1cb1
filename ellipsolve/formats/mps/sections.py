"""Cuts the words of an ordinary MPS file into sections of records."""

import re
from typing import NamedTuple

import numpy as np

from ellipsolve.formats.entries import Indices, require
from ellipsolve.formats.words import Words

_ORDER = re.compile("ROWS COLUMNS (RHS )?(RANGES )?(BOUNDS )?(QUADOBJ |QMATRIX )?ENDATA")
_MOST_SECTIONS = 7


class Records(NamedTuple):
    """Lines, each by its first word and its number of words."""

    firsts: Indices
    counts: Indices
    # Counted from the line that says ROWS.
    header_line: int = 0

    def pairs(self, skip: int) -> tuple[Indices, Indices]:
        """After `skip` words, each line has one or two pairs of a name and a value. Returns the
        names' words, and each pair's line."""
        has_two = self.counts == skip + 4
        require((has_two | (self.counts == skip + 2)).all())
        lines = np.arange(len(has_two))
        if not has_two.any():
            return self.firsts + skip, lines
        lines = lines.repeat(has_two + 1)
        names = self.firsts[lines] + skip
        names[1:] += 2 * (lines[1:] == lines[:-1])
        return names, lines


def sections_of(words: Words, *, has_marks: bool) -> dict[str, Records]:
    """Headers stand alone at the margin, and records are indented. `has_marks` is whether the
    text has a * or a $. Alone, those start a comment; a longer word is one unless it is a name,
    and then fails to be found among the names."""
    counts = words.counts
    lines = ((counts > 0) & (words.margins != ord("*"))).nonzero()[0]
    firsts, counts = words.firsts[lines], counts[lines]
    headers = (words.margins[lines] > ord(" ")).nonzero()[0]
    require(len(headers) <= _MOST_SECTIONS and (counts[headers] == 1).all())
    names = words.texts(firsts[headers])
    require(_ORDER.fullmatch(" ".join(names)) and headers[-1] == len(lines) - 1)
    if has_marks:
        initials = words.initials(slice(None))
        is_mark = ((initials == ord("*")) | (initials == ord("$"))) & (words.lengths == 1)
        marked = is_mark.nonzero()[0]
        require((words.margins[words.firsts.searchsorted(marked, "right") - 1] == ord("*")).all())
    bounds = headers.tolist()
    return {
        name: Records(firsts[start + 1 : end], counts[start + 1 : end], int(lines[start]))
        for name, start, end in zip(names, bounds, bounds[1:], strict=False)
    }
