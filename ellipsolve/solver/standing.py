"""Where each quantity stands in a solution in floats."""

from typing import NamedTuple

import numpy as np

from ellipsolve.solver.compiled import Floats, Integers
from ellipsolve.solver.estimate import Estimate
from ellipsolve.solver.scaling import FloatProgram

# The two sides have the sign of a price that leans on them. BETWEEN is nonbasic, but at neither.
AT_UPPER, BASIC, AT_LOWER, BETWEEN = -1, 0, 1, 2
# Without prices, a side this near counts as touched.
_TOUCHING = 1e-6


class Standing(NamedTuple):
    values: Floats
    prices: Floats
    places: Integers


def standing_of(program: FloatProgram, estimate: Estimate) -> Standing:
    """A side is tight if its price outweighs its slack. All other quantities count as basic."""
    lower, upper = program.lower, program.upper
    values = np.clip(estimate.values.astype(float), lower, upper)
    prices = np.zeros(len(values)) if estimate.prices is None else estimate.prices
    sides = np.where(upper - values < values - lower, AT_UPPER, AT_LOWER)
    distance = np.minimum(upper - values, values - lower)
    if estimate.prices is None:
        touched = distance <= _TOUCHING * (1 + np.abs(values))
    elif estimate.tight is not None:
        touched = (lower == upper) | (estimate.tight & (distance < np.inf))
    else:
        fixed, pressure = lower == upper, sides * prices
        touched = distance < pressure
        # Slacks and prices each have their own scale: that of those which stay clear of zero.
        for _ in range(2):
            slacks, forces = (
                distance[~touched & ~fixed & (distance < np.inf)],
                pressure[touched & ~fixed],
            )
            if len(slacks) and len(forces):
                touched = distance * np.median(forces) < pressure * np.median(slacks)
        touched |= fixed
    return Standing(values, prices, np.where(touched, sides, BASIC))
