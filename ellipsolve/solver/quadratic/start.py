"""From the ellipsoids' last centre and weights to a basis of the optimality conditions."""

import numpy as np
from gmpy2 import mpq

from ellipsolve.rational import ZERO
from ellipsolve.solver.arrays.rationals import Rationals
from ellipsolve.solver.compiled import Floats, Reals
from ellipsolve.solver.estimate import Estimate
from ellipsolve.solver.finish.tight import touched_sides
from ellipsolve.solver.program import Program
from ellipsolve.solver.quadratic.dependence import dependent_modulo_prime, nearly_dependent
from ellipsolve.solver.quadratic.exact import Conditions, Partition
from ellipsolve.solver.quadratic.floating import FloatConditions
from ellipsolve.solver.quadratic.staircase import Staircases, basic_unknowns
from ellipsolve.solver.scaling import Scaled, times_power_of_two

# Without prices, a side this near counts as touched.
_TOUCHING = 1e-6
# Scaling brings the largest cost and a middling side to 1, so prices tend to be far below slacks.
_PRICE_WEIGHT = 1e3
# Up to this many parked unknowns are sent to corners, which gives a vertex of the optimal face.
_MOST_SENT_TO_CORNERS = 30
_PARKED_BITS = 32
_LARGEST = 1e100


def float_start(floats: FloatConditions, estimate: Estimate) -> tuple[Staircases, Partition]:
    scaled = floats.scaled
    lower, upper, count = scaled.lower, scaled.upper, len(scaled.lower)
    values = np.clip(_usable(estimate.values), lower, upper)
    at_top = upper - values < values - lower
    side, inward = np.where(at_top, upper, lower), np.where(at_top, -1, 1)
    if estimate.prices is None:
        prices, held = np.zeros(count), np.abs(side - values) <= _TOUCHING * (1 + np.abs(values))
    else:
        prices = _usable(estimate.prices)
        held = (lower == upper) | (np.abs(side - values) < _PRICE_WEIGHT * inward * prices)
    unknowns = np.concatenate((np.where(held, side, values), np.where(held, prices, 0.0)))
    unknowns *= floats.stretch
    lower, upper, side = (values * floats.stretch[:count] for values in (lower, upper, side))

    parked = nearly_dependent(floats, held)
    spots = basic_unknowns(held)[parked]
    held[parked] ^= True
    if len(parked) <= _MOST_SENT_TO_CORNERS and scaled.program.quadratic:
        unknowns[spots] = np.where(held & np.isfinite(side), side, 0.0)[parked]
    else:
        fractions, exponents = np.frexp(unknowns[spots])
        unknowns[spots] = np.ldexp(np.rint(fractions * 2**_PARKED_BITS), exponents - _PARKED_BITS)
        unknowns[:count] = np.clip(unknowns[:count], lower, upper)
    given = {}
    for k, spot in zip(parked.tolist(), spots.tolist(), strict=True):
        exact = times_power_of_two(mpq(unknowns[spot]), int(floats.exponents[spot]))
        given[k] = scaled.program.clamp(k, exact) if spot == k else exact
    partition = Partition(held.copy(), Rationals.of_terms(given, count))
    return Staircases(unknowns, held, lower, upper, np.zeros(count)), partition


def _usable(numbers: Reals) -> Floats:
    """A run that rounding has wrecked may end on any number at all."""
    floats = numbers.astype(float)
    return np.where(np.abs(floats) < _LARGEST, floats, 0.0)


def touching(scaled: Scaled, estimate: Estimate) -> Partition:
    """For an estimate that is finer than floats. It may be no basis."""
    sides, quantities = touched_sides(scaled, estimate), range(len(scaled.lower))
    held = np.array([k in sides for k in quantities])
    return Partition(held, Rationals.of_terms(sides, len(held)))


def made_regular(conditions: Conditions, partition: Partition) -> Partition:
    """With the unknowns that depend on others modulo a prime sent to corners."""
    program, held, given = conditions.program, partition.held.copy(), partition.given.tolist()
    for k in dependent_modulo_prime(conditions, held).tolist():
        held[k] ^= True
        given[k] = program.clamp(k, ZERO) if held[k] else ZERO
    return Partition(held, Rationals.of(given))


def all_variables_held(program: Program) -> Partition:
    """A basis whatever the data."""
    n, count = program.width, len(program.lower)
    given = {j: program.clamp(j, ZERO) for j in range(n)}
    return Partition(np.arange(count) < n, Rationals.of_terms(given, count))
