"""Reads a JSON result, which may come from anyone. Fields that it does not know are passed over."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from ellipsolve.collector import collection_paused
from ellipsolve.formats.json.values import Path, Values
from ellipsolve.formats.numbers import describe, infinity_sign
from ellipsolve.formats.schema import NearbySchema, ResultSchema
from ellipsolve.formats.validation import validated
from ellipsolve.limits import DEFAULT_LIMITS, Limits
from ellipsolve.rational import to_fraction
from ellipsolve.result import (
    Branch,
    Conflict,
    Cut,
    Interval,
    Leaf,
    Nearby,
    Node,
    Ranges,
    Result,
    Split,
    Vector,
)

_VECTORS = ("x", "limit_point", "duals", "reduced_costs", "farkas", "ray")
_NODE_FIX = (
    'Give {"branch": name, "at": number}, {"farkas": {…}} or {"duals": {…}}; or '
    '{"branch": {…}} or {"cut": {…}}, each with "at" and "name".'
)


def result_from_json(parsed: Any, limits: Limits = DEFAULT_LIMITS, pointer: str = "") -> Result:
    """Only the form is checked here; whether the proof holds is for the checker."""
    values = Values(limits, pointer, "max_result_digits")
    given = validated(ResultSchema, parsed, values.pointer)
    parts: dict[str, Any] = {}
    with collection_paused():
        for field in _VECTORS:
            parts[field] = _vector(values, getattr(given, field), (field,))
        for field in ("objective", "bound"):
            parts[field] = _number(values, getattr(given, field), (field,))
        if given.tree is not None:
            nodes = values.listed(given.tree, ("tree",), "Give the nodes in preorder.")
            parts["tree"] = [_node(values, node, ("tree", i)) for i, node in enumerate(nodes)]
    if conflict := given.conflict:
        relaxation = _number(values, conflict.relaxation, ("conflict", "relaxation"))
        parts["conflict"] = Conflict(conflict.rows, conflict.bounds, relaxation)
    if ranges := given.ranges:
        parts["ranges"] = Ranges(
            _intervals(values, ranges.c, ("ranges", "c")),
            _intervals(values, ranges.b, ("ranges", "b")),
        )
    if given.nearby is not None:
        parts["nearby"] = _nearby(values, given.nearby)
    values.finish()
    stats, warnings = _with_floats(given.stats or {}), given.warnings or []
    notes: dict[str, Any] = {"unexplained": given.unexplained, "method": given.method}
    return Result(given.verdict, given.reason, stats=stats, warnings=warnings, **notes, **parts)


def _number(values: Values, given: Any, path: Path) -> Fraction | None:
    return None if given is None else to_fraction(values.number(given, path))


def _by_name(values: Values, given: Any, path: Path) -> dict[str, Any]:
    if isinstance(given, dict):
        limit = "max_rows" if values.limits.max_rows > values.limits.max_variables else None
        values.enforce(limit or "max_variables", len(given), "entries", path)
        return given
    values.fault(path, f"{describe(given)} stands where an object belongs.", "Key it by name.")
    return {}


def _vector(values: Values, given: Any, path: Path) -> Vector | None:
    if given is None:
        return None
    entries = _by_name(values, given, path)
    numbers = values.numbers(entries.values(), path, entries)
    return dict(zip(entries, map(to_fraction, numbers), strict=True))


def _node(values: Values, given: Any, path: Path) -> Node:
    node = given if isinstance(given, dict) else {}
    match [kind for kind in ("branch", "cut", "farkas", "duals") if node.get(kind) is not None]:
        case ["branch"] if isinstance(node["branch"], str):
            return Branch(node["branch"], to_fraction(values.number(node.get("at"), (*path, "at"))))
        case ["branch" | "cut" as kind] if isinstance(node[kind], dict):
            terms = _vector(values, node[kind], (*path, kind)) or {}
            at = to_fraction(values.number(node.get("at"), (*path, "at")))
            values.name(node.get("name"), (*path, "name"))
            return (Cut if kind == "cut" else Split)(terms, at, node.get("name", ""))
        case ["farkas" | "duals" as kind]:
            return Leaf(**{kind: _vector(values, node[kind], (*path, kind))})
    values.fault(path, "This is neither a branch, a cut nor a leaf.", _NODE_FIX)
    return Leaf()


def _nearby(values: Values, given: NearbySchema) -> Nearby:
    rows_of_q = _by_name(values, given.Q, ("nearby", "Q")).items()
    return Nearby(
        _intervals(values, given.rows, ("nearby", "rows")),
        _intervals(values, given.bounds, ("nearby", "bounds")),
        _vector(values, given.c, ("nearby", "c")) or {},
        {name: _vector(values, row, ("nearby", "Q", name)) or {} for name, row in rows_of_q},
    )


def _intervals(values: Values, given: Any, path: Path) -> dict[str, Interval]:
    intervals = {}
    for name, pair in _by_name(values, given, path).items():
        if not isinstance(pair, list) or len(pair) != 2:
            values.fault((*path, name), "This is not a range.", "Give [low, high].")
            continue
        low, high = (None if isinstance(end, str) and infinity_sign(end) else end for end in pair)
        intervals[name] = (
            _number(values, low, (*path, name, 0)),
            _number(values, high, (*path, name, 1)),
        )
    return intervals


def _with_floats(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _with_floats(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_with_floats(item) for item in value]
    return float(value) if isinstance(value, Decimal) else value
