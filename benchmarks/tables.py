"""Markdown tables for the docs, and the times and means that they report."""

from collections.abc import Iterable, Sequence
from statistics import geometric_mean
from typing import NamedTuple


class Timing(NamedTuple):
    """`solved` is False at the time limit or on a failure; `seconds` is then the limit."""

    seconds: float
    solved: bool

    def __str__(self) -> str:
        return f"{self.seconds:.3f}" if self.solved else f"> {self.seconds:.0f}"


def markdown(heads: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """The first column is aligned left, and the others right."""
    rule = ["---", *["--:"] * (len(heads) - 1)]
    return "".join(map(table_row, [heads, rule, *rows]))


def table_row(cells: Sequence[object]) -> str:
    return f"| {' | '.join(map(str, cells))} |\n"


def shifted_mean(seconds: Iterable[float], shift: float = 0.1) -> float:
    return geometric_mean(value + shift for value in seconds) - shift


def mean_time(timings: Iterable[Timing], shift: float = 0.1) -> float:
    return shifted_mean((timing.seconds for timing in timings), shift)


def standing(solver: str, timings: Sequence[Timing]) -> str:
    """A sentence on how a peer did."""
    solved = f"{sum(timing.solved for timing in timings)} of {len(timings)}"
    return f"{solver} solves {solved}, in a mean of {mean_time(timings):.3f} s."
