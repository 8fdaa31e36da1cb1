"""Rows read as knapsacks over two-valued variables, which covers and cliques both start from."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from gmpy2 import mpq

from ellipsolve.model import Row, Terms
from ellipsolve.rational import ONE, ZERO
from ellipsolve.result import Node
from ellipsolve.solver.integer.facts import Facts, Lemma, farkas

# A variable, and whether the literal is 1 at its upper bound rather than at its lower one.
Literal = tuple[int, bool]


class Knapsack(NamedTuple):
    """Σ weight·literal ≤ capacity: `sign` times the row, with all else at its best bound."""

    name: str
    sign: int
    weights: dict[Literal, mpq]
    capacity: mpq


def knapsacks_of(facts: Facts, row: Row) -> Iterable[Knapsack]:
    for sign, side in ((1, row.upper), (-1, row.lower)):
        if side is None:
            continue
        weights, capacity = {}, sign * side
        for j, a in row.terms.items():
            is_up = (a > 0) == (sign > 0)
            best, worst = facts.lower[j], facts.upper[j]
            best, worst = (best, worst) if is_up else (worst, best)
            if best is None:
                break
            if best:
                capacity -= sign * a * best
            if facts.is_integer[j] and worst is not None and abs(worst - best) == 1:
                weights[j, is_up] = abs(a)
        else:
            if len(weights) > 1 and sum(weights.values()) > capacity >= 0:
                yield Knapsack(row.name, sign, weights, capacity)


class Literals:
    """Literals as the facts' bounds defined them when the knapsacks were read."""

    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self._lower: list[mpq] = list(facts.lower)

    def form(self, coefficients: dict[Literal, int]) -> tuple[Terms, mpq]:
        """Σ coefficient·literal as terms·x − shift."""
        terms, shift = {}, ZERO
        for (j, is_up), coefficient in coefficients.items():
            terms[j] = coefficient * ONE if is_up else -coefficient * ONE
            shift += terms[j] * (self._lower[j] + (not is_up))
        return terms, shift

    def either(self, literal: Literal, off: list[Node], on: list[Node]) -> list[Node]:
        j, is_up = literal
        return [self.facts.branch(j, self._lower[j]), *(off + on if is_up else on + off)]

    def cut(
        self, coefficients: dict[Literal, int], most: int, beyond: Callable[[str], list[Node]]
    ) -> Lemma:
        """Σ coefficient·literal ≤ most. `beyond` refutes the named row that says ≥ most + 1."""
        terms, shift = self.form(coefficients)

        def reason(own: str) -> list[Node]:
            split = self.facts.split(terms, most + shift)
            return [split, farkas({own: 1, split.name: 1}), *beyond(split.name)]

        return self.facts.cut({j: -a for j, a in terms.items()}, -most - shift, reason)


class Knapsacks:
    """Of the rows that have held a fractional variable. Others are not read at all."""

    def __init__(self, facts: Facts, rows: list[Row]) -> None:
        self.literals, self._unread = Literals(facts), dict(enumerate(rows))
        # Those whose items differ in weight, so that a cover may say more than the row.
        self.uneven: list[Knapsack] = []
        # By literal, those in which it leaves no room for some other.
        self.heavy: dict[Literal, list[Knapsack]] = {}

    def read(self, places: Iterable[int]) -> None:
        for row in [self._unread.pop(i) for i in places if i in self._unread]:
            for knapsack in knapsacks_of(self.literals.facts, row):
                weights = sorted(knapsack.weights.values())
                if weights[0] < weights[-1]:
                    self.uneven.append(knapsack)
                if weights[-1] + weights[-2] > knapsack.capacity:
                    light = knapsack.capacity - weights[-1]
                    for literal, weight in knapsack.weights.items():
                        if weight > light:
                            self.heavy.setdefault(literal, []).append(knapsack)

    def rivals(self, literal: Literal, among: set[Literal]) -> set[Literal]:
        found = set()
        for _, _, weights, capacity in self.heavy[literal]:
            room = capacity - weights[literal]
            found |= {other for other in weights.keys() & among if weights[other] > room}
        return found - {literal}

    def excluding(self, literal: Literal, other: Literal) -> Knapsack:
        return next(
            knapsack
            for knapsack in self.heavy[literal]
            if other in knapsack.weights
            and knapsack.weights[literal] + knapsack.weights[other] > knapsack.capacity
        )
