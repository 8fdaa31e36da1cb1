"""The sums on the sides of a relation in lp_solve's format, where each may hold anything."""

import re
from dataclasses import dataclass, field

from gmpy2 import mpq

from ellipsolve.errors import quoted
from ellipsolve.formats.draft import INFINITY, Draft
from ellipsolve.formats.lp.constraints import direction, mirrored
from ellipsolve.formats.lp.cursor import Cursor
from ellipsolve.formats.lp.patterns import NUMBER, name_pattern
from ellipsolve.formats.numbers import infinity_sign
from ellipsolve.model import Limit, Terms
from ellipsolve.rational import ONE, ZERO

NAME = name_pattern(",;")
_TERM = re.compile(rf"\s*+((?:[+-]\s*+)*+)(?:({NUMBER})(\s*+\*)?+\s*+)?+({NAME})?")
# The limits that a statement gives, by `<` and `>`; None where one is infinite.
Ends = dict[str, Limit]


@dataclass(slots=True)
class Side:
    terms: Terms = field(default_factory=dict)
    constant: mpq = ZERO
    # How many terms were written, and the variable of each that has one.
    written: int = 0
    names: list[str] = field(default_factory=list)


def read_side(cursor: Cursor) -> Side:
    side, draft = Side(), cursor.draft
    while (term := _TERM.match(cursor.text, cursor.position)) and (term[1] or not side.written):
        signs, number, times, name = term.groups()
        if not (signs or number or name):
            break
        cursor.position = term.end()
        if not name and (times or not number):
            cursor.expected("a term", "Write a number, a variable, or a number and a variable.")
        if name and not number and infinity_sign(name):
            value, name = INFINITY, None
        else:
            value = draft.numbers[number] if number else ONE
        value = -value if signs.count("-") % 2 else value
        side.written += 1
        if name:
            j = draft.column(name)
            side.terms[j] = side.terms[j] + value if j in side.terms else value
            side.names.append(name)
        else:
            side.constant += value
    return side


def gathered(
    draft: Draft, sides: list[Side], relations: list[str], name: str
) -> tuple[Terms, Ends]:
    """With the variables on one side, or in the middle of a range."""
    if len(sides) == 3:
        body = sides[1]
        limits = {mirrored(relations[0]): sides[0], direction(relations[1]): sides[2]}
        if sides[0].terms or sides[2].terms or limits.keys() != {"<", ">"}:
            fix = "Write low <= … <= high, or put a semicolon between two rows."
            draft.fail("The two relations do not make a range.", fix)
    elif sides[1].terms and not sides[0].terms:
        body, limits = sides[1], {mirrored(relations[0]): sides[0]}
    else:
        body, limits = sides[0], {direction(relations[0]): sides[1]}
        for j, value in sides[1].terms.items():
            body.terms[j] = body.terms.get(j, ZERO) - value
    if abs(body.constant) >= INFINITY:
        draft.reject(f"{quoted(name)} adds infinity to its variables.", "Give it a side alone.")
    ends: Ends = {}
    for relation, sign in ((">", -1), ("<", 1)):
        if side := limits.get("=") or limits.get(relation):
            end = draft.side(draft.clipped(side.constant, name), sign, name)
            ends[relation] = None if end is None else end - body.constant
    return body.terms, ends
