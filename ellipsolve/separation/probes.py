"""Which points the oracle has to accept before an answer stands."""

from collections.abc import Callable
from fractions import Fraction
from math import lcm

from gmpy2 import mpq

from ellipsolve.errors import quoted
from ellipsolve.model import Model, Row, dot
from ellipsolve.result import Result, Vector
from ellipsolve.separation.asking import OracleRaised, Reply

Ask = Callable[[Vector], Reply]

# Powers of ten. Near points come first, since their rows tend to have short numbers. Even the
# square of the last is a finite float.
_POWERS_WITHIN_FLOATS = (0, 1, 2, 4, 8, 16, 32, 64, 128)
_FARTHEST_POWER = 1000


class Examination:
    """`reply` sums up what the oracle said to all the points that an answer rests on."""

    def __init__(self, model: Model, result: Result, ask: Ask) -> None:
        assert result.x is not None
        # What the acceptance leaves open.
        self.caveat: str | None = None
        self._ask = ask
        self.reply = ask(result.x)
        if result.ray is not None:
            self._along(model, result.x, _step(model, result.ray))
        elif result.limit_point is not None and not self.reply.new:
            self._towards(result.limit_point, result.x)

    def _along(self, model: Model, x: Vector, step: Vector) -> None:
        """It goes on until a row stops the ray: rows that only move x could come for ever."""
        direction = [mpq(step.get(variable.name, 0)) for variable in model.variables]
        for power in _POWERS_WITHIN_FLOATS:
            if any(_stops(row, direction) for row in self._rows_at(x, step, power)):
                return
        if self.reply.new:
            return
        reach = _FARTHEST_POWER
        try:
            self._rows_at(x, step, reach)
        except OracleRaised as raised:
            # No float is that large, so an oracle that works in floats has said all it can.
            if not isinstance(raised.error, OverflowError):
                raise
            reach = _POWERS_WITHIN_FLOATS[-1]
        self.caveat = (
            f"The oracle accepted the ray as far as 10^{reach} steps from x. "
            "A row that only a point farther out breaks would bound it."
        )

    def _towards(self, limit: Vector, x: Vector) -> None:
        """The limit point lies on a strict row, so an oracle that owns that row rejects it."""
        reply = self._ask(limit)
        if reply.new:
            self.reply = reply
        if reply.new or reply.is_accepted:
            return
        step = {name: x[name] - limit[name] for name in x}
        for power in (*_POWERS_WITHIN_FLOATS[1:], _FARTHEST_POWER):
            if self._rows_at(limit, step, -power):
                return
        self.caveat = (
            "The oracle accepted the way from x to limit_point but for its last "
            f"10^-{_FARTHEST_POWER}. A row that only nearer points break would move the limit."
        )

    def _rows_at(self, origin: Vector, step: Vector, power: int) -> list[Row]:
        length, before = Fraction(10) ** power, self.reply
        reply = self._ask({name: at + length * step.get(name, 0) for name, at in origin.items()})
        self.reply = Reply(
            before.is_accepted and reply.is_accepted,
            before.new + reply.new,
            before.useless or reply.useless,
        )
        return reply.new


def _stops(row: Row, direction: list[mpq]) -> bool:
    slope = dot(row.terms, direction)
    return bool(slope) and (row.upper if slope > 0 else row.lower) is not None


def _step(model: Model, ray: Vector) -> Vector:
    """Whole where points have to be; otherwise with 1 as its largest entry."""
    if model.has_integers:
        scale = Fraction(lcm(*(value.denominator for value in ray.values())))
    else:
        scale = 1 / max(map(abs, ray.values()))
    return {name: value * scale for name, value in ray.items()}


def stall_warning(reply: Reply, result: Result) -> str:
    """For a reply that neither accepts the point nor gives a new row that it breaks."""
    assert reply.useless is not None
    row, is_broken = reply.useless
    subject = f"the row {quoted(row.name)}" if row.name else "a row"
    if is_broken and result.nearby is not None:
        return (
            f"The oracle insists on {subject} as it wrote it, but `tolerance` has moved it. "
            "Solve with no tolerance, or let the oracle accept what misses a row by as much."
        )
    return (
        f"The oracle did not accept the point, but gave no new row that it breaks: it meets "
        f"{subject} exactly or with room. Test rows on the Fractions that the oracle is given; "
        "in floats, return a row only if it is broken by a margin such as 1e-9."
    )
