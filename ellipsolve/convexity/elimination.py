"""Symmetric elimination in exact arithmetic. It decides any matrix, but its numbers grow long."""

from collections.abc import Callable

from gmpy2 import divexact, gcd, lcm, mpq, mpz

from ellipsolve.convexity.ordering import Symmetric
from ellipsolve.model import Terms
from ellipsolve.rational import ONE


class _Row:
    """The entries from the diagonal on, over one denominator, which spares a gcd for each."""

    def __init__(self, terms: Terms) -> None:
        self.scale = lcm(*{value.denominator for value in terms.values()})
        self.entries = {j: (value * self.scale).numerator for j, value in terms.items()}

    def __getitem__(self, j: int) -> mpq:
        return mpq(self.entries.get(j, 0), self.scale)

    def subtract(self, factor: mpq, entries: dict[int, mpz]) -> None:
        factor *= self.scale
        taken, stretch = factor.numerator, factor.denominator
        total = {j: entry * stretch for j, entry in self.entries.items()}
        for j, entry in entries.items():
            total[j] = total.get(j, 0) - taken * entry
        common = gcd(self.scale * stretch, *total.values())
        self.entries = {j: divexact(entry, common) for j, entry in total.items() if entry}
        self.scale = divexact(self.scale * stretch, common)


def eliminate(
    matrix: Symmetric, order: list[int], poll: Callable[[], None]
) -> tuple[dict[int, Terms], Terms | None]:
    """The flat directions by their rows, or else a direction of negative curvature."""
    places = {i: place for place, i in enumerate(order)}
    rows = {i: _Row({j: v for j, v in matrix[i].items() if places[j] >= places[i]}) for i in order}
    for place, i in enumerate(order):
        row = rows[i]
        pivot = row.entries.get(i, 0)
        others = sorted(row.entries.keys() - {i}, key=places.__getitem__, reverse=True)
        if pivot < 0:
            return {}, _at_most_one(_extended({i: ONE}, order[:place], rows))
        if pivot == 0 and others:
            j = others[0]
            direction = saddle(i, j, row[j], rows[j][j])
            return {}, _at_most_one(_extended(direction, order[:place], rows))
        later: dict[int, mpz] = {}
        for j in others:
            poll()
            later[j] = row.entries[j]
            rows[j].subtract(row[j] / pivot, later)
    flat = {}
    for place, i in enumerate(order):
        if not rows[i][i]:
            poll()
            flat[i] = _extended({i: ONE}, order[:place], rows)
    return flat, None


def saddle(i: int, j: int, between: mpq, at_j: mpq) -> Terms:
    """Where Qᵢᵢ = 0, d = t·eᵢ + eⱼ has dᵀQd = 2t·Qᵢⱼ + Qⱼⱼ, which this t makes negative."""
    return {i: -(abs(at_j) + 1) / between, j: ONE}


def _extended(direction: Terms, eliminated: list[int], rows: dict[int, _Row]) -> Terms:
    """Give each eliminated variable the value at which it adds no curvature; in whole numbers."""
    steps = _Row(direction).entries
    for i in reversed(eliminated):
        entries = rows[i].entries
        if pull := sum(entries[j] * steps[j] for j in entries.keys() & steps.keys()):
            step = mpq(-pull, entries[i])
            if (stretch := step.denominator) != 1:
                steps = {j: value * stretch for j, value in steps.items()}
            steps[i] = step.numerator
    return {j: mpq(step) for j, step in steps.items()}


def _at_most_one(direction: Terms) -> Terms:
    largest = max(map(abs, direction.values()))
    return {j: step / largest for j, step in direction.items()}
