"""Decides exactly whether Q is semidefinite, block by block and by the cheapest sure test."""

from collections.abc import Callable, Iterator

from gmpy2 import mpq

from ellipsolve.checker.convexity.cholesky import Cholesky
from ellipsolve.checker.convexity.elimination import negative_direction, saddle
from ellipsolve.checker.convexity.ordering import Symmetric, sparse_order
from ellipsolve.model import Model, Terms
from ellipsolve.rational import ONE, ZERO


def concave_direction(
    model: Model, poll: Callable[[], None] = lambda: None, shift: mpq = ZERO
) -> Terms | None:
    """A direction d with dᵀQd < 0 (> 0 when maximising), or None if there is none.

    `shift` strengthens the diagonal of each of Q's rows first. `poll` is called often, and may
    raise to end the work.
    """
    matrix = model.quadratic
    if model.maximize:
        matrix = {i: {j: -value for j, value in row.items()} for i, row in matrix.items()}
    if shift:
        matrix = {i: row | {i: row.get(i, ZERO) + shift} for i, row in matrix.items()}
    for block in blocks(matrix):
        poll()
        if not _is_dominant(block) and (direction := _in_block(block, poll)):
            return direction
    return None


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


def _in_block(block: Symmetric, poll: Callable[[], None]) -> Terms | None:
    for i, row in block.items():
        if row.get(i, ZERO) < 0:
            return {i: ONE}
        if not row.get(i):
            j = next(j for j in row if j != i)
            return saddle(i, j, row[j], block[j].get(j, ZERO))
    order, dense_from = sparse_order(block, poll)
    cholesky = Cholesky(block, order, dense_from, poll)
    for i in cholesky.failures():
        for direction in cholesky.flat_directions(i):
            poll()
            image = _times(block, direction)
            if sum(image.get(j, ZERO) * step for j, step in direction.items()) < 0:
                return direction
            if i in direction and not any(image.values()):
                # Adding a multiple of this direction to any other cancels its entry i, and
                # leaves its curvature as it is.
                break
        else:
            return negative_direction(block, order, poll)
    return None


def _times(block: Symmetric, direction: Terms) -> Terms:
    image: Terms = {}
    for i, step in direction.items():
        for j, value in block[i].items():
            image[j] = image.get(j, ZERO) + step * value
    return image
