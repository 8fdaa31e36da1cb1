"""Confirms that Q is semidefinite by a certificate. The search for one is not trusted."""

from collections import defaultdict
from collections.abc import Callable
from itertools import compress
from operator import mul

from gmpy2 import mpq, mpz, pack, unpack

from ellipsolve.checker.claims import require
from ellipsolve.convexity import Certificate, Panel, search
from ellipsolve.model import Model, Terms


def concave_direction(model: Model, poll: Callable[[], None] = lambda: None) -> Terms | None:
    """None once the objective is proved convex for its sense, or else a direction that refutes it.

    `poll` is called often, and may raise to end the work.
    """
    matrix = model.quadratic
    if model.maximize:
        matrix = {i: {j: -q for j, q in row.items()} for i, row in matrix.items()}
    if all(_is_dominant(i, row) for i, row in matrix.items()):
        return None
    if isinstance(found := search(matrix, poll), dict):
        return found
    require(proves_semidefinite(matrix, found, poll), "the certificate of convexity is wrong")
    return None


def proves_semidefinite(
    matrix: dict[int, Terms], proof: Certificate, poll: Callable[[], None]
) -> bool:
    """Without its flat rows and columns, and scaled, Q is LLᵀ plus a diagonally dominant matrix."""
    flat: set[int] = set()
    for i, direction in proof.flat.items():
        poll()
        image: Terms = defaultdict(int)
        for k, step in direction.items():
            for j, q in matrix[k].items():
                image[j] += q * mpq(step)
        # Adding a multiple of the direction to any other cancels its entry i, and leaves its
        # curvature and the entries cancelled so far as they are.
        if any(image.values()) or not direction.get(i) or not flat.isdisjoint(direction):
            return False
        flat.add(i)
    rest: dict[int, Terms] = {i: defaultdict(int) for i in matrix}
    for panel in proof.panels:
        _subtract_square(rest, panel, poll)
    scales = {i: mpq(2) ** int(proof.exponents.get(i, 0)) for i in matrix}
    for i in matrix.keys() - flat:
        poll()
        row = rest.pop(i)
        for j, q in matrix[i].items():
            row[j] += scales[i] * scales[j] * q
        if not _is_dominant(i, row | dict.fromkeys(flat.intersection(row), 0)):
            return False
    return True


def _is_dominant(i: int, row: Terms) -> bool:
    return bool(2 * row.get(i, 0) >= sum(map(abs, row.values())))


def _subtract_square(rest: dict[int, Terms], panel: Panel, poll: Callable[[], None]) -> None:
    """Each column is packed into one long number, so that one multiplication scales all of it."""
    rows, columns = panel
    # No entry of the square reaches `half`, so adding that keeps each one within its slot.
    bits = (len(columns) * max(max(map(abs, column)) for column in columns) ** 2).bit_length() + 1
    half = mpz(1) << (bits - 1)
    halves = pack([half] * len(rows), bits)
    packed = [pack([entry + half for entry in column], bits) - halves for column in columns]
    for i, factors in zip(rows, zip(*columns, strict=True), strict=True):
        poll()
        products = compress(map(mul, factors, packed), factors)
        slots, row = unpack(sum(products, halves), bits), rest[i]
        for j, slot in zip(rows, slots, strict=True):
            row[j] -= slot - half
