"""Which quantity to branch on: pseudo-costs, learnt from trial pivots until they are reliable."""

import math

from ellipsolve.solver.compiled import Floats, kernel_part
from ellipsolve.solver.integer.simplex.pivot import leaving_row, pivot
from ellipsolve.solver.integer.simplex.state import Lp, Vertex
from ellipsolve.solver.integer.tree.propagation import LARGEST_STEERED
from ellipsolve.solver.integer.tree.state import HIGHEST, RELIABILITY, Tree

# Trials at a node end after this many in a row that find nothing better, or this much work.
_LOOKAHEAD, _MOST_TRIAL_WORK = 8, 100_000_000
_TRIAL_PIVOTS = 40
_NO_GAIN = 1e-6
_GAINS, _COUNTS, _ENDLESS = range(3)


@kernel_part
def learn(history: Floats, k: int, up: int, distance: float, gain: float) -> None:
    history[_COUNTS, up, k] += 1
    if gain == math.inf:
        history[_ENDLESS, up, k] += 1
    elif gain > 0:
        history[_GAINS, up, k] += gain / max(distance, 1e-3)


@kernel_part
def choose(lp: Lp, tree: Tree, tolerance: float, may_try: bool) -> int:
    """The quantity to branch on, or −1 if all are whole to within the tolerance."""
    state, tally, history, values = tree.state[0], lp.tally[0], tree.history, lp.vertex.values
    scores, candidates, count, rank = tree.scores[0], tree.scores[1], 0, -math.inf
    gains, counts = _NO_GAIN, 1.0
    for k in tree.integers:
        gains += history[_GAINS, 0, k] + history[_GAINS, 1, k]
        counts += history[_COUNTS, 0, k] + history[_COUNTS, 1, k]
        x = values[k]
        if lp.lower[k] < x < lp.upper[k] and abs(x) < LARGEST_STEERED and tree.ranks[k] >= rank:
            fraction = x - math.floor(x)
            if tolerance < fraction < 1 - tolerance:
                count, rank = count if tree.ranks[k] == rank else 0, tree.ranks[k]
                candidates[count] = k
                count += 1
    for place in range(count):
        k = int(candidates[place])
        fraction = values[k] - math.floor(values[k])
        if state["rule"] == RELIABILITY:
            down = _expected(history, k, 0, fraction, gains / counts)
            scores[place] = down * _expected(history, k, 1, 1 - fraction, gains / counts)
        else:
            scores[place] = fraction if state["rule"] == HIGHEST else abs(fraction - 0.5)
    best, best_score, fruitless, last_work = -1, -1.0, 0, tally["work"] + _MOST_TRIAL_WORK
    may_try = may_try and count > 1 and state["rule"] == RELIABILITY
    while count and fruitless < _LOOKAHEAD:
        top = 0
        for place in range(count):
            top = place if scores[place] > scores[top] else top
        k, score, count = int(candidates[top]), scores[top], count - 1
        candidates[top], scores[top] = candidates[count], scores[count]
        if not may_try:
            return k
        if min(history[_COUNTS, 0, k], history[_COUNTS, 1, k]) < state["reliable"]:
            score = _try(lp, tree, k)
        fruitless += 1
        if score > best_score or best < 0:
            best, best_score, fruitless = k, score, 0
        if score == math.inf or tally["work"] > last_work:
            break
    return best


@kernel_part
def _expected(history: Floats, k: int, up: int, distance: float, typical: float) -> float:
    """Where the objective is flat, a branch that tends to empty its node is the progress."""
    count, endless = history[_COUNTS, up, k], history[_ENDLESS, up, k]
    rate = history[_GAINS, up, k] / (count - endless) if count > endless else typical
    return max(rate * distance + typical * endless / (count + 1), _NO_GAIN * distance)


@kernel_part
def _try(lp: Lp, tree: Tree, k: int) -> float:
    """The product of the gains a few pivots into both branches. Changes only the history."""
    tally, value, score = lp.tally[0], lp.vertex.values[k], 1.0
    etas, entries, updates = tally["etas"], tally["entries"], tally["updates"]
    objective, lower, upper = tally["objective"], lp.lower[k], lp.upper[k]
    _copy(lp.vertex, tree.saved)
    for up in range(2):
        at = float(math.floor(value) + up)
        lp.lower[k], lp.upper[k] = (at, upper) if up else (lower, at)
        cutoff, gain = tree.state[0]["cutoff"], 0.0
        for _ in range(_TRIAL_PIVOTS):
            row = leaving_row(lp.vertex, lp.lower, lp.upper)
            if row < 0 or objective + gain > cutoff or not tally["is_factored"]:
                break
            if not pivot(lp, row):
                gain = math.inf
                break
            gain = tally["objective"] - objective
        learn(tree.history, k, up, abs(at - value), gain)
        score *= math.inf if objective + gain > cutoff else max(gain, _NO_GAIN * abs(at - value))
        _copy(tree.saved, lp.vertex)
        lp.lower[k], lp.upper[k], tally["objective"] = lower, upper, objective
        tally["etas"], tally["entries"], tally["updates"] = etas, entries, updates
        tally["is_factored"] = 1
        if score == math.inf:
            break
    return score


@kernel_part
def _copy(source: Vertex, target: Vertex) -> None:
    for k in range(len(source.values)):
        target.values[k], target.prices[k] = source.values[k], source.prices[k]
    for k in range(len(source.values)):
        target.edge_weights[k], target.status[k] = source.edge_weights[k], source.status[k]
    for i in range(len(source.basic)):
        target.basic[i] = source.basic[i]
