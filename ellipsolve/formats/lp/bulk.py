"""Reads the rows of an LP file all at once, in NumPy, where blanks part all their words.

It gives what `Constraints` gives, and leaves to that every fault and every oddity.
"""

import re
from typing import Any

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from ellipsolve.formats.draft import INFINITE_TO_SOME, Draft, LabelledRows
from ellipsolve.formats.entries import (
    Entries,
    Indices,
    Unusual,
    by_rows,
    objects,
    require,
    terms_of,
)
from ellipsolve.formats.lp.patterns import NAME, NUMBER
from ellipsolve.formats.lp.scanner import KEYWORDS
from ellipsolve.formats.numbers import BadNumber
from ellipsolve.formats.words import Words
from ellipsolve.model import RowArrays
from ellipsolve.rational import ONE

# A word is a Label, a Variable, a Relation, a Sign, a Number or a number With a sign.
_KINDS = np.full(256, ord("V"), np.uint8)
_KINDS[list(b"<=>")], _KINDS[list(b"+-")], _KINDS[list(b"0123456789.")] = b"RWN"
_ROWS = re.compile(rb"(?:L?+(?:W|S?+N?+)V(?:(?:W|SN?+)V)*+R[NW])++")
_NAMES = re.compile(rf"(?:(?!(?i:inf))(?=[^: ]*+ ){NAME} )*+")
_NUMBERS = re.compile(rf"(?:[+-]?+{NUMBER} ++)*+")
# Or the first of a keyword's two words.
_KEYWORD = re.compile(rf" (?i:{'|'.join(KEYWORDS.values())}|subject|such|lazy|user) ")


def rows_in_bulk(text: str, draft: Draft) -> LabelledRows | None:
    """Changes the draft only if it reads them."""
    try:
        require(text.isascii())
        labels, arrays, lowers, uppers = _rows(text, draft)
    except (Unusual, BadNumber):
        return None
    # Only now that the words are gone, or both would be in memory at once.
    return LabelledRows(labels.tolist(), terms_of(arrays), lowers.tolist(), uppers.tolist())


def _rows(text: str, draft: Draft) -> tuple[NDArray[Any], RowArrays, NDArray[Any], NDArray[Any]]:
    """Their labels, terms, lower sides and upper sides."""
    limits = draft.limits
    words = Words(text, 3 * (limits.max_nonzeros + limits.max_rows))
    kinds = _kinds(words)
    require(_ROWS.fullmatch(kinds.tobytes()))
    relations, variables = ((kinds == ord(kind)).nonzero()[0] for kind in "RV")
    require(len(relations) <= limits.max_rows and len(variables) <= limits.max_nonzeros)
    require(words.lengths.max() <= limits.max_name_length)
    starts_line = np.zeros(len(kinds) + 1, bool)
    starts_line[words.firsts] = starts_line[-1] = True
    require(starts_line[relations + 2].all())

    numbers, firsts = words.numbered(variables)
    names = words.texts(variables[firsts])
    spaced = " ".join(["", *names, ""])
    require(_NAMES.fullmatch(spaced, 1))
    require(not _KEYWORD.search(spaced))
    require(len(draft.columns.keys() | names) <= limits.max_variables)

    rows = (kinds == ord("R")).cumsum(dtype=np.int32)
    coefficients = _coefficients(words, kinds, variables, draft)
    arrays = by_rows(Entries(rows[variables], numbers, *coefficients), len(relations))
    codes, pool = _numbers(words, relations + 1, draft)
    require(max(map(abs, pool)) < INFINITE_TO_SOME)
    lowers, uppers = objects(pool)[codes], objects(pool)[codes]
    at_most, at_least = words.are(relations, b"<="), words.are(relations, b">=")
    require((at_most | at_least | words.are(relations, b"=")).all())
    lowers[at_most] = uppers[at_least] = None
    labelled, labels = (kinds == ord("L")).nonzero()[0], np.empty(len(relations), object)
    joined = words.joined(labelled)
    require(joined.count(":") == len(labelled))
    labels[rows[labelled]] = objects(joined.replace(":", " ").split())
    arrays = arrays._replace(columns=np.array(draft.positions(names))[arrays.columns])
    return labels, arrays, lowers, uppers


def _kinds(words: Words) -> NDArray[np.uint8]:
    kinds = _KINDS.take(words.initials(slice(None)))
    kinds[(kinds == ord("W")) & (words.lengths == 1)] = ord("S")
    kinds[(words.finals() == ord(":")) & (words.lengths > 1)] = ord("L")
    return kinds


def _numbers(words: Words, chosen: Indices, draft: Draft) -> tuple[Indices, list[mpq]]:
    codes, firsts = words.numbered(chosen)
    joined = words.joined(chosen[firsts])
    require(_NUMBERS.fullmatch(joined))
    return codes, draft.numbers.pool(f" {joined}".replace(" +", " ")[1:], len(chosen))


def _coefficients(
    words: Words, kinds: NDArray[np.uint8], variables: Indices, draft: Draft
) -> tuple[Indices, list[mpq]]:
    """Each variable's place in a pool of values."""
    # Before the first word of a row stands the side of the row before, or of the last.
    before = kinds[variables - 1]
    has_number = ((before == ord("N")) | (before == ord("W"))) & (kinds[variables - 2] != ord("R"))
    codes = np.zeros(len(variables), np.intp)
    found, pool = _numbers(words, variables[has_number] - 1, draft)
    codes[has_number], pool = found + 1, [ONE, *pool]
    signs = variables - 1 - has_number
    negated = (kinds[signs] == ord("S")) & (words.initials(signs) == ord("-"))
    is_wanted = np.bincount(codes[negated], minlength=len(pool)) > 0
    codes[negated] = (len(pool) - 1 + is_wanted.cumsum())[codes[negated]]
    return codes, pool + (-objects(pool)[is_wanted]).tolist()
