"""What the plug-ins share: their default options, and solving here or on a service."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from gmpy2 import mpq, remove

from ellipsolve.formats.json.options import combined
from ellipsolve.model import Model, Row, Variable
from ellipsolve.plugins.answer import Answer
from ellipsolve.problem import Problem
from ellipsolve.progress import Observer

# That of the solvers which these tools' users know.
_TOLERANCE = 1e-7
# A decimal this long was computed, not typed, and so carries rounding.
_DIGITS_OF_ROUNDED_DATA = 15


def solve_at(
    url: str | None,
    api_key: str | None,
    problem: Problem,
    option_fields: Mapping[str, Any],
    observer: Observer | None = None,
) -> Answer:
    """On the service at `url`, or with none, in this process. Only what is used gets loaded."""
    fields = dict(option_fields)
    # In `Options`, an earlier result would be cut down to its point.
    start = fields.pop("start", None)
    options = combined(combined(None, _defaults(problem.model)), fields)
    if url is None:
        from ellipsolve.functions.solve import solve

        return Answer(problem, solve(problem, options, observer=observer, start=start))
    from ellipsolve.client import Client

    with Client(url, api_key) as client:
        return Answer(problem, client.solve(problem, options, observer=observer, start=start))


def whole_start(values: Mapping[str, float | None]) -> dict[str, int] | None:
    """A start from a tool's last values of integer variables. The solver finds the others."""
    known = {name: value for name, value in values.items() if value is not None}
    return {name: round(value) for name, value in known.items() if math.isfinite(value)} or None


def default_tolerance(data: Iterable[mpq]) -> float:
    return _TOLERANCE if any(map(_is_long_decimal, filter(None, data))) else 0


def _defaults(model: Model) -> dict[str, Any]:
    return {
        "proof_version": 2 if model.has_integers else None,
        "tolerance": default_tolerance(_numbers(model)),
    }


def _numbers(model: Model) -> Iterator[mpq]:
    """Each distinct one, apart from 0."""
    numbers = {model.offset, *(model.cost or {}).values()}
    parts: list[Variable | Row] = [*model.variables, *model.rows]
    for part in parts:
        numbers.update((part.lower, part.upper))
    for terms in (*(row.terms for row in model.rows), *model.quadratic.values()):
        numbers.update(terms.values())
    return filter(None, numbers)


def _is_long_decimal(number: mpq) -> bool:
    """A fraction such as 1/3 has no last digit: it was given exactly."""
    shifted = abs(number) * 10 ** number.denominator.bit_length()
    if shifted.denominator != 1:
        return False
    return bool(remove(shifted.numerator, 10)[0] >= 10 ** (_DIGITS_OF_ROUNDED_DATA - 1))
