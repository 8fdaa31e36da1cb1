"""The ellipsoid that a step has factored, in full, for the log."""

import math

import numpy as np
from scipy.linalg import lapack

from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.multicut.step import Weighting
from ellipsolve.solver.multicut.system import quadratic_of
from ellipsolve.solver.phase import log10_ball_volume

# A point that breaks sides is charged this many times the largest price, to give an objective cut.
_PENALTY = 1e3


class WeightedEllipsoid:
    """E = {x : (x − z)ᵀH(x − z) ≤ radius²}. It is valid from `Weighting.shape` until `move`.

    At the point x̂, let the weights y and the prices leave r of the gradient unmet. Each feasible x
    of the box with f(x) ≤ U has Σ yᵢsᵢ(x) + ½‖x − x̂‖²_Q ≤ g, where no term is negative. So with
    dᵢ = yᵢ/ŝᵢ and τ the least yᵢŝᵢ,

        Σ dᵢsᵢ(x)² + ‖x − x̂‖²_Q ≤ max(g²/τ, 2g).

    E adds three cuts to that: the equalities' squares, which are zero, and Σ ρⱼ(xⱼ − x̂ⱼ)² and
    2r·(x − x̂), each at its greatest over the box.
    """

    def __init__(self, state: Weighting, box: float) -> None:
        self._region = region = state.region
        is_variable, _, lower, upper, _, _ = region.quantities
        (_, slacks, weights), reading, totals = state.point, state.reading, state.totals
        factors, give = region.factors, state.cut.give
        self._variables = region.places[: int(is_variable.sum())]
        down = np.where(is_variable, reading.values - np.maximum(lower, -box), 0.0)
        up = np.where(is_variable, np.minimum(upper, box) - reading.values, 0.0)
        unmet = np.where(is_variable, reading.unmet, 0.0)
        lacking = reading.unmet - unmet

        charge = _PENALTY * max(1.0, np.abs(reading.prices).max()) * totals.violation
        g = charge + weights @ (slacks - reading.loosening) - reading.prices @ lacking
        g += np.maximum(unmet * down, -unmet * up).sum()
        least_product = (weights * slacks).min(initial=math.inf)
        # A raised pivot is a stiffer box, or a softer row.
        box_stiffness = np.where(is_variable, give + factors.added, 0.0)
        self._row_give = np.where(is_variable, 1.0, -factors.diagonal - factors.added)
        ceiling = max(g * g / least_product, 2 * g) + box_stiffness @ np.maximum(down, up) ** 2
        ceiling += 2 * np.maximum(-unmet * down, unmet * up).sum()

        # At the centre, the sum is its linear term and some squares.
        move = state.to_centre.change.unknowns
        self.radius_squared = float(ceiling - 2 * unmet @ move)
        self.center: Floats = (reading.values + move)[self._variables]

    def shape(self) -> Floats:
        """B = radius²·H⁻¹, as a dense matrix: for small programs.

        It comes from a square root of H, since solving with K loses a thin ellipsoid's width.
        """
        region, n = self._region, len(self._variables)
        diagonal = (region.factors.diagonal + region.factors.added)[region.places]
        bending = quadratic_of(region.scaled).toarray() if region.is_curved else np.zeros((n, n))
        np.fill_diagonal(bending, diagonal[:n])
        sizes, axes = np.linalg.eigh(bending)
        rows = region.scaled.dense() / np.sqrt(-diagonal[n:, None])
        root = np.vstack((np.sqrt(np.abs(sizes))[:, None] * axes.T, rows))
        triangle = np.linalg.qr(root[np.argsort(-np.abs(root).max(axis=1))], mode="r")
        inverse = lapack.dtrtri(triangle)[0]
        return np.asarray(max(self.radius_squared, 0.0) * inverse @ inverse.T)

    def log10_volume(self) -> float:
        if not self.radius_squared > 0:
            return -math.inf
        n = len(self._variables)
        log_determinant = self._region.factors.log_determinant() - np.log(self._row_give).sum()
        stretch = n * math.log(self.radius_squared) - float(log_determinant)
        return log10_ball_volume(n) + stretch / 2 / math.log(10)
