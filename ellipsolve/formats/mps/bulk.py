"""Reads an ordinary MPS file a section at a time, in NumPy, at several times the speed.

It gives what the reader that goes line by line gives, and leaves to that one every file with a
fault, and every file that is out of the ordinary.
"""

import re
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from ellipsolve.errors import InputError
from ellipsolve.formats.draft import INFINITE_TO_SOME, Draft
from ellipsolve.formats.entries import (
    Entries,
    Indices,
    Unusual,
    by_rows,
    objects,
    require,
    terms_of,
)
from ellipsolve.formats.mps.bounds import (
    SETS_INTEGER,
    SETS_LOWER,
    SETS_UPPER,
    WITH_VALUE,
    apply_bound,
    apply_conventions,
)
from ellipsolve.formats.mps.comments import settle_objective
from ellipsolve.formats.mps.matrix import row_limits
from ellipsolve.formats.mps.sections import Records, sections_of
from ellipsolve.formats.numbers import BadNumber
from ellipsolve.formats.words import Words
from ellipsolve.limits import Limits
from ellipsolve.model import Limit, rows_of
from ellipsolve.rational import ONE, ZERO

_HEAD = re.compile(
    r"(?:(?:\*[^\n]*+|[ \t]*+|NAME(?:[ \t][^\n]*+)?"
    r"|OBJSENSE[ \t\n]++(?P<sense>MAX|MIN)(?:IMI[SZ]E)?[ \t]*+)\n){0,1000}+(?=ROWS[ \t]*+\n)"
)
_OTHER_BLANK = re.compile(r"[^\S \t\n]|[\x7f-\x9f]")
_INFINITY = re.compile(r"(?i)(?<![^\s+-])inf(?:inity)?(?!\S)")
_BOUND_KINDS = sorted(SETS_LOWER | SETS_UPPER)
_HAS_VALUE, _SETS_LOWER, _SETS_UPPER, _SETS_INTEGER = (
    np.array([kind in kinds for kind in _BOUND_KINDS])
    for kinds in (WITH_VALUE, SETS_LOWER, SETS_UPPER, SETS_INTEGER)
)


def read_in_bulk(text: str, limits: Limits) -> Draft | None:
    head = _HEAD.match(text)
    if head is None or (not text.isascii() and _OTHER_BLANK.search(text)):
        return None
    try:
        reader = _Reader(text, head.end(), limits)
        objective = reader.read()
    except (Unusual, InputError, BadNumber):
        return None
    settle_objective(
        reader.draft, text, None if head["sense"] is None else head["sense"] == "MAX", objective
    )
    return reader.draft


class _Vector(NamedTuple):
    """RHS or RANGES."""

    rows: Indices
    values: NDArray[Any]
    # The rows whose values may stand for infinity.
    large: Indices


class _Kept(NamedTuple):
    """The rows that limit something, and each declared row's place among them."""

    names: list[str]
    lowers: list[Limit]
    uppers: list[Limit]
    places: Indices


