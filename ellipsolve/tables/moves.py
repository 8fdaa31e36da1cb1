"""What a tolerance moved, and by how much."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gmpy2 import mpfr, mpq

from ellipsolve.checker.nearby import nearby_model
from ellipsolve.errors import quoted
from ellipsolve.model import Model, Row, Variable
from ellipsolve.problem import Problem
from ellipsolve.rational import ZERO
from ellipsolve.result import Interval, Result


class Move(NamedTuple):
    # Such as "upper side" or "cost"; `name` says of what.
    datum: str
    name: str
    written: mpq
    used: mpq

    @property
    def change(self) -> mpq:
        return self.used - self.written


def model_of(problem: Problem, result: Result) -> Model:
    """The model that the result is about: the problem's, with any moves made."""
    return problem.model if result.nearby is None else nearby_model(problem.model, result.nearby)


def moves(problem: Problem, result: Result) -> Iterator[Move]:
    if (nearby := result.nearby) is None:
        return
    model = problem.model
    columns = {variable.name: j for j, variable in enumerate(model.variables)}
    yield from _of_sides(model.rows, nearby.rows, "side")
    yield from _of_sides(model.variables, nearby.bounds, "bound")
    for name, cost in nearby.c.items():
        yield Move("cost", name, (model.cost or {}).get(columns[name], ZERO), mpq(cost))
    for first, entries in nearby.Q.items():
        written = model.quadratic.get(columns[first], {})
        for second, entry in entries.items():
            if columns[first] <= columns[second]:
                was = written.get(columns[second], ZERO)
                yield Move("Q entry", f"{first}, {second}", was, mpq(entry))


def summary_of(listed: Sequence[Move]) -> str:
    largest = max(listed, key=lambda move: abs(move.change))
    what = f"the {largest.datum} of {quoted(largest.name)}"
    amount = f"{mpfr(abs(largest.change)):.2g}"
    if len(listed) == 1:
        return f"This is exact for a nearby problem: {what} moved by {amount}."
    return (
        f"This is exact for a nearby problem: {len(listed):,} numbers moved, "
        f"{what} furthest, by {amount}."
    )


def _of_sides(
    parts: Sequence[Row | Variable], moved: dict[str, Interval], noun: str
) -> Iterator[Move]:
    for part in parts:
        if sides := moved.get(part.name):
            for end, written, used in zip(
                ("lower", "upper"), (part.lower, part.upper), sides, strict=True
            ):
                if written is not None and used is not None and written != used:
                    yield Move(f"{end} {noun}", part.name, written, mpq(used))
