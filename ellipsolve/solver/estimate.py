"""What a run of ellipsoids hands to the exact finish."""

from dataclasses import dataclass
from enum import Enum, auto

from ellipsolve.solver.compiled import Floats, Reals


class Ending(Enum):
    # As near to the optimum as this precision gets.
    CONVERGED = auto()
    # The ellipsoid lost every point of the starting box.
    EMPTY = auto()
    # The best point presses on the starting box.
    LEANING = auto()


@dataclass(frozen=True)
class Estimate:
    """Values of all quantities in scaled units, and their prices if the method finds any."""

    ending: Ending
    values: Reals
    prices: Floats | None = None
    bits: int = 53
