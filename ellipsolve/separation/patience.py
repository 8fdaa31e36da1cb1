"""When to give up on further rounds. A curved region has no last row."""

from collections import deque
from fractions import Fraction

from ellipsolve.model import Row
from ellipsolve.result import Result, Vector
from ellipsolve.separation.journal import Ended

DEFAULT_ROUND_LIMIT = 1000
# Rounds cost ever more once only digits past a float's change.
_CREEPING_ROUNDS, _CREEP = 30, Fraction(1, 10**15)
# A relaxation is left once this many rounds gain only this share, or it needs numbers this long.
_IDLE_ROUNDS, _LEAST_GAIN, _MOST_BITS = 8, Fraction(1, 10**6), 300
_ADVICE = "A curved region has no last row. If this one has, set a higher `round_limit`."


class Patience:
    def __init__(self, round_limit: int | None) -> None:
        self._limit, self._minds_creeping = round_limit or DEFAULT_ROUND_LIMIT, round_limit is None
        self._relaxed_objectives: list[Fraction | None] = []
        self._points: deque[Vector] = deque(maxlen=1 + _CREEPING_ROUNDS)

    def allow_round(self, done: int) -> None:
        if done >= self._limit:
            cause = f"The oracle was still finding rows after {done:,} rounds."
            raise Ended("iteration_limit", f"{cause} {_ADVICE}")

    def note_rejected(self, result: Result) -> None:
        point, points = result.limit_point or result.x, self._points
        if point is None or result.ray is not None or not self._minds_creeping:
            return
        points.append(point)
        if len(points) > _CREEPING_ROUNDS and all(_is_near(point, other) for other in points):
            cause = (
                f"The oracle was still finding rows after {_CREEPING_ROUNDS} rounds that left "
                "the answer's first 15 digits as they were."
            )
            raise Ended("iteration_limit", f"{cause} {_ADVICE}")

    def goes_on_relaxing(self, result: Result, new: list[Row]) -> bool:
        """Half the rounds are kept for whole points."""
        objectives = self._relaxed_objectives
        objectives.append(result.objective)
        if not new or 2 * len(objectives) >= self._limit or any(map(_is_long, new)):
            return False
        if len(objectives) <= _IDLE_ROUNDS:
            return True
        before, now = objectives[-1 - _IDLE_ROUNDS], objectives[-1]
        return now is not None and (before is None or abs(now - before) > _LEAST_GAIN * abs(now))


def _is_near(point: Vector, other: Vector) -> bool:
    unit = min(1, max(map(abs, point.values()), default=0))
    return all(
        abs(value - other[name]) <= _CREEP * max(unit, abs(value)) for name, value in point.items()
    )


def _is_long(row: Row) -> bool:
    return any(
        value.numerator.bit_length() + value.denominator.bit_length() > _MOST_BITS
        for value in row.terms.values()
    )
