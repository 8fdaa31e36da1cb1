"""A doubt about an answer, and what looking into it comes to."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from gmpy2 import mpq

from ellipsolve.allowances import least_unit
from ellipsolve.model import Model
from ellipsolve.rational import ZERO
from ellipsolve.result import Result
from ellipsolve.solver.kinds import Decider


@dataclass(frozen=True)
class Finding:
    model: Model
    result: Result
    # A tolerance that is enough for the moves; 0 if the answer is sound, and nothing moved.
    level: mpq = ZERO


@dataclass(frozen=True)
class Doubt:
    # For the warning: a sentence that is true whatever is found.
    cause: str
    # Takes a tolerance. None means that the doubt remains, whatever moves within it.
    settle: Callable[[mpq, Decider], Finding | None]
    # Whether it deserves a warning even if no tolerance mends it.
    is_grave: bool = False


def visibly_differ(
    model: Model, old: Fraction | None, new: Fraction | None, threshold: float
) -> bool:
    if old is None or new is None:
        return False
    sizes = [abs(mpq(objective) - model.offset) for objective in (old, new)]
    size = max(*sizes, least_unit(model.cost or {}) / 1000)
    return bool(abs(mpq(new) - mpq(old)) > mpq(threshold) * size)
