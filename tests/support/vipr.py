"""A strict checker of VIPR certificates, which shares no code with the product."""

import math
import re
from typing import NamedTuple

from gmpy2 import mpq

SENSES = {"L": -1, "E": 0, "G": 1}


class Constraint(NamedTuple):
    sense: int
    side: mpq
    terms: dict
    assumptions: frozenset = frozenset()

    @property
    def is_false(self):
        return not self.terms and (
            self.sense * self.side > 0 or (not self.sense and self.side != 0)
        )

    def implies(self, other):
        if self.is_false:
            return True
        if self.terms != other.terms or self.sense not in (0, other.sense):
            return False
        return (
            other.sense * (self.side - other.side) >= 0 if other.sense else self.side == other.side
        )

    def holds_at(self, x):
        excess = value_at(self.terms, x) - self.side
        return self.sense * excess >= 0 if self.sense else excess == 0


def value_at(terms, x):
    return sum(a * x.get(j, 0) for j, a in terms.items())


class Certificate:
    """Reading it verifies it. `optimum` is None where it proves infeasibility."""

    def __init__(self, text):
        self.words = iter(text.split())
        self.expect("VER", "1.0", "VAR")
        self.names = [next(self.words) for _ in range(self.count())]
        assert len(set(self.names)) == len(self.names)
        self.expect("INT")
        self.integers = {self.index(len(self.names)) for _ in range(self.count())}
        self.expect("OBJ", "min")
        self.objective = self.vector(len(self.names))
        self.expect("CON")
        stated, bounds = self.count(), self.count()
        self.constraints = [self.constraint() for _ in range(stated)]
        assert all(len(bound.terms) == 1 for bound in self.constraints[:bounds])
        claim = self.claim()
        self.expect("DER")
        for _ in range(self.count()):
            self.constraints.append(self.derivation())
        assert next(self.words, None) is None
        assert len(self.constraints) > stated
        assert not self.constraints[-1].assumptions
        assert self.constraints[-1].implies(claim)

    def expect(self, *words):
        assert [next(self.words) for _ in words] == list(words)

    def count(self):
        word = next(self.words)
        assert word.isdigit()
        return int(word)

    def index(self, limit):
        index = self.count()
        assert index < limit
        return index

    def number(self):
        word = next(self.words)
        assert re.fullmatch(r"-?\d+(/[1-9]\d*)?", word)
        return mpq(word)

    def vector(self, limit):
        if (word := next(self.words)) == "OBJ":
            return self.objective
        pairs = [(self.index(limit), self.number()) for _ in range(int(word))]
        assert len(dict(pairs)) == len(pairs)
        assert all(value for _, value in pairs)
        return dict(pairs)

    def constraint(self):
        next(self.words)
        return Constraint(SENSES[next(self.words)], self.number(), self.vector(len(self.names)))

    def claim(self):
        self.expect("RTP")
        if (kind := next(self.words)) == "infeas":
            self.optimum = None
            self.expect("SOL", "0")
            return Constraint(1, mpq(1), {})
        assert kind == "range"
        self.optimum = self.number()
        assert self.number() == self.optimum
        self.expect("SOL", "1")
        next(self.words)
        x = self.vector(len(self.names))
        assert all(x.get(j, mpq(0)).denominator == 1 for j in self.integers)
        assert all(constraint.holds_at(x) for constraint in self.constraints)
        assert value_at(self.objective, x) == self.optimum
        return Constraint(1, self.optimum, self.objective)

    def derivation(self):
        stated, known = self.constraint(), self.constraints
        self.expect("{")
        match kind := next(self.words):
            case "asm":
                assumptions = {len(known)}
            case "lin" | "rnd":
                total = self.total(self.vector(len(known)))
                assert (self.rounded(total) if kind == "rnd" else total).implies(stated)
                assumptions = total.assumptions
            case _:
                assert kind == "uns"
                first, low, second, high = (self.index(len(known)) for _ in range(4))
                assert known[first].implies(stated)
                assert known[second].implies(stated)
                assert (known[low].assumptions, known[high].assumptions) == ({low}, {high})
                assert known[low] == self.rounded(known[low])._replace(sense=-1)
                assert known[high][:3] == (1, known[low].side + 1, known[low].terms)
                assumptions = known[first].assumptions - {low} | known[second].assumptions - {high}
        self.expect("}", "-1")
        return stated._replace(assumptions=frozenset(assumptions))

    def total(self, weights):
        terms, side, senses, assumptions = {}, mpq(0), set(), set()
        for number, weight in weights.items():
            constraint = self.constraints[number]
            senses.add(constraint.sense if weight > 0 else -constraint.sense)
            assumptions |= constraint.assumptions
            side += weight * constraint.side
            for j, a in constraint.terms.items():
                terms[j] = terms.get(j, 0) + weight * a
        assert not {1, -1} <= senses
        return Constraint(sum(senses), side, {j: a for j, a in terms.items() if a}, assumptions)

    def rounded(self, constraint):
        assert constraint.sense
        assert all(j in self.integers and a.denominator == 1 for j, a in constraint.terms.items())
        whole = math.ceil(constraint.side) if constraint.sense > 0 else math.floor(constraint.side)
        return constraint._replace(side=mpq(whole))
