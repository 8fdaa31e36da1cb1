"""Lemke's path, from a point on the staircases that nearly meets the conditions to one that does.

What the point misses them by is multiplied by t, which falls from 1 to 0. When a basic unknown
comes to a corner of its staircase, its partner moves on in its place. With a semidefinite Q, t
never rises, and the path can only run off to infinity if the program has no optimum.
"""

import math
from collections.abc import Callable
from typing import Any, Protocol

import numpy as np

from ellipsolve.solver.compiled import Integers, Reals
from ellipsolve.solver.quadratic.staircase import Staircases, basic_unknowns

# A factorisation serves one exchange for every so many equations, within these bounds.
_EQUATIONS_PER_UPDATE, _FEWEST_UPDATES, _MOST_UPDATES = 50, 40, 150


class Arithmetic(Protocol):
    """The conditions as linear equations in the 2N unknowns and in t, which comes after them."""

    # How far each unknown may overstep, and the share of the largest rate that counts as zero.
    tolerance: Reals
    noise: float

    def factor(self, basic: Integers) -> Callable[[int], Reals]:
        """A function that writes an unknown's column in terms of the basic ones."""


class _Tableau:
    """One factorisation serves many bases: each exchange is kept as an update to its solutions."""

    def __init__(self, arithmetic: Arithmetic, basic: Integers) -> None:
        self.basic = basic
        self._solve = arithmetic.factor(basic)
        self._updates: list[tuple[int, Any, Integers | slice, Reals]] = []
        self._room = np.clip(len(basic) // _EQUATIONS_PER_UPDATE, _FEWEST_UPDATES, _MOST_UPDATES)

    @property
    def is_worn(self) -> bool:
        return bool(len(self._updates) >= self._room)

    def column(self, unknown: int) -> Reals:
        column = self._solve(unknown)
        for place, pivot, places, entries in self._updates:
            if column[place]:
                share = column[place] / pivot
                column[places] -= entries * share
                column[place] = share
        return column

    def exchange(self, place: int, unknown: int, column: Reals) -> None:
        self.basic[place] = unknown
        filled = np.flatnonzero(column)
        places = filled if 4 * len(filled) < len(column) else slice(None)
        self._updates.append((place, column[place], places, column[places]))


class Path:
    def __init__(self, stairs: Staircases, arithmetic: Arithmetic) -> None:
        self._stairs, self._arithmetic = stairs, arithmetic
        self._tableau = _Tableau(arithmetic, basic_unknowns(stairs.held))
        self._t = self._entering = len(stairs.unknowns)
        low, high = stairs.ranges()
        self._low, self._high = np.append(low, 0), np.append(high, math.inf)
        self._at = np.append(stairs.unknowns, 1)
        self._tolerance = np.append(arithmetic.tolerance, 0)
        stairs.unknowns = self._at[:-1]
        self._sense = -1

    def follow(self, on_pivot: Callable[[], bool]) -> bool:
        """Whether t reaches 0, before `on_pivot` says to give up. Either way the staircases are
        left with a basis."""
        count = len(self._stairs.held)
        while (leaving := self._advance()) not in (None, self._t):
            self._entering = entering = (leaving + count) % self._t
            self._low[entering], self._high[entering] = self._stairs.range_of(entering)
            if on_pivot():
                break
            if self._tableau.is_worn:
                self._factor_afresh()
        if leaving != self._t:
            self._replace_t()
        basic = self._tableau.basic
        self._stairs.held[basic % count] = basic >= count
        return leaving == self._t

    def _advance(self) -> int | None:
        """Move until some unknown comes to the end of its range, and return that one."""
        at, entering, basic = self._at, self._entering, self._tableau.basic
        column = self._tableau.column(entering)
        rates = column * -self._sense
        end = (self._high if self._sense > 0 else self._low)[entering]
        step, place = self._first_stop(rates, abs(end - at[entering]))
        if step == math.inf:
            return None
        at[basic] += rates * step
        if place is None:
            at[entering], self._sense = end, -self._sense
            return entering
        leaving = int(basic[place])
        at[entering] += self._sense * step
        at[leaving] = (self._high if rates[place] > 0 else self._low)[leaving]
        self._sense = -1 if rates[place] > 0 else 1
        self._tableau.exchange(place, entering, column)
        return leaving

    def _first_stop(self, rates: Reals, own_room: Any) -> tuple[Any, int | None]:
        """Harris's test: of those that stop within the tolerance, t or else the fastest."""
        speeds, noise = np.abs(rates), self._arithmetic.noise
        places = np.flatnonzero(speeds > (noise and noise * speeds.max()))
        moving, speeds = self._tableau.basic[places], speeds[places]
        at = self._at[moving]
        room = np.where(rates[places] > 0, self._high[moving] - at, at - self._low[moving])
        limit = max(((room + self._tolerance[moving]) / speeds).min(initial=math.inf), 0)
        stopping = np.flatnonzero(room / speeds <= min(limit, own_room))
        is_t = moving[stopping] == self._t
        if own_room <= limit and not is_t.any():
            return own_room, None
        first = stopping[np.argmax(is_t if is_t.any() else speeds[stopping])]
        return max(room[first] / speeds[first], 0), int(places[first])

    def _factor_afresh(self) -> None:
        """t's column is full, so it goes in as an update and stays out of the factors."""
        places = self._replace_t()
        self._tableau = tableau = _Tableau(self._arithmetic, self._tableau.basic)
        for place in places:
            tableau.exchange(place, self._t, tableau.column(self._t))

    def _replace_t(self) -> list[int]:
        """While t is basic, one quantity has neither unknown in the basis. One takes t's place."""
        tableau, count = self._tableau, len(self._stairs.held)
        places: list[int] = np.flatnonzero(tableau.basic == self._t).tolist()
        for place in places:
            pair = self._entering % count, self._entering % count + count
            tableau.basic[place] = max(pair, key=lambda u: abs(tableau.column(u)[place]))
        return places
