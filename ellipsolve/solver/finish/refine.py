"""Errors too small for floats to see are computed exactly, magnified, and repaired in floats."""

import numpy as np
from gmpy2 import mpq

from ellipsolve.model import Terms
from ellipsolve.solver.arrays.wholes import objects_of
from ellipsolve.solver.finish.basis import Basis
from ellipsolve.solver.finish.floating import USUAL, FloatBasis
from ellipsolve.solver.program import Program
from ellipsolve.solver.scaling import Scaled
from ellipsolve.solver.standing import AT_LOWER, BASIC, BETWEEN

# A magnified price this high holds its quantity in place as well as any higher one.
_DEAR = 1e6


def exact_nonbasic(floats: FloatBasis, program: Program, before: Basis | None = None) -> Terms:
    """The exact values for the floats' nonbasic quantities. `before` is what they magnify."""
    values, _, places = floats.standing()
    held = np.flatnonzero(places != BASIC)
    sides = np.where(places == AT_LOWER, objects_of(program.lower), objects_of(program.upper))
    nonbasic = dict(zip(held.tolist(), sides[held].tolist(), strict=True))
    absent = ~np.where(places == AT_LOWER, *(side.present for side in program.sides))
    for k in held[((places == BETWEEN) | absent)[held]].tolist():
        if before is None:
            value = floats.scaled.exact(k, values[k] if np.isfinite(values[k]) else 0)
        else:
            value = before.values.values[[k]].tolist()[0] / before.values.scale
        nonbasic[k] = program.clamp(k, value)
    return nonbasic


def repair_magnified(floats: FloatBasis, scaled: Scaled, basis: Basis) -> None:
    """Pose the same program with the exact point as origin and the exact prices as cost, in units
    that make the largest error about 1. Errors in the values go first, and those in prices after.
    """
    q, exponents = floats.quantities, scaled.exponents.tolist()
    violations, wrong, (values, scale) = basis.violations, basis.wrong_prices(), basis.values
    unit = max(
        (_exponent(v) - exponents[k] for k, v in violations.items()), default=_exponent(scale)
    )
    sides = zip((q.lower, q.upper), basis.program.sides, (-np.inf, np.inf), strict=True)
    for gaps, (exact, present), absent in sides:
        gaps[:] = np.where(present, scaled.shrunk_all(exact.times(scale) - values, unit), absent)

    prices, price_scale = basis.all_prices
    unit = _exponent(price_scale)
    if wrong and not violations:
        unit = max(_exponent(p) + exponents[k] for k, p in wrong.items()) - scaled.cost_exponent
    q.cost[:] = np.clip(scaled.shrunk_all(prices, unit, dual=True), -_DEAR, _DEAR)
    # A fixed quantity's price changes nothing, and would only add noise.
    q.cost[q.lower == q.upper] = 0.0
    if violations:
        q.cost[list(wrong)] = 0.0
    q.values[:] = 0.0
    floats.refresh()
    floats.repair(USUAL)


def _exponent(value: mpq) -> int:
    return int(value.numerator.bit_length() - value.denominator.bit_length())