class _Reader:
    def __init__(self, text: str, start: int, limits: Limits) -> None:
        self.draft = Draft(limits, lambda: 1)
        most_words = 3 * limits.max_nonzeros + 5 * (limits.max_rows + limits.max_variables)
        self._words = words = Words(text[start:], most_words)
        has_marks = text.find("$", start) > 0 or text.find("*", start) > 0
        self._sections = sections_of(words, has_marks=has_marks)
        self._first_line = text.count("\n", 0, start) + 1
        declared = self._sections["ROWS"]
        require((declared.counts == 2).all() and (words.lengths[declared.firsts] == 1).all())
        self._rows, self._kinds = declared.firsts + 1, words.initials(declared.firsts)
        self._row_names = self._names(self._rows, limits.max_rows)
        kinds = self._kinds.tobytes()
        require(not kinds.translate(None, b"NLGE") and b"N" in kinds)
        require(not words.are(self._rows, b"'MARKER'").any())
        self._objective = kinds.index(b"N")
        self._columns = self._rows[:0]

    def read(self) -> str:
        """Returns the objective's name."""
        entries, marked = self._entries(self._sections["COLUMNS"])
        sides, ranges = self._vector("RHS"), self._vector("RANGES")
        if bounds := self._sections.get("BOUNDS"):
            self._bounds(bounds)
        require(len(entries.rows) + self._quadratic() <= self.draft.limits.max_nonzeros)
        # Each form of the matrix goes before the next is made, which halves the peak of memory.
        del self._words, self._sections, bounds
        names, lowers, uppers, places = self._kept_rows(sides, ranges)
        self.draft.arrays = by_rows(entries._replace(rows=places[entries.rows]), len(names) + 1)
        del entries
        *terms, self.draft.cost = terms_of(self.draft.arrays)
        self.draft.rows = rows_of(names, terms, lowers, uppers)
        apply_conventions(self.draft, marked)
        return self._row_names[self._objective]

    def _names(self, words: Indices, most: int) -> list[str]:
        longest = self._words.lengths[words].max(initial=0)
        require(len(words) <= most and longest <= self.draft.limits.max_name_length)
        return self._words.texts(words)

    def _numbers(self, words: Indices, *, extended: bool = False) -> tuple[Indices, list[mpq]]:
        """Each word's place in a pool of values."""
        require(len(words) <= self.draft.limits.max_nonzeros)
        codes, firsts = self._words.numbered(words)
        joined = self._words.joined(words[firsts])
        if extended and ("n" in joined or "N" in joined):
            joined = _INFINITY.sub("1e30", joined)
        return codes, self.draft.numbers.pool(joined, uses=len(words))

    def _limits(self, words: Indices) -> tuple[NDArray[Any], NDArray[np.bool_]]:
        """The values, and which of them are so large that they may stand for infinity."""
        codes, pool = self._numbers(words, extended=True)
        values = objects(pool)
        if max(pool, default=0) < INFINITE_TO_SOME and min(pool, default=0) > -INFINITE_TO_SOME:
            return values[codes], np.zeros(len(codes), bool)
        return values[codes], (abs(values) >= INFINITE_TO_SOME)[codes]

    def _entries(self, records: Records) -> tuple[Entries, set[int]]:
        """Also returns the columns that start between integer markers."""
        words, draft = self._words, self.draft
        require((records.counts >= 3).all())
        is_marker, is_marked = words.are(records.firsts + 1, b"'MARKER'"), None
        if is_marker.any():
            kinds = records.firsts[is_marker] + 2
            opens = words.are(kinds, b"'INTORG'")
            require((opens | words.are(kinds, b"'INTEND'")).all())
            require((records.counts[is_marker] == 3).all())
            is_marked = np.append(False, opens)[is_marker.cumsum()[~is_marker]]
            records = Records(records.firsts[~is_marker], records.counts[~is_marker])
        columns, first_lines = words.numbered(records.firsts)
        self._columns = records.firsts[first_lines]
        names = self._names(self._columns, draft.limits.max_variables)
        draft.columns = dict(zip(names, range(len(names)), strict=True))
        rows, lines = records.pairs(1)
        entries = Entries(words.places(rows, self._rows), columns[lines], *self._numbers(rows + 1))
        marked = [] if is_marked is None else is_marked[first_lines].nonzero()[0].tolist()
        return entries, set(marked)

    def _require_one_set(self, names: Indices) -> None:
        require(len(self._words.numbered(names)[1]) <= 1)

    def _vector(self, section: str) -> _Vector:
        records = self._sections.get(section)
        if records is None or not len(records.firsts):
            return _Vector(self._rows[:0], objects([]), self._rows[:0])
        skip = int(records.counts[0]) % 2
        if skip:
            self._require_one_set(records.firsts)
        names, _ = records.pairs(skip)
        rows = self._words.places(names, self._rows)
        values, is_large = self._limits(names + 1)
        require(np.bincount(rows).max() == 1 and (self._kinds[rows[is_large]] != ord("N")).all())
        for at in is_large.nonzero()[0].tolist():
            values[at] = self.draft.clipped(values[at], self._row_names[rows[at]])
        return _Vector(rows, values, rows[is_large])

    def _bounds(self, records: Records) -> None:
        words, draft, (firsts, counts, _) = self._words, self.draft, records
        codes, spellings = words.numbered(firsts)
        spelled = words.texts(firsts[spellings])
        require(set(spelled) <= set(_BOUND_KINDS))
        kinds = np.array([*map(_BOUND_KINDS.index, spelled)], np.intp)[codes]
        has_value = _HAS_VALUE[kinds]
        named = int((counts == 4).any() or (counts - has_value == 3).any())
        # Some writers add a value that means nothing.
        require(((counts == 2 + named + has_value) | (counts == 4)).all())
        if named:
            self._require_one_set(firsts + 1)
        columns = words.places(firsts + 1 + named, self._columns)
        values, is_large = np.empty(len(kinds), object), np.zeros(len(kinds), bool)
        valued = (counts == 3 + named).nonzero()[0]
        values[valued], is_large[valued] = self._limits(firsts[valued] + 2 + named)
        require(not (is_large & ~has_value).any())
        values[~has_value] = None
        for bounds, sets, binary in (
            (draft.lower, _SETS_LOWER, ZERO),
            (draft.upper, _SETS_UPPER, ONE),
        ):
            values[kinds == _BOUND_KINDS.index("BV")] = objects([binary])
            chosen = sets[kinds]
            require(np.bincount(columns[chosen]).max(initial=0) <= 1)
            chosen &= ~is_large
            bounds.update(zip(columns[chosen].tolist(), values[chosen].tolist(), strict=True))
        draft.integer.update(columns[_SETS_INTEGER[kinds]].tolist())
        if is_large.any():
            names = list(draft.columns)
            for at, j in zip(is_large.nonzero()[0], columns[is_large].tolist(), strict=True):
                value = draft.clipped(values[at], names[j])
                apply_bound(draft, _BOUND_KINDS[kinds[at]], names[j], j, value)

    def _kept_rows(self, rhs: _Vector, ranges: _Vector) -> _Kept:
        draft, kinds, names = self.draft, self._kinds, self._row_names
        sides, widths = objects([ZERO]).repeat(len(names)), np.empty(len(names), object)
        sides[rhs.rows], widths[ranges.rows] = rhs.values, ranges.values
        lowers, uppers = sides.copy(), sides.copy()
        lowers[kinds == ord("L")] = uppers[kinds == ord("G")] = None
        is_kept = kinds != ord("N")
        is_special = ~is_kept
        is_special[rhs.large] = is_special[ranges.rows] = True
        require(all(width is None for width in widths[rhs.large]))
        is_special[self._objective] = False
        for i in is_special.nonzero()[0].tolist():
            lowers[i], uppers[i] = row_limits(draft, names[i], chr(kinds[i]), sides[i], widths[i])
            is_kept[i] = draft.limits_something(names[i], lowers[i], uppers[i])
        # The objective goes after the rows, and those that are left out go after it.
        count = int(is_kept.sum())
        places = np.where(is_kept, is_kept.cumsum() - 1, count + np.arange(1, len(names) + 1))
        places[self._objective] = count
        draft.offset = -sides[self._objective]
        kept_names = list(compress(names, is_kept.tolist()))
        return _Kept(kept_names, lowers[is_kept].tolist(), uppers[is_kept].tolist(), places)

    def _quadratic(self) -> int:
        """Returns how many entries Q has. QMATRIX lists both triangles, and QUADOBJ one."""
        records = self._sections.get("QUADOBJ") or self._sections.get("QMATRIX")
        if records is None:
            return 0
        seconds, lines = records.pairs(1)
        both = np.stack((records.firsts[lines], seconds), axis=1)
        places = self._words.places(both.ravel(), self._columns).reshape(-1, 2)
        codes, pool = self._numbers(seconds + 1)
        listed = np.ones(places.shape, bool)
        listed[:, 1] = (places[:, 0] != places[:, 1]) & ("QUADOBJ" in self._sections)
        entries = Entries(
            places[listed], places[:, ::-1][listed], codes.repeat(listed.sum(1)), pool
        )
        terms = terms_of(by_rows(entries, len(self._columns)))
        self.draft.quadratic = {i: terms[i] for i in dict.fromkeys(entries.rows.tolist())}
        self.draft.quadratic_line = self._first_line + records.header_line
        return len(entries.rows)
