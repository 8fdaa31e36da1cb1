"""The program as multi-cut sees it: its quantities in the factors' order, and their sides."""

from typing import NamedTuple

import numpy as np

from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.linear.cholesky.factors import Factors
from ellipsolve.solver.linear.cholesky.graph import Flags, Graph, Indices, inverse_of, starts_of
from ellipsolve.solver.multicut.system import quadratic_of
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
    # Q's diagonal, and 1 for an elastic row.
    curvature: Floats


class Region:
    """An `elastic` one asks for the least violation instead. Each row may be missed by e, the
    objective is ½ Σ e², and so a row's price is its e."""

    def __init__(self, scaled: FloatProgram, factors: Factors, *, elastic: bool = False) -> None:
        self.scaled, self.factors, self.elastic = scaled, factors, elastic
        self.frame = scaled.frame.seeking("least violation") if elastic else scaled.frame
        self.is_curved = bool(scaled.quadratic) and not elastic
        self.has_objective = self.is_curved or (bool(scaled.cost.any()) and not elastic)
        n, order = scaled.width, factors.order
        # Where each of the program's quantities is here.
        self.places = inverse_of(order)
        lower, upper, is_variable = scaled.lower[order], scaled.upper[order], order < n
        is_equality = (lower == upper) & ~is_variable
        cost, curvature = np.zeros((2, len(order)))
        # K below its diagonal: the part that is −A, and the part that is Q.
        self.matrix = self.coupling = factors.lower
        if elastic:
            curvature[self.places[n:]] = 1.0
        else:
            cost[self.places[:n]] = scaled.cost
        if self.is_curved:
            curvature[self.places[:n]] = quadratic_of(scaled).diagonal()
            self.matrix, self.coupling = _split(factors.lower, is_variable)
        self.quantities = Quantities(is_variable, is_equality, lower, upper, cost, curvature)
        below = np.flatnonzero((lower > -np.inf) & ~is_equality)
        above = np.flatnonzero((upper < np.inf) & ~is_equality)
        self.sides = Sides(
            np.concatenate((below, above)).astype(np.uint32),
            np.concatenate((np.ones(len(below)), -np.ones(len(above)))),
            np.concatenate((lower[below], -upper[above])),
        )

    def total(self, by_side: Floats) -> Floats:
        return np.asarray(np.bincount(self.sides.owner, by_side, len(self.places)), np.float64)


def _split(lower: Graph, is_variable: Flags) -> tuple[Graph, Graph]:
    """The entries that join a variable to a row, and those that join two variables."""
    columns = np.repeat(np.arange(len(is_variable)), np.diff(lower.starts))

    def part(chosen: Flags) -> Graph:
        starts = starts_of(np.bincount(columns[chosen], minlength=len(is_variable)))
        return Graph(starts, lower.nodes[chosen], lower.values[chosen])

    in_quadratic = is_variable[columns] & is_variable[lower.nodes]
    return part(~in_quadratic), part(in_quadratic)
