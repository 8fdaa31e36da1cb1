"""From the last centre and weights to a basis, in floats."""

import numpy as np

from ellipsolve.solver.estimate import Estimate
from ellipsolve.solver.finish import pivots
from ellipsolve.solver.finish.floating import FloatBasis

# Without prices, a side this near counts as touched.
_TOUCHING = 1e-6
# A column that is this near to depending on others waits for a push, which picks better pivots.
_CLEARLY_INDEPENDENT = 1e-4


def cross_over(basis: FloatBasis, estimate: Estimate) -> None:
    """Quantities clear of their sides form the basis, as far as they can. Where the optimum is not
    unique, pushes then walk within the optimal face, and the face of optimal prices, to a vertex.
    """
    t = basis.tableau
    values = np.clip(estimate.values.astype(float), t.lower, t.upper)
    prices = np.zeros(len(values)) if estimate.prices is None else estimate.prices
    at_top = t.upper - values < values - t.lower
    side = np.where(at_top, t.upper, t.lower)
    distance = np.abs(side - values)
    fixed = t.lower == t.upper
    if estimate.prices is None:
        touched = distance <= _TOUCHING * (1 + np.abs(values))
    else:
        touched = fixed | (distance < np.where(at_top, -prices, prices))
    t.values[:] = np.where(touched, side, values)
    t.prices[:] = np.where(touched, prices, 0.0)
    basis.choose(np.flatnonzero(~touched), _CLEARLY_INDEPENDENT)

    priced = t.basic[t.prices[t.basic] != 0]
    basis.push(pivots.PUSH_PRICES, priced[np.argsort(np.abs(t.prices[priced]))])
    loose = np.flatnonzero((t.place < 0) & (t.lower < t.values) & (t.values < t.upper))
    basis.push(pivots.PUSH_VALUES, loose[np.argsort(distance[loose])])
    basis.refresh()
