"""Rows, and columns, that are multiples of one another."""

import numpy as np

from ellipsolve.solver.compiled import Floats, Integers, kernel, kernel_part
from ellipsolve.solver.linear import residues
from ellipsolve.solver.presolve.numbers import PRIME, Numbers, excess, inverse, is_finite, times
from ellipsolve.solver.presolve.rows import tightening
from ellipsolve.solver.presolve.steps import FIX, MERGE, Step, no_step
from ellipsolve.solver.presolve.work import (
    ACROSS,
    COST,
    CURVED,
    GONE,
    HEAD,
    LENGTH,
    LOWER,
    NEXT,
    UPPER,
    WIDTH,
    Work,
)
from ellipsolve.solver.standing import AT_LOWER, AT_UPPER


def parallel_lines(w: Work, *, rows: bool) -> tuple[Integers, Numbers]:
    """Lines that have a multiple, with those that do side by side; and the factor by which each is
    a multiple of the one before it, or 0 for the first of its kind."""
    n = w.counts[WIDTH]
    first, lines = (n, w.lines[n:]) if rows else (0, w.lines[:n])
    chosen = first + np.flatnonzero((lines[:, LENGTH] > 0) & (lines[:, CURVED] == 0))
    keys, leads = np.empty(len(chosen)), np.empty(len(chosen), complex)
    weights = np.random.default_rng(0).integers(1, int(PRIME) // 2, len(w.lines)).astype(float)
    _fingerprints(w, chosen, weights, keys, leads)
    order = np.argsort(keys)
    repeats = np.concatenate(([False], np.diff(keys[order]) == 0))[: len(order)]
    kept = repeats | np.roll(repeats, -1)
    return np.stack((chosen[order[kept]], repeats[kept])), leads[order[kept]]


@kernel
def _fingerprints(w: Work, chosen: Integers, weights: Floats, keys: Floats, leads: Numbers) -> None:
    """A random sum of each line's residues, over its leading entry: multiples get the same."""
    for at in range(len(chosen)):
        node, total, first = w.lines[chosen[at], HEAD], 0.0, len(weights)
        while node >= 0:
            k, entry = w.nodes[node, ACROSS], w.entries[node >> 1]
            total = residues.reduced(total + residues.times(entry.imag, weights[k], PRIME), PRIME)
            if k < first:
                first, leads[at] = k, entry
            node = w.nodes[node, NEXT]
        keys[at] = residues.reduced(residues.times(total, inverse(leads[at]).imag, PRIME), PRIME)


@kernel_part
def parallel_step(w: Work, j: int, k: int, factor: complex) -> Step:
    """For a line j that is `factor` times line k."""
    if w.lines[j, GONE] or w.lines[k, GONE] or w.lines[j, LENGTH] != w.lines[k, LENGTH]:
        return no_step()
    if j >= w.counts[WIDTH]:
        return tightening(w, j, k, factor)
    numbers = w.numbers
    dearer = excess(numbers[j, COST], times(factor, numbers[k, COST]), 0.0)
    if dearer == 0:
        return Step(MERGE, j, k, 0, factor)
    # The cost falls as j and k move these ways together. If one never stops, the other does.
    j_end = LOWER if dearer > 0 else UPPER
    k_end = UPPER - j_end if factor.real > 0 else j_end
    if dearer != dearer or is_finite(numbers[j, j_end]) == is_finite(numbers[k, k_end]):
        return no_step()
    gone, end = (j, j_end) if is_finite(numbers[j, j_end]) else (k, k_end)
    return Step(FIX, gone, gone, AT_LOWER if end == LOWER else AT_UPPER, 0j)
