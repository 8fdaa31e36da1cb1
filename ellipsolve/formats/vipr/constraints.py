"""The numbered constraints of a certificate: the problem's, and then those derived from them."""

import re
from typing import NamedTuple

from gmpy2 import mpq

from ellipsolve.model import Model, Terms
from ellipsolve.rational import ONE, ZERO

# A row's or a variable's lower side and upper side.
LOWER, UPPER = 0, 1


class Side(NamedTuple):
    """Constraint `number` is `factor` times: the quantity is on the right side of `value`."""

    value: mpq
    number: int
    factor: mpq = ONE


class Goal(NamedTuple):
    """terms·x ≥ at. `vector` is how the terms are written."""

    terms: Terms
    at: mpq
    vector: str


FALSEHOOD = Goal({}, ONE, "0")


def vector_text(terms: Terms) -> str:
    pairs = [f"{k} {terms[k]}" for k in sorted(terms) if terms[k]]
    return " ".join([str(len(pairs)), *pairs])


def word(name: str, number: int) -> str:
    """The format has no quoting, so any other name is changed, and kept apart by its number."""
    plain = re.sub(r"[^!-~]|[%{}#]", "_", name)
    return name if plain == name else f"{plain}#{number}"


class Constraints:
    def __init__(self, model: Model) -> None:
        self.lines: list[str] = []
        self.bounds: list[list[Side | None]] = []
        for j, variable in enumerate(model.variables):
            name, vector = word(variable.name, j), f"1 {j} 1"
            lower = self._stated(f"{name}#lower", "G", variable.lower, vector)
            self.bounds.append([lower, self._stated(f"{name}#upper", "L", variable.upper, vector)])
        self.bound_count = len(self.lines)
        self.rows: dict[str, tuple[Terms, list[Side | None]]] = {}
        for i, row in enumerate(model.rows):
            name, vector = word(row.name, i), vector_text(row.terms)
            is_ranged = row.lower is not None and row.upper is not None
            if is_ranged and row.lower == row.upper:
                sides = [self._stated(name, "E", row.lower, vector)] * 2
            else:
                sides = [
                    self._stated(name + "#low" * is_ranged, "G", row.lower, vector),
                    self._stated(name + "#high" * is_ranged, "L", row.upper, vector),
                ]
            self.rows[row.name] = row.terms, sides
        self.stated_count = len(self.lines)

    def derive(self, sense: str, at: mpq, vector: str, reason: str) -> int:
        number = len(self.lines)
        self.lines.append(f"#{number} {sense} {at} {vector} {{ {reason} }} -1")
        return number

    def conclude(self, goal: Goal, reason: str) -> int:
        return self.derive("G", goal.at, goal.vector, reason)

    def weigh(self, terms: Terms, duals: dict[str, mpq]) -> tuple[mpq, Terms]:
        """The least that terms·x can be by the duals, and the weights of the constraints."""
        reduced, weights, least = dict(terms), Terms(), ZERO
        leaning = []
        for name, dual in duals.items():
            row, sides = self.rows[name]
            leaning.append((dual, sides))
            for j, coefficient in row.items():
                reduced[j] = reduced.get(j, ZERO) - dual * coefficient
        leaning += [(price, self.bounds[j]) for j, price in reduced.items() if price]
        for weight, sides in leaning:
            side = sides[LOWER if weight > 0 else UPPER]
            assert side is not None, "the proof has been checked"
            least += weight * side.value
            weights[side.number] = weights.get(side.number, ZERO) + weight / side.factor
        return least, weights

    def _stated(self, name: str, sense: str, value: mpq | None, vector: str) -> Side | None:
        if value is None:
            return None
        self.lines.append(f"{name} {sense} {value} {vector}")
        return Side(value, len(self.lines) - 1)
