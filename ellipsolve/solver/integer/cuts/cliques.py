"""Clique cuts: of literals that exclude one another in pairs, at most one is 1."""

from collections.abc import Iterator

from gmpy2 import mpq

from ellipsolve.rational import ZERO
from ellipsolve.result import Node
from ellipsolve.solver.integer.cuts.knapsacks import Knapsacks, Literal
from ellipsolve.solver.integer.cuts.view import View
from ellipsolve.solver.integer.facts import Lemma, farkas

_MOST_LITERALS, _MOST_MADE, _LARGEST = 400, 30, 30


def clique_cuts(view: View) -> Iterator[Lemma]:
    values, knapsacks = view.values_of(view.fractional), view.knapsacks
    literals = sorted(view.fractional & knapsacks.heavy.keys(), key=lambda k: (-values[k], k))
    present = set(literals := literals[:_MOST_LITERALS])
    rivals = {literal: knapsacks.rivals(literal, present) for literal in literals}
    found: dict[frozenset[Literal], float] = {}
    for first in literals:
        clique, candidates = [first], rivals[first]
        while candidates and len(clique) < _LARGEST:
            clique.append(max(candidates, key=values.__getitem__))
            candidates = candidates & rivals[clique[-1]]
        if (total := sum(map(values.__getitem__, clique))) > 1.05:
            found[frozenset(clique)] = total
    for members in sorted(found, key=found.__getitem__, reverse=True)[:_MOST_MADE]:
        yield _proved(knapsacks, sorted(members))


def _proved(knapsacks: Knapsacks, clique: list[Literal]) -> Lemma:
    literals = knapsacks.literals

    def with_one_taken(taken: Literal, others: list[Literal], split: str) -> list[Node]:
        """A knapsack that the literal fills is simply added up. Any other needs a branch."""
        shares: dict[tuple[str, int], mpq] = {}
        branched = []
        for other in others:
            name, sign, weights, capacity = knapsacks.excluding(taken, other)
            if weights[taken] == capacity:
                shares[name, sign] = max(shares.get((name, sign), ZERO), 1 / weights[other])
            else:
                branched.append((other, farkas({name: sign})))
        total = {split: mpq(-1)}
        for (name, sign), share in shares.items():
            total[name] = total.get(name, ZERO) + sign * share
        nodes: list[Node] = [farkas(total)]
        for other, leaf in branched:
            nodes = literals.either(other, nodes, [leaf])
        return nodes

    def beyond(split: str) -> list[Node]:
        nodes: list[Node] = [farkas({split: -1})]
        for place in reversed(range(len(clique) - 1)):
            taken = with_one_taken(clique[place], clique[place + 1 :], split)
            nodes = literals.either(clique[place], nodes, taken)
        return nodes

    return literals.cut(dict.fromkeys(clique, 1), 1, beyond)
