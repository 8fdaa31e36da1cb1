"""Every side of every quantity as one inequality, with a box around the variables."""

import numpy as np

from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.scaling import Scaled


class Sides:
    """Side i reads slackᵢ = signᵢ·values[ownerᵢ] − levelᵢ ≥ 0. An equality is two sides."""

    def __init__(self, scaled: Scaled, box_bits: int) -> None:
        n = scaled.width
        self.radius = 2.0**box_bits * float(max(1.0, scaled.lower.max(), -scaled.upper.min()))
        lower, upper = scaled.lower.copy(), scaled.upper.copy()
        self.lowest = lower[:n] = np.maximum(lower[:n], -self.radius)
        self.highest = upper[:n] = np.minimum(upper[:n], self.radius)
        below, above = np.flatnonzero(lower > -np.inf), np.flatnonzero(upper < np.inf)
        self.owner = np.concatenate((below, above))
        self.sign = np.concatenate((np.ones(len(below)), -np.ones(len(above))))
        self.level = np.concatenate((lower[below], -upper[above]))
        # Where the variables' own sides are, and which sides the box supplied.
        self.floors, self.ceilings = slice(0, n), slice(len(below), len(below) + n)
        moved = (lower != scaled.lower)[below], (upper != scaled.upper)[above]
        self.of_box = np.flatnonzero(np.concatenate(moved))
        self._quantities = len(lower)

    def __len__(self) -> int:
        return len(self.owner)

    def rates(self, move: Floats) -> Floats:
        return self.sign * move[self.owner]

    def slacks(self, values: Floats) -> Floats:
        return self.rates(values) - self.level

    def total(self, by_side: Floats) -> Floats:
        return np.asarray(np.bincount(self.owner, by_side, self._quantities), np.float64)

    def net(self, by_side: Floats) -> Floats:
        """By quantity: lower sides count up, and upper sides down."""
        return self.total(self.sign * by_side)
