"""A problem in the arguments of SciPy's `linprog`, restated in this library's own fields."""

import re
from dataclasses import replace
from typing import Any

from ellipsolve.errors import Fault
from ellipsolve.formats.arrays import plain
from ellipsolve.formats.json.values import Values

FIELDS = ("A_ub", "b_ub", "A_eq", "b_eq")
_BLOCKS = {"ub": "<=", "eq": "="}
_NON_NEGATIVE = [0, None]


def uses_linprog_fields(parsed: Any) -> bool:
    return isinstance(parsed, dict) and any(parsed.get(field) is not None for field in FIELDS)


def own_fields(parsed: dict[str, Any], values: Values) -> dict[str, Any]:
    """The inequalities come first. As in SciPy, variables start at x ≥ 0."""
    for field in ("A", "b", "relations"):
        if parsed.get(field) is not None:
            message = f"`{field}` cannot go with SciPy's A_ub, b_ub, A_eq and b_eq."
            values.fault((field,), message, "State all the rows in one of the two ways.")
    fields = {key: value for key, value in parsed.items() if key not in FIELDS}
    fields |= {"A": [], "b": [], "relations": []}
    for block, relation in _BLOCKS.items():
        rows, sides = (_listed(parsed, f"{part}_{block}", values) for part in "Ab")
        if len(rows) != len(sides):
            message = f"There are {len(sides)} right-hand sides for {len(rows)} rows."
            values.fault((f"b_{block}",), message, f"Give one for each row of A_{block}.")
        fields["A"] += rows
        fields["b"] += sides
        fields["relations"] += [relation] * len(rows)
    values.finish()
    bounds = plain(fields.get("bounds"))
    if isinstance(bounds, list) and len(bounds) == 1:
        bounds = plain(bounds[0])
    fields["bounds"] = _NON_NEGATIVE if bounds is None or bounds == [] else bounds
    return fields


def _listed(parsed: dict[str, Any], field: str, values: Values) -> list[Any]:
    given = parsed.get(field)
    return [] if given is None else values.listed(given, (field,), "Give a list, as SciPy takes.")


def in_linprog_fields(fault: Fault, parsed: dict[str, Any], pointer: str) -> Fault:
    """The same fault, with its place in the fields that were given."""
    match = re.fullmatch(r"/([Ab])/(\d+)(.*)", (fault.pointer or "").removeprefix(pointer), re.S)
    if match is None:
        return fault
    row, inequalities = int(match[2]), len(plain(parsed.get("b_ub")) or ())
    place = f"ub/{row}" if row < inequalities else f"eq/{row - inequalities}"
    return replace(fault, pointer=f"{pointer}/{match[1]}_{place}{match[3]}")
