"""Cuts a contradiction down to a circuit: quantities whose normals have just one dependence.

Without any one member of a circuit the rest are independent, and independent quantities can take
any values at once. So a contradiction on a circuit is an irreducible conflict.
"""

from collections.abc import Callable

from ellipsolve.model import Terms
from ellipsolve.rational import ZERO
from ellipsolve.solver.linear.dependence import dependences
from ellipsolve.solver.linear.residues import PRIMES
from ellipsolve.solver.monitor import Undecided
from ellipsolve.solver.program import Program, add_multiple, nonzero


def irreducible(
    program: Program, weights: Terms, strict: set[int], poll: Callable[[], None]
) -> Terms:
    """`weights`, by quantity, sum the normals to zero and the sides that they lean on to more."""
    while (other := _another_dependence(program, weights, poll)) is not None:
        # The weights lie between two smaller sets with the same signs; one still contradicts.
        pieces = (_farthest(weights, other), _farthest(weights, {k: -w for k, w in other.items()}))
        weights = next(piece for piece in pieces if _contradicts(program, piece, strict))
    return weights


def _another_dependence(program: Program, weights: Terms, poll: Callable[[], None]) -> Terms | None:
    all_but_one = {k: program.normal(k) for k in list(weights)[1:]}
    for prime in PRIMES:
        found = next(dependences(all_but_one, poll, prime), None)
        if found is None:
            return None
        if found[1] is not None:
            return found[1]
    raise Undecided("precision_lost")


def _farthest(weights: Terms, way: Terms) -> Terms:
    """Move until a weight reaches zero. If none ever does, the direction itself is the piece."""
    steps = [-weights[k] / change for k, change in way.items() if weights[k] * change < 0]
    if not steps:
        return way
    moved = dict(weights)
    add_multiple(moved, min(steps), way)
    return nonzero(moved)


def _contradicts(program: Program, weights: Terms, strict: set[int]) -> bool:
    sides = (w * (program.lower[k] if w > 0 else program.upper[k]) for k, w in weights.items())
    total = sum(sides, ZERO)
    return bool(total > 0 or (total == 0 and not strict.isdisjoint(weights)))
