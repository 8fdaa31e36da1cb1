"""Once an LP file is read, looks over its variables for those that were not meant."""

import re
from collections import Counter
from functools import cache
from itertools import chain
from typing import NoReturn

from ellipsolve.errors import Fault, ParseError
from ellipsolve.formats.draft import Draft
from ellipsolve.formats.lp.doubts import Doubt, doubt, is_made_of, lookalike, open_to_doubt
from ellipsolve.formats.slips import slip_warnings

_DIVIDED = re.compile(r".+/[\d.]+")
_SHORT_PRODUCT = re.compile(r"[a-z]\.?[a-z]")


def audit(draft: Draft, text: str, *, by_program: bool) -> None:
    @cache
    def uses() -> Counter[int]:
        declared = draft.lower.keys() | draft.upper.keys() | draft.integer
        rows = chain.from_iterable(row.terms for row in draft.rows)
        return Counter(chain(rows, draft.cost or (), draft.quadratic, declared))

    columns = draft.columns
    odd = open_to_doubt(columns)
    for name in odd:
        if found := doubt(name, columns, once=uses()[columns[name]] <= 1, by_program=by_program):
            _refuse(found, name, text)
        if not by_program and _DIVIDED.fullmatch(name):
            draft.warn("LP files have no division, so these were read as names", name)
    if not by_program and (pair := lookalike(odd, columns)):
        _refuse(pair[1], pair[0], text)
    if not by_program:
        for name in dict.fromkeys([*odd, *filter(_SHORT_PRODUCT.fullmatch, columns)]):
            if is_made_of(name, columns) and uses()[columns[name]] <= 1:
                draft.warn("These occur once, and were read as names, not as formulas", name)
    draft.remarks += slip_warnings(columns, uses)


def _refuse(found: Doubt, name: str, text: str) -> NoReturn:
    place = re.search(rf"(?<![^\W\d]){re.escape(name)}(?!\w)", text)
    line = text.count("\n", 0, place.start() if place else 0) + 1
    raise ParseError(Fault(found.message, found.fix, line=line))
