"""Errors too small for floats to see are computed exactly, magnified, and repaired in floats."""

import numpy as np
from gmpy2 import mpq

from ellipsolve.model import Terms
from ellipsolve.solver.finish.basis import Basis
from ellipsolve.solver.finish.floating import FloatBasis, Repair
from ellipsolve.solver.program import Program

# A side or a price that magnifying takes this far out no longer matters to the repair.
_FAR = 1e9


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


def repair_magnified(floats: FloatBasis, basis: Basis) -> Repair:
    """Pose the same program with the exact point as origin and the exact prices as cost, in units
    that make the largest error of each kind about 1."""
    t, scaled, program = floats.tableau, floats.scaled, basis.program
    exponents = scaled.exponents.tolist()
    values, scale = basis.point
    unit = max(
        (_exponent(move) - exponents[k] for k, move in basis.violations.items()),
        default=_exponent(scale) - 20,
    )
    for sides, exact, absent in (
        (t.lower, program.lower, -np.inf),
        (t.upper, program.upper, np.inf),
    ):
        gaps = {k: side * scale - values[k] for k, side in enumerate(exact) if side is not None}
        present = np.array([side is not None for side in exact])
        sides[:] = np.where(present, np.clip(scaled.shrunk(gaps, unit), -_FAR, _FAR), absent)
    prices, price_scale = basis.prices
    unit = max(
        (
            _exponent(p) + exponents[k] - scaled.cost_exponent
            for k, p in basis.wrong_prices().items()
        ),
        default=_exponent(price_scale) - 20,
    )
    t.cost[:] = np.clip(scaled.shrunk(prices, unit, dual=True), -_FAR, _FAR)
    t.values[:] = 0.0
    floats.choose(t.basic.copy())
    return floats.repair()


def _exponent(value: mpq) -> int:
    return int(value.numerator.bit_length() - value.denominator.bit_length())
