"""The open nodes as a binary heap, least key first."""

from ellipsolve.solver.compiled import kernel_part
from ellipsolve.solver.integer.simplex.state import Records


@kernel_part
def push(heap: Records, size: int, node: int, key: float) -> None:
    place = size
    while place and heap[(place - 1) // 2]["key"] > key:
        heap[place] = heap[(place - 1) // 2]
        place = (place - 1) // 2
    heap[place]["node"], heap[place]["key"] = node, key


@kernel_part
def pop(heap: Records, size: int) -> int:
    """`size` is what remains."""
    node, place = int(heap[0]["node"]), 0
    while 2 * place + 1 < size:
        child = 2 * place + 1
        if child + 1 < size and heap[child + 1]["key"] < heap[child]["key"]:
            child += 1
        if heap[child]["key"] >= heap[size]["key"]:
            break
        heap[place], place = heap[child], child
    heap[place] = heap[size]
    return node
