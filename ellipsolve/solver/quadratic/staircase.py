"""A point at which every quantity's value and price suit each other, in floats or in rationals.

They suit each other on a staircase: at the lower side the price is anything from zero up, between
the sides it is zero, and at the upper side it is anything from zero down. With N quantities,
unknown k is a value and unknown N + k is its price. One of each pair is *given*, and the other is
*basic*: the optimality conditions are solved for it.

A given value between its sides, or a given price that is not zero, is *parked*. That is how a
singular Q and dependent sides get a basis. The partner of a parked unknown has no room to move.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ellipsolve.solver.compiled import Integers, Reals

Flags = NDArray[np.bool_]


def basic_unknowns(held: Flags) -> Integers:
    return np.arange(len(held)) + len(held) * held


@dataclass
class Staircases:
    """`held` marks the quantities whose value is given. A missing side is infinite. `neutral` is
    where each price is zero, for unknowns that are counted from another origin."""

    unknowns: Reals
    held: Flags
    lower: Reals
    upper: Reals
    neutral: Reals

    def ranges(self) -> tuple[Reals, Reals]:
        """How far each unknown can go while its partner stays."""
        values, prices = np.split(self.unknowns, 2)
        low = (
            np.where(prices < self.neutral, self.upper, self.lower),
            np.where(values == self.upper, -math.inf, self.neutral),
        )
        high = (
            np.where(prices > self.neutral, self.lower, self.upper),
            np.where(values == self.lower, math.inf, self.neutral),
        )
        return np.concatenate(low), np.concatenate(high)

    def range_of(self, unknown: int) -> tuple[Any, Any]:
        is_price, k = divmod(unknown, len(self.held))
        lower, upper, neutral = self.lower[k], self.upper[k], self.neutral[k]
        if is_price:
            value = self.unknowns[k]
            return -math.inf if value == upper else neutral, math.inf if value == lower else neutral
        price = self.unknowns[len(self.held) + k]
        return upper if price < neutral else lower, lower if price > neutral else upper

    def move_inside(self, margins: Reals) -> None:
        """Bring each basic unknown into its range, and a random share of its margin further, so
        that no two of them reach their ends together."""
        basic = basic_unknowns(self.held)
        low, high = (ends[basic] for ends in self.ranges())
        shares = np.random.default_rng(0).integers(2**19, 2**20, len(basic)).astype(margins.dtype)
        margins = np.minimum(margins[basic], (high - low) / 2) * shares / 2**20
        self.unknowns[basic] = np.clip(self.unknowns[basic], low + margins, high - margins)
