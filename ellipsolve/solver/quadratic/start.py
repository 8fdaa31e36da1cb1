"""From the ellipsoids' last centre and weights to a basis of the optimality conditions.

The core of a basis is a symmetric matrix, on the variables that are off their bounds and the rows
that are tight. So as many independent columns as it has, with the same rows, have an inverse.
"""

import numpy as np
from gmpy2 import mpq
from scipy import sparse

from ellipsolve.rational import ZERO
from ellipsolve.solver.compiled import Floats, Integers
from ellipsolve.solver.estimate import Estimate
from ellipsolve.solver.finish.tight import touched_sides
from ellipsolve.solver.linear.markowitz import factor
from ellipsolve.solver.linear.residues import PRIMES
from ellipsolve.solver.linear.square import denominator_of
from ellipsolve.solver.quadratic.exact import Conditions, Partition
from ellipsolve.solver.quadratic.floating import FloatConditions
from ellipsolve.solver.quadratic.staircase import Flags, Staircases, basic_unknowns
from ellipsolve.solver.scaling import Scaled, times_power_of_two

# Without prices, a side this near counts as touched.
_TOUCHING = 1e-6
# A column that is this near to depending on others is parked. The path takes it in if it has to.
_CLEARLY_INDEPENDENT = 1e-6
# Up to this many parked unknowns are sent to corners, which gives a vertex of the optimal face.
_MOST_SENT_TO_CORNERS = 30
_PARKED_BITS = 32


def float_start(floats: FloatConditions, estimate: Estimate) -> tuple[Staircases, Partition]:
    scaled = floats.scaled
    lower, upper, count = scaled.lower, scaled.upper, len(scaled.lower)
    values = np.clip(estimate.values.astype(float), lower, upper)
    at_top = upper - values < values - lower
    side, inward = np.where(at_top, upper, lower), np.where(at_top, -1, 1)
    if estimate.prices is None:
        prices, held = np.zeros(count), np.abs(side - values) <= _TOUCHING * (1 + np.abs(values))
    else:
        prices = estimate.prices
        held = (lower == upper) | (np.abs(side - values) < inward * prices)
    unknowns = np.concatenate((np.where(held, side, values), np.where(held, prices, 0.0)))

    core = _core(held, scaled.width)
    square = _balanced(floats.matrix[:, basic_unknowns(held)[core]][core])
    parked = _left_out(core, square.indptr, square.indices, square.data, _CLEARLY_INDEPENDENT)
    spots = basic_unknowns(held)[parked]
    held[parked] ^= True
    if len(parked) <= _MOST_SENT_TO_CORNERS and scaled.program.quadratic:
        unknowns[spots] = np.where(held & np.isfinite(side), side, 0.0)[parked]
    else:
        fractions, exponents = np.frexp(unknowns[spots])
        unknowns[spots] = np.ldexp(np.rint(fractions * 2**_PARKED_BITS), exponents - _PARKED_BITS)
        unknowns[:count] = np.clip(unknowns[:count], lower, upper)
    given = [ZERO] * count
    for k, spot in zip(parked.tolist(), spots.tolist(), strict=True):
        exact = times_power_of_two(mpq(unknowns[spot]), int(floats.exponents[spot]))
        given[k] = scaled.program.clamp(k, exact) if spot == k else exact
    return Staircases(unknowns, held, lower, upper, np.zeros(count)), Partition(held.copy(), given)


def touching(scaled: Scaled, estimate: Estimate) -> Partition:
    """For an estimate that is finer than floats. It may be no basis."""
    sides, quantities = touched_sides(scaled, estimate), range(len(scaled.lower))
    held = np.array([k in sides for k in quantities])
    return Partition(held, [sides.get(k, ZERO) for k in quantities])


def made_regular(conditions: Conditions, partition: Partition) -> Partition:
    """With the unknowns that depend on others modulo a prime sent to corners."""
    program, prime = conditions.program, PRIMES[0]
    core = _core(partition.held, program.width)
    place = {
        unknown: at for at, unknown in enumerate(basic_unknowns(partition.held)[core].tolist())
    }
    starts, residues = [0], []
    indices: list[int] = []
    for k in core.tolist():
        terms = {place[u]: value for u, value in conditions.equations[k].items() if u in place}
        scale = denominator_of(terms.values())
        indices += terms
        residues += [(int(v * scale) + prime // 2) % prime - prime // 2 for v in terms.values()]
        starts.append(len(indices))
    held, given = partition.held.copy(), list(partition.given)
    lines = np.array(starts), np.array(indices), np.array(residues, float)
    for k in _left_out(core, *lines, 0.5, prime).tolist():
        held[k] ^= True
        given[k] = program.clamp(k, ZERO) if held[k] else ZERO
    return Partition(held, given)


def _core(held: Flags, width: int) -> Integers:
    return np.flatnonzero(held == (np.arange(len(held)) >= width))


def _left_out(
    core: Integers,
    starts: Integers,
    indices: Integers,
    values: Floats,
    tolerance: float,
    modulus: float = 0.0,
) -> Integers:
    if not len(indices):
        return core
    starts, indices = starts.astype(np.int64), indices.astype(np.int64)
    return np.delete(
        core, factor(len(core), starts, indices, values, tolerance, float(modulus)).columns
    )


def _balanced(square: sparse.csc_array) -> sparse.csc_array:
    """Scaled symmetrically, so that the largest entry of each row and column is near 1."""
    rows, columns = square.indices, np.repeat(np.arange(square.shape[1]), np.diff(square.indptr))
    for _ in range(3):
        largest = np.zeros(square.shape[0])
        np.maximum.at(largest, rows, np.abs(square.data))
        square.data /= np.sqrt(largest[rows] * largest[columns])
    return square
