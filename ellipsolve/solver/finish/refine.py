"""Errors too small for floats to see are computed exactly, magnified, and repaired in floats."""

import numpy as np
from gmpy2 import mpq

from ellipsolve.model import Terms
from ellipsolve.solver.finish.basis import Basis
from ellipsolve.solver.finish.floating import FloatBasis
from ellipsolve.solver.program import Program

# A magnified price this high holds its quantity in place as well as any higher one.
_DEAR = 1e6


def exact_nonbasic(floats: FloatBasis, program: Program, before: Basis | None = None) -> Terms:
    """The exact values for the floats' nonbasic quantities. `before` is what they magnify."""
    t, scaled = floats.tableau, floats.scaled
    at_lower, at_upper = (t.values <= t.lower).tolist(), (t.values >= t.upper).tolist()
    nonbasic: Terms = {}
    for k in np.flatnonzero(t.place < 0).tolist():
        value = program.lower[k] if at_lower[k] else program.upper[k] if at_upper[k] else None
        if value is None and before is not None:
            value = before.point.values[k] / before.point.scale
        elif value is None:
            value = scaled.exact(k, t.values[k] if np.isfinite(t.values[k]) else 0)
        nonbasic[k] = program.clamp(k, value)
    return nonbasic


def repair_magnified(floats: FloatBasis, basis: Basis) -> None:
    """Pose the same program with the exact point as origin and the exact prices as cost, in units
    that make the largest error about 1. Errors in the values go first, and those in prices after.
    """
    t, scaled, program = floats.tableau, floats.scaled, basis.program
    exponents, violations, wrong = scaled.exponents.tolist(), basis.violations, basis.wrong_prices()
    values, scale = basis.point
    unit = max(
        (_exponent(v) - exponents[k] for k, v in violations.items()), default=_exponent(scale)
    )
    for sides, exact, absent in (
        (t.lower, program.lower, -np.inf),
        (t.upper, program.upper, np.inf),
    ):
        gaps = {k: side * scale - values[k] for k, side in enumerate(exact) if side is not None}
        sides[:] = np.where([side is not None for side in exact], scaled.shrunk(gaps, unit), absent)

    prices, price_scale = basis.prices
    unit = _exponent(price_scale)
    if wrong and not violations:
        unit = max(_exponent(p) + exponents[k] for k, p in wrong.items()) - scaled.cost_exponent
    t.cost[:] = np.clip(scaled.shrunk(prices, unit, dual=True), -_DEAR, _DEAR)
    # A fixed quantity's price changes nothing, and would only add noise.
    t.cost[t.lower == t.upper] = 0.0
    if violations:
        t.cost[list(wrong)] = 0.0
    t.values[:] = 0.0
    floats.refresh()
    floats.repair()


def _exponent(value: mpq) -> int:
    return int(value.numerator.bit_length() - value.denominator.bit_length())
