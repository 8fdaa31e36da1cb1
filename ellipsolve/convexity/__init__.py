"""Searches for a certificate that Q is semidefinite, block by block and the cheapest way first.

The checker confirms whatever is found here, so no verdict depends on this package.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ellipsolve.convexity.cholesky import QUICK_BITS, Cholesky, Panel, resolving_bits
from ellipsolve.convexity.elimination import eliminate, saddle
from ellipsolve.convexity.ordering import Symmetric, sparse_order
from ellipsolve.model import Terms
from ellipsolve.rational import ONE, ZERO

__all__ = ["Certificate", "Panel", "blocks", "search"]


class Certificate(NamedTuple):
    # By the row that it takes out of Q, a direction d with Qd = 0 and no entry in an earlier one.
    flat: dict[int, Terms]
    # Row and column i of Q are scaled by 2 to this power.
    exponents: dict[int, int]
    # The columns of L, such that the scaled Q less LLᵀ has a dominant diagonal.
    panels: list[Panel]


def search(matrix: Symmetric, poll: Callable[[], None]) -> Certificate | Terms:
    """A certificate, or else a direction d with dᵀQd < 0."""
    whole = Certificate({}, {}, [])
    for block in blocks(matrix):
        poll()
        if not _is_dominant(block):
            if isinstance(found := _in_block(block, poll), dict):
                return found
            whole.flat.update(found.flat)
            whole.exponents.update(found.exponents)
            whole.panels.extend(found.panels)
    return whole


def blocks(matrix: Symmetric) -> Iterator[Symmetric]:
    """The parts of the matrix that share no entry."""
    unseen = set(matrix)
    for first in matrix:
        if first in unseen:
            unseen.remove(first)
            members = [first]
            for i in members:
                members += (met := unseen.intersection(matrix[i]))
                unseen -= met
            yield {i: matrix[i] for i in members}


def _is_dominant(block: Symmetric) -> bool:
    return all(2 * row.get(i, ZERO) >= sum(map(abs, row.values())) for i, row in block.items())


def _in_block(block: Symmetric, poll: Callable[[], None]) -> Certificate | Terms:
    for i, row in block.items():
        if row.get(i, ZERO) < 0:
            return {i: ONE}
        if not row.get(i):
            j = next(j for j in row if j != i)
            return saddle(i, j, row[j], block[j].get(j, ZERO))
    order, dense_from = sparse_order(block, poll)
    for bits in (QUICK_BITS, resolving_bits(block)):
        if found := _by_factor(block, Cholesky(block, order, dense_from, bits, poll), poll):
            return found
    flat, direction = eliminate(block, order, poll)
    if direction:
        return direction
    # What is left is definite, so enough bits will factor it.
    rest = {i: {j: q for j, q in block[i].items() if j not in flat} for i in block if i not in flat}
    order, dense_from = sparse_order(rest, poll)
    while list((cholesky := Cholesky(rest, order, dense_from, bits, poll)).failures()):
        bits *= 2
    return Certificate(flat, cholesky.exponents, cholesky.panels())


def _by_factor(
    block: Symmetric, cholesky: Cholesky, poll: Callable[[], None]
) -> Certificate | Terms | None:
    """None if a pivot fails for no reason that the factor's precision can show."""
    flat = {}
    for i in cholesky.failures():
        for direction in cholesky.flat_directions(i):
            poll()
            image = _times(block, direction)
            if sum(image.get(j, ZERO) * step for j, step in direction.items()) < 0:
                return direction
            if i in direction and not any(image.values()):
                flat[i] = direction
                break
        else:
            return None
    return Certificate(flat, cholesky.exponents, cholesky.panels())


def _times(block: Symmetric, direction: Terms) -> Terms:
    image: Terms = {}
    for i, step in direction.items():
        for j, value in block[i].items():
            image[j] = image.get(j, ZERO) + step * value
    return image
