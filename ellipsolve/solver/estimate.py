"""What a run of ellipsoids hands to the exact finish."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from numpy.typing import NDArray

from ellipsolve.solver.compiled import Floats, Reals


class Ending(Enum):
    # As near to the optimum as this precision gets.
    CONVERGED = auto()
    # The ellipsoid lost every point of the starting box.
    EMPTY = auto()
    # The best point presses on the box, or runs away.
    LEANING = auto()


@dataclass(frozen=True)
class Estimate:
    """Values of all quantities in scaled units, and their prices if the method finds any.

    When it ends empty, the prices are the weights that emptied it.
    """

    ending: Ending
    values: Reals
    prices: Floats | None = None
    bits: int = 53
    # Which quantities end on a side, if the method can tell better than values and prices do.
    tight: NDArray[np.bool_] | None = None
