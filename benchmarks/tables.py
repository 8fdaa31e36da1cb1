"""Markdown tables for the docs, and the mean that they report."""

from collections.abc import Iterable, Sequence
from statistics import geometric_mean


def markdown(heads: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """The first column is aligned left, and the others right."""
    rule = ["---", *["--:"] * (len(heads) - 1)]
    return "".join(f"| {' | '.join(map(str, row))} |\n" for row in [heads, rule, *rows])


def shifted_mean(seconds: Iterable[float], shift: float = 0.1) -> float:
    return geometric_mean(value + shift for value in seconds) - shift
