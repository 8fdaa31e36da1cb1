"""The variables of a JSON problem: their names, bounds and wholeness."""

import math
from itertools import compress
from operator import itemgetter
from typing import Any

from ellipsolve.errors import did_you_mean, quoted, some_of
from ellipsolve.formats.arrays import SparseRow, plain
from ellipsolve.formats.json.values import Path, Values
from ellipsolve.formats.numbers import describe, infinity_sign
from ellipsolve.model import Limit

LEFT_FREE = "`bounds` leaves these free, so they may be negative: "
UNLISTED_FIX = "List every name in `variables`."
_FAULTS_WITH_GUESSES = 5
_BOUNDS_FIX = (
    "Give [low, high] for all variables, or such pairs in a list or by name; null is no bound."
)


def given_names(values: Values, given: Any) -> list[str]:
    names = values.listed(given, ("variables",), 'List the names: ["x", "y"].')
    values.enforce("max_variables", len(names), "variables", ("variables",))
    return values.names(names, ("variables",))


def implied_names(
    values: Values, rows: list[tuple[Path, Any]], others: list[tuple[Path, Any]]
) -> list[str] | None:
    """`rows` are those of A, and `others` are c and those of Q. None if nothing tells."""
    every = rows + others
    dense = next(((path, row) for path, row in every if isinstance(row, list | SparseRow)), None)
    named = _keys(values, every)
    if dense is None:
        return list(named) or None
    values.enforce("max_variables", len(dense[1]), "variables", dense[0])
    numbered = numbered_names("x", len(dense[1]))
    sparse_rows = sum(isinstance(row, dict) for _, row in rows)
    if rows and not sparse_rows:
        return numbered
    fits_numbered = named.keys() <= set(numbered)
    if fits_numbered and (sparse_rows < len(rows) or len(named) < len(numbered) or not rows):
        return numbered
    return list(named)


def numbered_names(prefix: str, count: int) -> list[str]:
    return [f"{prefix}{number}" for number in range(1, count + 1)]


def _keys(values: Values, rows: list[tuple[Path, Any]]) -> dict[str, None]:
    """The keys of the object rows, as they first appear."""
    named: dict[str, None] = {}
    for path, row in rows:
        if isinstance(row, dict) and not row.keys() <= named.keys():
            values.enforce("max_variables", max(len(row), len(named)), "variables", path)
            for name in row:
                if name not in named and values.name(name, (*path, name)):
                    named[name] = None
    values.finish()
    return named


def has_pair_each(bounds: Any) -> bool:
    return isinstance(bounds, list) and any(isinstance(plain(pair), list) for pair in bounds[:2])


def read_bounds(
    values: Values, bounds: Any, count: int, warnings: list[str]
) -> list[tuple[Limit, Limit]]:
    if bounds is None or (bounds == [] and not count):
        return [(None, None)] * count
    if not has_pair_each(bounds):
        return [read_pair(values, bounds, ("bounds",), warnings)] * count
    if len(bounds) != count:
        message = f"There are {len(bounds)} pairs of bounds for {count} variables."
        values.fault(("bounds",), message, _BOUNDS_FIX)
        return []
    if set(map(type, bounds)) <= {list, tuple} and set(map(len, bounds)) == {2}:
        lowers, uppers = (_at_once(values, bounds, side) for side in range(2))
        if lowers and uppers:
            return list(zip(lowers, uppers, strict=True))
    return [
        read_pair(values, plain(pair), ("bounds", j), warnings) for j, pair in enumerate(bounds)
    ]


def _at_once(values: Values, pairs: list[Any], side: int) -> list[Limit] | None:
    given, infinity = list(map(itemgetter(side), pairs)), math.inf if side else -math.inf
    is_finite = [
        each is not None and (type(each) is not float or each != infinity) for each in given
    ]
    numbers = values.at_once(list(compress(given, is_finite)))
    if numbers is None:
        return None
    taken = iter(numbers)
    return [next(taken) if finite else None for finite in is_finite]


def bounds_by_name(
    values: Values,
    bounds: dict[str, Any],
    columns: dict[str, int],
    unlisted_lower: Limit,
    warnings: list[str],
) -> list[tuple[Limit, Limit]]:
    pairs: list[tuple[Limit, Limit]] = [(unlisted_lower, None)] * len(columns)
    for name, pair in bounds.items():
        if name in columns:
            pairs[columns[name]] = read_pair(values, plain(pair), ("bounds", name), warnings)
        else:
            unknown_variable(values, name, columns, ("bounds", name))
    if unlisted_lower is None and (free := [name for name in columns if name not in bounds]):
        warnings.append(f"{LEFT_FREE}{some_of(free)}.")
    return pairs


def read_pair(values: Values, pair: Any, path: Path, warnings: list[str]) -> tuple[Limit, Limit]:
    if not isinstance(pair, list) or len(pair) != 2:
        what = f"A list of {len(pair)}" if isinstance(pair, list) else describe(pair)
        values.fault(path, f"{what} is not a [low, high] pair.", _BOUNDS_FIX)
        return None, None
    return _side(values, pair, 0, path, warnings), _side(values, pair, 1, path, warnings)


def _side(values: Values, pair: list[Any], side: int, path: Path, warnings: list[str]) -> Limit:
    value = pair[side]
    if value is None:
        return None
    sign = infinite_sign(value)
    if not sign:
        return values.number(value, (*path, side))
    warning = "A lower bound of inf or an upper bound of -inf was read as no bound."
    if (sign > 0) != bool(side) and warning not in warnings:
        warnings.append(warning)
    return None


def infinite_sign(value: Any) -> int:
    """1 or -1 for an infinity, as a number or in words; otherwise 0."""
    if hasattr(value, "denominator") or isinstance(value, list | dict):
        return 0
    return infinity_sign(str(value))


def read_integer(values: Values, given: Any, columns: dict[str, int]) -> set[int]:
    given = list(given) if isinstance(given, set | frozenset) else plain(given)
    if given is None or isinstance(given, bool):
        return set(columns.values()) if given else set()
    fix = "Give true for all variables, or a list of the names of those that must be whole."
    whole = set()
    for position, name in enumerate(values.listed(given, ("integer",), fix)):
        if not isinstance(name, str):
            values.fault(("integer", position), f"{describe(name)} is not a name.", fix)
        elif name in columns:
            whole.add(columns[name])
        else:
            unknown_variable(values, name, columns, ("integer", position))
    return whole


def unknown_variable(
    values: Values, name: object, columns: dict[str, int], path: Path, fix: str = UNLISTED_FIX
) -> None:
    unknown_name(values, "variable", name, columns, path, fix)


def unknown_name(
    values: Values, kind: str, name: object, names: dict[str, int], path: Path, fix: str
) -> None:
    # Looking for a likely name is slow, and after a few faults it tells nothing new.
    known = names if values.fault_count < _FAULTS_WITH_GUESSES else {}
    message = f"There is no {kind} {quoted(str(name))}."
    values.fault(path, message, did_you_mean(str(name), known, fix))
