"""From the last centre and weights to a basis, in floats."""

import numpy as np

from ellipsolve.solver.estimate import Estimate
from ellipsolve.solver.finish.floating import FloatBasis
from ellipsolve.solver.finish.ratios import PUSH_PRICES, PUSH_VALUES
from ellipsolve.solver.standing import BASIC, standing_of

# A column that is this near to depending on others waits for a push, which picks better
_CLEARLY_INDEPENDENT = 1e-4


def cross_over(basis: FloatBasis, estimate: Estimate) -> None:
    """Quantities clear of their sides form the basis, as far as they can. Where the optimum is not
    unique, pushes then walk within the optimal face, and the face of optimal prices, to a vertex.
    """
    q = basis.quantities
    values, prices, places = standing_of(basis.scaled, estimate)
    q.values[:] = np.where(places == BASIC, values, np.where(places > 0, q.lower, q.upper))
    q.prices[:] = np.where(places == BASIC, 0.0, prices)
    basis.choose(np.flatnonzero(places == BASIC), _CLEARLY_INDEPENDENT)

    priced = q.basic[q.prices[q.basic] != 0]
    basis.push(PUSH_PRICES, priced[np.argsort(np.abs(q.prices[priced]))])
    push_loose(basis)


def push_loose(basis: FloatBasis) -> None:
    """Take the nonbasic quantities that are between their sides to one, or into the basis."""
    q = basis.quantities
    distance = np.minimum(q.values - q.lower, q.upper - q.values)
    loose = np.flatnonzero((q.place < 0) & (distance > 0))
    basis.push(PUSH_VALUES, loose[np.argsort(distance[loose])])
    basis.refresh()
