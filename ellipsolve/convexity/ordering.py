"""An order of elimination that keeps a sparse matrix sparse."""

from collections.abc import Callable
from heapq import heapify, heappop, heappush

from ellipsolve.model import Terms

# Rows by position, with both triangles.
Symmetric = dict[int, Terms]

# What is left counts as dense once every row fills one place in this many.
_DENSE = 8


def sparse_order(matrix: Symmetric, poll: Callable[[], None]) -> tuple[list[int], int]:
    """The order of minimum degree, and the place in it from which the factor is dense."""
    neighbours = {i: set(row) for i, row in matrix.items()}
    queue = [(len(row), i) for i, row in neighbours.items()]
    heapify(queue)
    order: list[int] = []
    while queue:
        degree, i = heappop(queue)
        if i not in neighbours or degree != len(neighbours[i]):
            continue
        if _DENSE * degree >= len(neighbours):
            break
        poll()
        order.append(i)
        clique = neighbours.pop(i) - {i}
        for j in clique:
            neighbours[j] |= clique
            neighbours[j].remove(i)
            heappush(queue, (len(neighbours[j]), j))
    return order + sorted(neighbours, key=lambda i: len(neighbours[i])), len(order)
