"""Exact linear dependence among sparse vectors.

Vectors that are independent modulo a prime are independent. What looks dependent there is
confirmed in rationals.
"""

from collections.abc import Callable, Iterator
from itertools import chain

from ellipsolve.model import Terms
from ellipsolve.rational import ZERO
from ellipsolve.solver.arrays.matrix import Matrix
from ellipsolve.solver.linear.markowitz import factor
from ellipsolve.solver.linear.residues import PRIMES, whole_residues
from ellipsolve.solver.linear.square import SquareSystem
from ellipsolve.solver.program import add_multiple, nonzero


def dependences(
    vectors: dict[int, Terms], poll: Callable[[], None], prime: int = PRIMES[0]
) -> Iterator[tuple[int, Terms | None]]:
    """For each vector outside one independent set: its key, and weights by key, on it and on that
    set, that sum to zero. The weights are None where the prime misled."""
    keys = list(vectors)
    if not keys:
        return
    width = max(chain.from_iterable(vectors.values()), default=0) + 1
    matrix = Matrix.of(list(vectors.values()), width)
    residues = whole_residues(matrix.wholes, prime)
    factors = factor(width, matrix.starts, matrix.columns, residues, 0.5, float(prime), poll)
    if len(factors.columns) == len(keys):
        return

    kept, places = [keys[at] for at in factors.columns.tolist()], factors.rows.tolist()
    system = SquareSystem(matrix.part(factors.columns, factors.rows), poll)
    for key in sorted(vectors.keys() - set(kept)):
        poll()
        values, scale = system.solve_transposed([vectors[key].get(j, ZERO) for j in places])
        weights = nonzero(dict(zip(kept, values, strict=True))) | {key: ZERO - scale}
        total: Terms = {}
        for other, weight in weights.items():
            add_multiple(total, weight, vectors[other])
        yield key, None if any(total.values()) else weights
