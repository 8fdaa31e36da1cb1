"""Puts in front of a proof the facts that it uses, and those that they use in turn."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from gmpy2 import mpq

from ellipsolve.model import Terms
from ellipsolve.rational import to_fraction
from ellipsolve.result import Branch, Cut, Leaf, Node, Split, Vector
from ellipsolve.solver.integer.facts import Facts, Lemma
from ellipsolve.solver.integer.tree.state import LOWER, UPPER
from ellipsolve.solver.program import add_multiple
from ellipsolve.solver.reporting import by_variable


class Subproof(NamedTuple):
    nodes: list[Node]
    # The root's bounds that it leans on, as (side, variable). Where its leaves are all Farkas
    # leaves, None has that worked out from them.
    bounds: set[tuple[int, int]] | None


def with_lemmas(facts: Facts, proof: Subproof, known: int, poll: Callable[[], None]) -> list[Node]:
    """`proof` rests on the first `known` lemmas."""
    if not known:
        return proof.nodes
    uses = _Uses(facts)
    uses.note(proof, known)
    before: list[list[Node]] = []
    after: list[Node] = []
    for number in reversed(range(known)):
        if number in uses.wanted:
            poll()
            lemma = facts.lemmas[number]
            broken, opening = lemma.reason(lemma.row.name), _opening(facts, lemma)
            uses.note(Subproof(broken, None), number)
            # The lower branch comes first, and for an upper bound that is the one that goes on.
            if isinstance(opening, Branch) and lemma.bound and lemma.bound[0] == UPPER:
                before.append([opening])
                after += broken
            else:
                before.append([opening, *broken])
    return [node for part in reversed(before) for node in part] + proof.nodes + after


def _opening(facts: Facts, lemma: Lemma) -> Branch | Cut:
    row = lemma.row
    assert row.lower is not None
    if lemma.bound is not None and facts.is_integer[lemma.bound[1]]:
        side, j = lemma.bound
        return facts.branch(j, row.lower - 1 if side == LOWER else -row.lower)
    return Cut(by_variable(facts.model, row.terms), to_fraction(row.lower), row.name)


class _Uses:
    def __init__(self, facts: Facts) -> None:
        self.wanted: set[int] = set()
        self._columns = facts.columns
        rows = facts.model.rows + [lemma.row for lemma in facts.lemmas]
        self._terms = {row.name: row.terms for row in rows}
        # By row and sign, the narrowed bounds that a leaf of that row alone leans on.
        self._alone: dict[tuple[str, bool], set[tuple[int, int]]] = {}
        self._numbers = {lemma.row.name: number for number, lemma in enumerate(facts.lemmas)}
        self._narrowings: dict[tuple[int, int], list[int]] = defaultdict(list)
        for number, lemma in enumerate(facts.lemmas):
            if lemma.bound is not None:
                self._narrowings[lemma.bound].append(number)

    def note(self, proof: Subproof, known: int) -> None:
        names: set[str] = set()
        for node in proof.nodes:
            if isinstance(node, Leaf):
                names.update(node.farkas or node.duals or ())
        self.wanted.update(map(self._numbers.__getitem__, names & self._numbers.keys()))
        bounds = self._leant_on(proof.nodes) if proof.bounds is None else proof.bounds
        for bound in bounds & self._narrowings.keys():
            numbers = self._narrowings[bound]
            if place := bisect_left(numbers, known):
                self.wanted.add(numbers[place - 1])

    def _leant_on(self, nodes: list[Node]) -> set[tuple[int, int]]:
        bounds: set[tuple[int, int]] = set()
        for node in nodes if self._narrowings else []:
            if isinstance(node, Split):
                self._terms[node.name] = {self._columns[k]: mpq(a) for k, a in node.branch.items()}
            elif isinstance(node, Leaf) and node.farkas and len(node.farkas) == 1:
                [(name, weight)] = node.farkas.items()
                if (key := (name, weight > 0)) not in self._alone:
                    self._alone[key] = self._under(node.farkas)
                bounds |= self._alone[key]
            elif isinstance(node, Leaf):
                bounds |= self._under(node.farkas or {})
        return bounds

    def _under(self, farkas: Vector) -> set[tuple[int, int]]:
        total: Terms = {}
        for name, weight in farkas.items():
            add_multiple(total, mpq(weight), self._terms[name])
        return {
            (LOWER if a > 0 else UPPER, j) for j, a in total.items() if a
        } & self._narrowings.keys()
