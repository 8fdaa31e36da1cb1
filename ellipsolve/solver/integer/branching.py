"""Which variable to branch on: pseudo-costs, learnt from trial pivots until they are reliable."""

import math

import numpy as np

from ellipsolve.solver.compiled import Floats, Integers
from ellipsolve.solver.integer.relaxation import Relaxation

_RELIABLE = 4
_TRIALS_AT_A_NODE = 10
_NO_GAIN = 1e-6


class PseudoCosts:
    """The objective's mean gain per unit that a branch moves its variable: down, then up."""

    def __init__(self, width: int) -> None:
        self._gains = np.zeros((2, width))
        self._counts = np.zeros((2, width))
        # Where the objective is flat, a branch that tends to empty its node is the progress.
        self._emptied = np.zeros((2, width))

    def learn(self, j: int, up: bool, distance: float, gain: float) -> None:
        self._counts[int(up), j] += 1
        if math.isfinite(gain):
            self._gains[int(up), j] += max(gain, 0.0) / distance
        else:
            self._emptied[int(up), j] += 1

    def choose(self, relaxation: Relaxation, candidates: Integers) -> int:
        x, objective = relaxation.x, relaxation.objective
        fractions = x[candidates] % 1
        scores = self._scores(candidates, fractions)
        ranked = np.argsort(-scores)[:_TRIALS_AT_A_NODE]
        unreliable = self._counts[:, candidates[ranked]].min(axis=0) < _RELIABLE
        if len(candidates) > 1 and unreliable.any():
            for place in ranked[unreliable].tolist():
                j, fraction = int(candidates[place]), float(fractions[place])
                gains = []
                for up in (False, True):
                    gains.append(relaxation.trial(j, math.floor(x[j]), up=up) - objective)
                    self.learn(j, up, 1 - fraction if up else fraction, gains[-1])
                scores[place] = max(gains[0], _NO_GAIN) * max(gains[1], _NO_GAIN)
        return int(candidates[np.argmax(scores)])

    def _scores(self, candidates: Integers, fractions: Floats) -> Floats:
        counts, emptied = self._counts[:, candidates], self._emptied[:, candidates]
        typical = (self._gains.sum() + _NO_GAIN) / (self._counts.sum() + 1)
        rates = (self._gains[:, candidates] + typical) / (counts - emptied + 1)
        gains = rates * (fractions, 1 - fractions) + typical * emptied / (counts + 1)
        return np.asarray(gains[0] * gains[1])
