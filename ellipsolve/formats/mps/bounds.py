"""The BOUNDS section of an MPS file."""

from gmpy2 import mpq

from ellipsolve.errors import did_you_mean, quoted
from ellipsolve.formats.draft import Draft
from ellipsolve.formats.mps.cards import Cards
from ellipsolve.rational import ONE, ZERO

SEMI_CONTINUOUS = {
    "SC": "Semi-continuous variables",
    "SI": "Semi-integer (semi-continuous) variables",
}
WITH_VALUE = frozenset(("UP", "LO", "FX", "LI", "UI"))
_WITHOUT_VALUE = frozenset(("FR", "MI", "PL", "BV"))
SETS_LOWER = frozenset(("LO", "LI", "FX", "BV", "MI", "FR"))
SETS_UPPER = frozenset(("UP", "UI", "FX", "BV", "PL", "FR"))
SETS_INTEGER = frozenset(("LI", "UI", "BV"))


def read_bounds(cards: Cards, draft: Draft) -> None:
    """Of several named sets, the first counts."""
    first = current = None
    for kind, *fields in cards.section(draft.columns):
        kind = kind.upper()
        if kind in SEMI_CONTINUOUS:
            draft.refuse(SEMI_CONTINUOUS[kind])
        if kind in WITH_VALUE and len(fields) in (2, 3):
            text = fields.pop()
        elif kind in _WITHOUT_VALUE and 1 <= len(fields) <= 3:
            text = ""
            # Some writers add a value that means nothing.
            if len(fields) == 3 or (fields[-1] not in draft.columns and fields[0] in draft.columns):
                draft.extended(fields.pop(), kind)
        else:
            draft.fail(
                f"{quoted(' '.join([kind, *fields]))} is neither a bound nor a section.",
                "Write UP, LO, FX, LI or UI, a set's name, a column and a value; "
                "or FR, MI, PL or BV with no value.",
            )
        if len(fields) == 2:
            current = fields[0]
            first = first or current
        name = fields[-1]
        # Without its set's name, the record may have lost the column's instead.
        if len(fields) == 2 or (current is None and not name.upper().startswith(("BND", "BOUND"))):
            draft.declared_column(name)
        j = column_named(draft, name)
        if current == first:
            apply_bound(draft, kind, name, j, draft.extended(text, name) if text else None)
        else:
            draft.warn("Only the first set in BOUNDS was used, not", str(current))


def column_named(draft: Draft, name: str) -> int:
    j = draft.columns.get(name)
    if j is None:
        fix = did_you_mean(name, draft.columns, "Give it an entry under COLUMNS.")
        draft.fail(f"There is no column {quoted(name)}.", fix)
    return j


def apply_bound(draft: Draft, kind: str, name: str, j: int, value: mpq | None) -> None:
    for bounds, kinds, sign, binary in (
        (draft.lower, SETS_LOWER, -1, ZERO),
        (draft.upper, SETS_UPPER, 1, ONE),
    ):
        if kind in kinds:
            bound = binary if kind == "BV" else value and draft.side(value, sign, name)
            if bounds.get(j, bound) != bound:
                draft.warn("Where a bound is given twice, the later one was used", name)
            bounds[j] = bound
    if kind in SETS_INTEGER:
        draft.integer.add(j)


def apply_conventions(draft: Draft, marked: set[int]) -> None:
    """Settle the bounds that MPS leaves to custom. `marked` columns lie between integer markers."""
    names = list(draft.columns)
    draft.integer |= marked
    for j in sorted(marked - draft.lower.keys() - draft.upper.keys()):
        draft.upper[j] = ONE
        draft.warn("Integer columns with no bound were read as binary (add PL for more)", names[j])
    for j in draft.below_zero():
        draft.lower[j] = None
        draft.warn(
            "A negative UP bound with no lower bound made the lower bound -infinity, not 0",
            names[j],
        )
