"""One step: factor the ellipsoid, look for a better point through its centre, and move the weights.

Every side is loosened by ε = μ/W, where μ falls with the gap. That gives flat regions a volume,
and holds the weights of sides that are always tight near W rather than letting them explode.
"""

import math

import numpy as np

from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.multicut.ellipsoid import WeightedEllipsoid
from ellipsolve.solver.multicut.reweighting import best_factors, feasible_span
from ellipsolve.solver.multicut.sides import Sides
from ellipsolve.solver.multicut.systems import Accuracy, system_for
from ellipsolve.solver.scaling import Scaled

# W, in units of the largest cost. Steps are slow where the duals are far above it.
_TYPICAL_WEIGHT = 100.0
# The weights aim at μ = g/q, where q is this many times the number of sides.
_AMBITION = 5.0


class Weighting:
    """Weights whose sides add up to the cost, and a point that meets the loosened sides."""

    def __init__(self, scaled: Scaled, sides: Sides) -> None:
        self._scaled, self._sides, self._system = scaled, sides, system_for(scaled)
        self._transposed = scaled.matrix.T
        self._move_to((sides.lowest + sides.highest) / 2)
        self.loosening = max(sides.radius, -2 * float(self.slacks.min()))
        self._target = self.loosening * _TYPICAL_WEIGHT
        self.weights = self._target / (self.slacks + self.loosening)
        # Both sides of every variable exist, so they can take up whatever the rows leave over.
        drift = self._drift()[: scaled.width]
        self.weights[sides.floors] += np.maximum(-drift, 0)
        self.weights[sides.ceilings] += np.maximum(drift, 0)
        self.ellipsoid: WeightedEllipsoid

    @property
    def gap(self) -> float:
        """g. It puts U at the point's objective, plus the loosening at the weights' prices."""
        return float(self.weights @ np.abs(self.slacks + self.loosening))

    @property
    def objective(self) -> float:
        return float(self._scaled.cost @ self.values[: self._scaled.width])

    @property
    def bound(self) -> float:
        """No feasible point of the box has a lower objective."""
        return self.objective - float(self.weights @ self.slacks)

    def step(self) -> bool:
        """Returns whether it found a better point."""
        sides, system, y = self._sides, self._system, self.weights
        system.factor(sides.total(y * y))
        # Errors have to stay well below the loosening, and below the box's weights.
        mu = self._target
        in_values, in_pull = (
            1e-3 * min(self.loosening, mu / _TYPICAL_WEIGHT),
            0.1 * mu / sides.radius,
        )
        # The line x(μ) = x + base + μ·way comes nearest to yᵢ·(sᵢ + μ/W) = μ on every side.
        base = system.move(sides.net(-y * y * self.slacks), Accuracy(in_values, in_pull * mu))
        pull = sides.net(y * (1 - y / _TYPICAL_WEIGHT)) + self._drift()
        way = system.move(pull, Accuracy(in_values / mu, in_pull))
        self.ellipsoid = WeightedEllipsoid(
            sides, system, self._scaled.cost, y, self.gap, self.values + base
        )
        start = y * (self.slacks + sides.rates(base))
        slope = y * (1 / _TYPICAL_WEIGHT + sides.rates(way))

        improved = False
        low, high = feasible_span(start, slope)
        if low < high:
            mu = min(high, max(low, self._target / 10))
            loosening = max(self.loosening, self._target / _TYPICAL_WEIGHT)
            if improved := bool(start.sum() + mu * slope.sum() < y @ (self.slacks + loosening)):
                self._move_to((self.values + base + mu * way)[: self._scaled.width])
                self.loosening = mu / _TYPICAL_WEIGHT
            self._target = self.gap / (_AMBITION * len(sides))

        # Both directions keep the weights adding up to the cost. Along the first, Newton's, a side
        # gains weight where x(μ) breaks it or leaves it little slack.
        factors = np.empty(len(y))
        centring = 1 - slope
        cost = y * (self.slacks / self._target + 1 / _TYPICAL_WEIGHT)
        best_factors(cost, centring - start / self._target, centring, factors)
        self.weights = y * factors
        return improved and math.isfinite(self.gap)

    def _move_to(self, x: Floats) -> None:
        self.values = np.concatenate((x, self._scaled.matrix @ x))
        self.slacks = self._sides.slacks(self.values)

    def _drift(self) -> Floats:
        """By how much the weighted sides miss the cost, as a pull on the variables."""
        n, net = self._scaled.width, self._sides.net(self.weights)
        net[:n] += self._transposed @ net[n:] - self._scaled.cost
        net[n:] = 0.0
        return net
