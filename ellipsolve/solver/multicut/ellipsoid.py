"""The ellipsoid that one set of weights gives."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.multicut.sides import Sides
from ellipsolve.solver.multicut.systems import Accuracy, System
from ellipsolve.solver.phase import log10_ball_volume


@dataclass
class WeightedEllipsoid:
    """E = {x : Σ (yᵢsᵢ(x))² + (U − c·x)² ≤ g²}, for weights y > 0 whose sides add up to c.

    Σ yᵢsᵢ(x) + (U − c·x) is the same number g for every x. Where no term is negative their squares
    sum to at most g², so E holds every feasible point of the box with c·x ≤ U.

    `system` holds the factors of H = Σ yᵢ²aᵢaᵢᵀ, and `nearest` minimises Σ (yᵢsᵢ)².
    """

    sides: Sides
    system: System
    cost: Floats
    weights: Floats
    gap: float
    nearest: Floats

    @cached_property
    def _terms(self) -> Floats:
        return self.weights * self.sides.slacks(self.nearest)

    @cached_property
    def _headroom(self) -> float:
        """U − c·x at `nearest`."""
        return self.gap - float(self._terms.sum())

    @cached_property
    def _uphill(self) -> tuple[Floats, float]:
        """H⁻¹c and 1 + cᵀH⁻¹c, which add the objective's term to H."""
        move = self.system.move(self.sides.net(self.weights), Accuracy())
        weighted = self.weights * self.sides.rates(move)
        return move[: len(self.cost)], 1 + float(weighted @ weighted)

    @cached_property
    def _radius_squared(self) -> float:
        return self.gap**2 - float(self._terms @ self._terms) - self._headroom**2 / self._uphill[1]

    def center(self) -> Floats:
        direction, stretch = self._uphill
        return self.nearest[: len(self.cost)] + direction * (self._headroom / stretch)

    def shape(self) -> Floats:
        """B, as a dense matrix: for small programs."""
        n, (direction, stretch) = len(self.cost), self._uphill
        pulls = np.eye(n, len(self.nearest))
        inverse = np.array([self.system.move(pull, Accuracy(0.0, 0.0))[:n] for pull in pulls])
        inverse = (inverse + inverse.T) / 2 - np.outer(direction, direction) / stretch
        return np.asarray(max(self._radius_squared, 0.0) * inverse)

    def log10_volume(self) -> float:
        if not self._radius_squared > 0:
            return -math.inf
        n = len(self.cost)
        log_determinant = self.system.log_determinant() + math.log(self._uphill[1])
        stretch = n * math.log(self._radius_squared) - log_determinant
        return log10_ball_volume(n) + stretch / 2 / math.log(10)
