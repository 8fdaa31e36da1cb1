"""Turns a checked tree into derivations.

Each subtree derives a goal, or a falsehood, under the assumptions of the branches above it. The
goal is the bound on the objective, but in a cut's first subtree it is the cut: VIPR has no strict
rows, and a leaf that refutes "a·x < β" is, over that row's weight, a derivation of a·x ≥ β.
"""

from collections.abc import Generator, Iterator
from typing import Any, NamedTuple

from gmpy2 import mpq

from ellipsolve.checker.tree import objective_spacing
from ellipsolve.formats.vipr.constraints import (
    FALSEHOOD,
    LOWER,
    UPPER,
    Constraints,
    Goal,
    Side,
    vector_text,
)
from ellipsolve.model import Model, Terms
from ellipsolve.rational import ONE
from ellipsolve.result import Branch, Cut, Leaf, Node, Split, Vector


class Inexpressible(Exception):
    """A leaf under a cut's strict row rests on the objective, or on another such row."""


class _Derived(NamedTuple):
    number: int
    is_false: bool


# Yields the goal of each subtree and the name of its strict row, and is sent what that derives.
_Steps = Generator[tuple[Goal, str | None], _Derived, _Derived]


class Derivations:
    def __init__(self, model: Model, constraints: Constraints) -> None:
        self._model, self._constraints = model, constraints
        self._columns = {variable.name: j for j, variable in enumerate(model.variables)}
        self._spacing = objective_spacing(model)
        self._crossed = set(filter(self._bounds_cross, self._columns.values()))

    def derive(self, tree: list[Node], goal: Goal) -> None:
        """Trees can be deeper than Python's stack, so the recursion runs on a list."""
        if self._crossed:
            self._crossing()
            return
        nodes = iter(tree)
        stack = [self._subtree(nodes, goal, None)]
        answer: Any = None
        while stack:
            try:
                stack.append(self._subtree(nodes, *stack[-1].send(answer)))
                answer = None
            except StopIteration as stop:
                stack.pop()
                answer = stop.value

    def _subtree(self, nodes: Iterator[Node], goal: Goal, strict: str | None) -> _Steps:
        node = next(nodes)
        if isinstance(node, Leaf):
            return self._crossing() if self._crossed else self._leaf(node, goal, strict)
        if isinstance(node, Cut):
            return (yield from self._cut(node, goal, strict))
        terms = self._terms(node.branch if isinstance(node, Split) else {node.branch: ONE})
        cases, vector = [], vector_text(terms)
        for side, sense, at in ((UPPER, "L", mpq(node.at)), (LOWER, "G", mpq(node.at) + 1)):
            assumed = Side(at, self._constraints.derive(sense, at, vector, "asm"))
            if isinstance(node, Branch):
                derived = yield from self._narrowed(min(terms), side, assumed, (goal, strict))
            else:
                self._constraints.rows[node.name] = terms, [assumed, assumed]
                derived = yield goal, strict
            cases.append((derived, assumed))
        is_false = all(derived.is_false for derived, _ in cases)
        joined = " ".join(f"{derived.number} {assumed.number}" for derived, assumed in cases)
        number = self._constraints.conclude(FALSEHOOD if is_false else goal, f"uns {joined}")
        return _Derived(number, is_false)

    def _cut(self, node: Cut, goal: Goal, strict: str | None) -> _Steps:
        terms, at = self._terms(node.cut), mpq(node.at)
        cut = Goal(terms, at, vector_text(terms))
        self._constraints.rows.pop(node.name, None)
        number, is_false = yield cut, node.name
        if is_false:
            number = self._constraints.conclude(cut, f"lin 1 {number} 1")
        self._constraints.rows[node.name] = terms, [Side(at, number), None]
        if len(terms) != 1:
            return (yield goal, strict)
        [(j, a)] = terms.items()
        bound = Side(at / a, number, a)
        return (yield from self._narrowed(j, LOWER if a > 0 else UPPER, bound, (goal, strict)))

    def _narrowed(self, j: int, side: int, bound: Side, task: tuple[Goal, str | None]) -> _Steps:
        bounds, was_crossed = self._constraints.bounds[j], j in self._crossed
        old = bounds[side]
        if old is None or (bound.value > old.value) == (side == LOWER):
            bounds[side] = bound
        if self._bounds_cross(j):
            self._crossed.add(j)
        derived = yield task
        bounds[side] = old
        if not was_crossed:
            self._crossed.discard(j)
        return derived

    def _leaf(self, leaf: Leaf, goal: Goal, strict: str | None) -> _Derived:
        if leaf.duals is not None and goal is not FALSEHOOD and strict is None:
            sign, given = self._model.sign, leaf.duals
        elif leaf.farkas is not None:
            own = mpq(leaf.farkas.get(strict, 0)) if strict else 0
            sign, given, goal = -1 / mpq(own or 1), leaf.farkas, goal if own else FALSEHOOD
        else:
            raise Inexpressible
        duals = {name: sign * mpq(y) for name, y in given.items() if y and name != strict}
        if not duals.keys() <= self._constraints.rows.keys():
            raise Inexpressible
        least, weights = self._constraints.weigh(goal.terms, duals)
        conclude = self._constraints.conclude
        number = conclude(goal._replace(at=least), f"lin {vector_text(weights)}")
        if goal is not FALSEHOOD and least < goal.at:
            # Over the costs' common divisor, the objective is whole.
            step = self._spacing
            whole = vector_text({j: cost / step for j, cost in goal.terms.items()})
            number = self._constraints.derive(
                "G", goal.at / step, whole, f"rnd 1 {number} {1 / step}"
            )
            number = conclude(goal, f"lin 1 {number} {step}")
        return _Derived(number, goal is FALSEHOOD)

    def _crossing(self) -> _Derived:
        lower, upper = self._constraints.bounds[min(self._crossed)]
        assert lower is not None
        assert upper is not None
        weights = vector_text({lower.number: 1 / lower.factor, upper.number: -1 / upper.factor})
        at = lower.value - upper.value
        return _Derived(self._constraints.derive("G", at, "0", f"lin {weights}"), True)

    def _bounds_cross(self, j: int) -> bool:
        lower, upper = self._constraints.bounds[j]
        return lower is not None and upper is not None and lower.value > upper.value

    def _terms(self, vector: Vector) -> Terms:
        return {self._columns[name]: mpq(value) for name, value in vector.items() if value}
