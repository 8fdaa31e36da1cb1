"""Decides convexity exactly, by symmetric elimination."""

from gmpy2 import mpq

from ellipsolve.model import Model, Terms
from ellipsolve.rational import ONE, ZERO


def concave_direction(model: Model) -> Terms | None:
    """A direction d with dᵀQd < 0 (> 0 when maximising), or None if there is none."""
    rest = {
        i: {j: model.sign * value for j, value in terms.items()}
        for i, terms in model.quadratic.items()
    }
    eliminated: list[tuple[int, mpq, Terms]] = []
    # Short rows go first, to keep a sparse matrix sparse.
    for i in sorted(rest, key=lambda i: len(rest[i])):
        row = {j: value for j, value in rest.pop(i).items() if value and (j == i or j in rest)}
        pivot = row.pop(i, ZERO)
        if pivot < 0:
            return _extended({i: ONE}, eliminated)
        if pivot == 0 and row:
            # With d = t·eᵢ + eⱼ, dᵀQd = 2t·Qᵢⱼ + Qⱼⱼ, which this t makes negative.
            j, value = next(iter(row.items()))
            return _extended({i: -(abs(rest[j].get(j, ZERO)) + 1) / value, j: ONE}, eliminated)
        for j, value in row.items():
            factor, other = value / pivot, rest[j]
            for k, entry in row.items():
                other[k] = other.get(k, ZERO) - factor * entry
        eliminated.append((i, pivot, row))
    return None


def _extended(direction: Terms, eliminated: list[tuple[int, mpq, Terms]]) -> Terms:
    """Give each eliminated variable the value at which it adds no curvature."""
    for i, pivot, row in reversed(eliminated):
        if pull := sum((value * direction.get(j, ZERO) for j, value in row.items()), ZERO):
            direction[i] = -pull / pivot
    return direction
