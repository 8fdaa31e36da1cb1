"""The feasibility pump: round the point, move to the nearest point of the LP, and again."""

import numpy as np

from ellipsolve.solver.integer.heuristics.scout import Scout
from ellipsolve.solver.integer.relaxation import Relaxation
from ellipsolve.solver.integer.simplex.dual import OPTIMAL

_MOST_ROUNDS = 60
# The true cost's share of the objective fades by this factor in each round.
_FADING = 0.8


def pump(scout: Scout, root: Relaxation, most_work: float) -> None:
    at, n, random = root.fork(), root.width, np.random.default_rng(0)
    lower, upper, is_integer = at.lp.lower[:n], at.lp.upper[:n], at.is_integer[:n]
    cost = root.lp.cost * np.sqrt(is_integer.sum()) / (np.linalg.norm(root.lp.cost) or 1)
    seen = set()
    for step in range(_MOST_ROUNDS):
        target = np.where(is_integer, np.rint(at.x), 0.0)
        if target.tobytes() in seen:
            # Out of a cycle, by turning some of the variables that are farthest from whole.
            farthest = np.argsort(-at.fractions * random.random(n))[: random.integers(1, 20)]
            target[farthest] += np.sign(at.x - target)[farthest] * is_integer[farthest]
        seen.add(target.tobytes())
        # Distance is linear only from a bound, so a variable between its bounds goes free.
        pull = ((target <= lower) * 1.0 - (target >= upper)) * is_integer
        share = _FADING ** (step + 1)
        at.lp.cost[:] = (1 - share) * pull + share * cost
        at.forget_prices()
        if at.solve(scout.poll) != OPTIMAL or at.tally["work"] > most_work:
            break
        if at.fractions[pull != 0].max(initial=0.0) < 1e-6:
            rest = root.fork()
            rest.lp.lower[:n][pull != 0] = rest.lp.upper[:n][pull != 0] = np.rint(at.x)[pull != 0]
            scout.search(rest, 200, most_work / 2)
            break
    scout.work += int(at.tally["work"])
    scout.progress.count("node_pivots", at.tally["pivots"])
