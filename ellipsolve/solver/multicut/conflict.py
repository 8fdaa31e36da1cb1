"""Watches for weights that show, with no objective, that the sides contradict each other."""

import math

import numpy as np

from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.multicut.step import Weighting

# A contradiction has to exceed the rounding of its terms.
_CLEAR = 1e-11
# Weights that lean on the box by less than this share of the largest do so only by rounding.
_FREE_OF_THE_BOX = 1e-13


class Conflict:
    """Weights that empty the box may only mean that the feasible points lie beyond it. So steps go
    on, as long as the weights come to lean on it less or the point comes nearer to the sides."""

    def __init__(self, box: float) -> None:
        self._box, self._loosening = box, math.inf
        # The best weights so far, by quantity, and how hard they lean on the box.
        self.prices: Floats | None = None
        self.leaning = math.inf
        # No feasible point is nearer to the origin than this.
        self.distance = 0.0
        self.idle_steps = 0

    @property
    def is_free_of_the_box(self) -> bool:
        return self.leaning <= _FREE_OF_THE_BOX

    def note(self, state: Weighting) -> None:
        totals, leaning = state.totals, math.inf
        margin = totals.conflict - _CLEAR * totals.conflict_size
        if margin > totals.conflict_leaning * self._box:
            leaning = totals.conflict_leaning / totals.largest_price
            self.distance = max(self.distance, margin / max(totals.conflict_leaning, 1e-300))
        if self.prices is not None:
            nearer = totals.most_loosening < self._loosening / 2
            self.idle_steps = 0 if nearer or leaning < self.leaning / 3 else self.idle_steps + 1
        self._loosening = totals.most_loosening
        if leaning < self.leaning:
            prices = state.reading.prices
            self.leaning, self.prices = leaning, prices / np.abs(prices).max()

    def dismiss(self) -> None:
        """A feasible point has been found after all."""
        self.prices, self.leaning, self.idle_steps = None, math.inf, 0
