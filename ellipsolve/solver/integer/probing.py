"""Tries each value of a two-valued variable, and rules out one that propagation refutes."""

from collections.abc import Callable

import numpy as np
from gmpy2 import mpq

from ellipsolve.model import Row
from ellipsolve.result import Node
from ellipsolve.solver.compiled import Integers, kernel
from ellipsolve.solver.integer.facts import Facts, Reason, farkas
from ellipsolve.solver.integer.relaxation import Relaxation
from ellipsolve.solver.integer.simplex.state import Lp, Records
from ellipsolve.solver.integer.tree.propagation import LARGEST_STEERED, propagate
from ellipsolve.solver.integer.tree.state import LOWER, UPPER, Propagator, new_propagator

# Probing goes on for this much work, and each success earns it some more.
_WORK, _WORK_EARNED = 20_000_000, 200_000
# Each narrowing on the way to a broken row is a branch and a leaf of the proof.
_LONGEST_CHAIN = 100


def probe(relaxation: Relaxation, poll: Callable[[], None]) -> None:
    """Narrows the facts, and the relaxation's bounds with them."""
    facts, lp, n = relaxation.facts, relaxation.lp, relaxation.width
    propagator = new_propagator(lp, relaxation.is_integer, relaxation.height, _LONGEST_CHAIN)
    is_pair = (lp.upper - lp.lower == 1) & (np.abs(lp.lower) < LARGEST_STEERED)
    candidates = np.flatnonzero((relaxation.is_integer & is_pair)[:n])
    root, last_work = np.stack([lp.lower, lp.upper]), int(relaxation.tally["work"]) + _WORK
    while len(candidates):
        poll()
        place, side, end, broken = _first_refuted(lp, propagator, candidates, root, last_work)
        if not broken:
            return
        j, narrowings = int(candidates[place]), propagator.narrowings[:end].copy()
        root[side, j] = (lp.lower, lp.upper)[side][j] = root[1 - side, j]
        reason = _by_propagation(facts, relaxation.rows, narrowings, broken)
        facts.narrow(side, j, mpq(root[side, j]), reason)
        candidates, last_work = candidates[place + 1 :], last_work + _WORK_EARNED


@kernel
def _first_refuted(
    lp: Lp, propagator: Propagator, candidates: Integers, root: Records, last_work: int
) -> tuple[int, int, int, int]:
    """The candidate's place, the side that it cannot stay on, and what `propagate` found."""
    for place in range(len(candidates)):
        j = candidates[place]
        for side in range(2 if lp.tally[0]["work"] < last_work else 0):
            lp.lower[j] = lp.upper[j] = root[side, j]
            end, broken = propagate(lp, propagator, j, min(place, 0))
            for step in range(end + 1):
                k = propagator.narrowings[step]["on"] if step < end else j
                lp.lower[k], lp.upper[k] = root[LOWER, k], root[UPPER, k]
            if broken:
                return place, side, end, broken
    return 0, 0, 0, 0


def _by_propagation(facts: Facts, rows: list[Row], narrowings: Records, broken: int) -> Reason:
    narrowed = set(narrowings["on"].tolist())

    def leant_on(row: int, sign: int) -> set[tuple[int, int]]:
        terms = rows[row].terms
        return {(UPPER if sign * terms[j] > 0 else LOWER, j) for j in terms.keys() & narrowed}

    def reason(_: str) -> list[Node]:
        row, sign = abs(broken) - 1, 1 if broken > 0 else -1
        nodes: list[Node] = [farkas({rows[row].name: -sign})]
        needed = leant_on(row, sign)
        for j, side, row, sign, value in reversed(narrowings.tolist()):
            if (side, j) in needed:
                needed = needed - {(side, j)} | leant_on(row, sign) - {(1 - side, j)}
                leaf = farkas({rows[row].name: -sign})
                if side == LOWER:
                    nodes = [facts.branch(j, value - 1), leaf, *nodes]
                else:
                    nodes = [facts.branch(j, value), *nodes, leaf]
        return nodes

    return reason
