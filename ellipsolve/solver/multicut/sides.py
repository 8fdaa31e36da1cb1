"""The program as multi-cut sees it: its quantities in the factors' order, and their sides."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.linear.cholesky.graph import Flags, Graph, Indices, inverse_of, starts_of
from ellipsolve.solver.multicut.system import factors_for
from ellipsolve.solver.scaling import FloatProgram


class Sides(NamedTuple):
    """Side i reads signᵢ·values[ownerᵢ] − levelᵢ ≥ 0. A row that is an equality has none."""

    owner: Indices
    sign: Floats
    level: Floats


class Quantities(NamedTuple):
    is_variable: Flags
    is_equality: Flags
    lower: Floats
    upper: Floats
    cost: Floats
    # Q's diagonal.
    curvature: Floats


class Region:
    def __init__(self, scaled: FloatProgram, poll: Callable[[], None]) -> None:
        n, rows = scaled.width, np.zeros(scaled.height)
        self.scaled, self.quadratic = scaled, None
        curvature, coupling = np.zeros(n), None
        if scaled.quadratic:
            starts, columns, values = scaled.curvature
            self.quadratic = quadratic = sparse.csr_array((values, columns, starts), shape=(n, n))
            curvature = quadratic.diagonal()
            coupling = sparse.csr_array(quadratic - sparse.diags_array(curvature))
        self.factors = factors_for(scaled, coupling, poll)
        order = self.factors.order
        # Where each of the program's quantities is here.
        self.places = inverse_of(order)
        lower, upper, is_variable = scaled.lower[order], scaled.upper[order], order < n
        is_equality = (lower == upper) & ~is_variable
        cost, curvature = (np.concatenate((part, rows))[order] for part in (scaled.cost, curvature))
        self.quantities = Quantities(is_variable, is_equality, lower, upper, cost, curvature)
        below = np.flatnonzero((lower > -np.inf) & ~is_equality)
        above = np.flatnonzero((upper < np.inf) & ~is_equality)
        self.sides = Sides(
            np.concatenate((below, above)).astype(np.uint32),
            np.concatenate((np.ones(len(below)), -np.ones(len(above)))),
            np.concatenate((lower[below], -upper[above])),
        )
        # Q below its diagonal, if there is a Q.
        self.coupling = None if coupling is None else _among(self.factors.lower, is_variable)

    def total(self, by_side: Floats) -> Floats:
        return np.asarray(np.bincount(self.sides.owner, by_side, len(self.places)), np.float64)

    def net(self, by_side: Floats) -> Floats:
        """By quantity: lower sides count up, and upper sides down."""
        return self.total(self.sides.sign * by_side)


def _among(lower: Graph, chosen: Flags) -> Graph:
    columns = np.repeat(np.arange(len(chosen)), np.diff(lower.starts))
    inside = chosen[columns] & chosen[lower.nodes]
    starts = starts_of(np.bincount(columns[inside], minlength=len(chosen)))
    return Graph(starts, lower.nodes[inside], lower.values[inside])
