"""The BOUNDS section of an MPS file."""

from ellipsolve.errors import did_you_mean, quoted
from ellipsolve.formats.draft import Draft
from ellipsolve.formats.mps.cards import Cards
from ellipsolve.model import Limit
from ellipsolve.rational import ONE, ZERO

SEMI_CONTINUOUS = {
    "SC": "Semi-continuous variables",
    "SI": "Semi-integer (semi-continuous) variables",
}
_WITH_VALUE = frozenset(("UP", "LO", "FX", "LI", "UI"))
_WITHOUT_VALUE = frozenset(("FR", "MI", "PL", "BV"))


def read_bounds(cards: Cards, draft: Draft) -> None:
    """Of several named sets, the first counts."""
    first = current = None
    for kind, *fields in cards.section(draft.columns):
        kind = kind.upper()
        if kind in SEMI_CONTINUOUS:
            draft.refuse(SEMI_CONTINUOUS[kind])
        if kind in _WITH_VALUE and len(fields) in (2, 3):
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
            _apply(draft, kind, name, j, text)
        else:
            draft.warn("Only the first set in BOUNDS was used, not", str(current))


def column_named(draft: Draft, name: str) -> int:
    j = draft.columns.get(name)
    if j is None:
        fix = did_you_mean(name, draft.columns, "Give it an entry under COLUMNS.")
        draft.fail(f"There is no column {quoted(name)}.", fix)
    return j


def _apply(draft: Draft, kind: str, name: str, j: int, text: str) -> None:
    def put(bounds: dict[int, Limit], bound: Limit) -> None:
        if bounds.get(j, bound) != bound:
            draft.warn("Where a bound is given twice, the later one was used", name)
        bounds[j] = bound

    value = draft.extended(text, name) if text else ZERO
    if kind in ("LO", "LI", "FX", "BV"):
        put(draft.lower, draft.side(value, -1, name))
    elif kind in ("MI", "FR"):
        put(draft.lower, None)
    if kind in ("UP", "UI", "FX"):
        put(draft.upper, draft.side(value, 1, name))
    elif kind in ("PL", "FR", "BV"):
        put(draft.upper, ONE if kind == "BV" else None)
    if kind in ("LI", "UI", "BV"):
        draft.integer.add(j)


def apply_conventions(draft: Draft, marked: set[int]) -> None:
    """Settle the bounds that MPS leaves to custom. `marked` columns lie between integer markers."""
    names = list(draft.columns)
    draft.integer |= marked
    for j in sorted(marked - draft.lower.keys() - draft.upper.keys()):
        draft.upper[j] = ONE
        draft.warn("Integer columns with no bound were read as binary (add PL for more)", names[j])
    for j, upper in draft.upper.items():
        if upper is not None and upper < 0 and j not in draft.lower:
            draft.lower[j] = None
            draft.warn(
                "A negative UP bound with no lower bound made the lower bound -infinity, not 0",
                names[j],
            )
