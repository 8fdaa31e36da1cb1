"""Exact linear dependence among sparse vectors.

Vectors that are independent modulo a prime are independent. What looks dependent there is
confirmed in rationals.
"""

from collections.abc import Callable, Iterator
from itertools import chain

import numpy as np

from ellipsolve.model import Terms
from ellipsolve.rational import ZERO
from ellipsolve.solver.linear.lifting import PRIMES
from ellipsolve.solver.linear.markowitz import factor
from ellipsolve.solver.linear.square import SquareSystem, denominator_of
from ellipsolve.solver.program import add_multiple, nonzero


def dependences(
    vectors: dict[int, Terms], poll: Callable[[], None], prime: int = PRIMES[0]
) -> Iterator[tuple[int, Terms | None]]:
    """For each vector outside one independent set: its key, and weights by key, on it and on that
    set, that sum to zero. The weights are None where the prime misled."""
    keys = list(vectors)
    if not keys:
        return
    starts = np.cumsum([0, *map(len, vectors.values())])
    indices = np.fromiter(chain.from_iterable(vectors.values()), np.int64)
    half = prime // 2
    residues = [
        (int(value * scale) + half) % prime - half
        for vector in vectors.values()
        for scale in [denominator_of(vector.values())]
        for value in vector.values()
    ]
    height = int(indices.max(initial=0)) + 1
    factors = factor(height, starts, indices, np.array(residues, float), 0.5, float(prime))
    if len(factors.columns) == len(keys):
        return

    kept = [keys[at] for at in factors.columns.tolist()]
    place = {j: at for at, j in enumerate(factors.rows.tolist())}
    square = [{place[j]: v for j, v in vectors[key].items() if j in place} for key in kept]
    system = SquareSystem(square, poll)
    for key in sorted(vectors.keys() - set(kept)):
        poll()
        values, scale = system.solve_transposed([vectors[key].get(j, ZERO) for j in place])
        weights = nonzero(dict(zip(kept, values, strict=True))) | {key: ZERO - scale}
        total: Terms = {}
        for other, weight in weights.items():
            add_multiple(total, weight, vectors[other])
        yield key, None if any(total.values()) else weights
