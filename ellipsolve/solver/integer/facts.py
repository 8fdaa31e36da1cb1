"""What is known exactly at the root: narrowed bounds and cuts, each with the reason it holds.

A reason is a function that gives the subtree in which the fact is broken. It is called only if
the proof comes to use the fact.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import count

from gmpy2 import mpq

from ellipsolve.model import Limit, Model, Row, Terms
from ellipsolve.rational import to_fraction
from ellipsolve.result import Branch, Leaf, Node, Split, Vector
from ellipsolve.solver.integer.tree.state import LOWER, UPPER
from ellipsolve.solver.reporting import by_variable

# Given the name of the strict row that says that the fact is broken.
Reason = Callable[[str], list[Node]]


@dataclass(frozen=True, slots=True)
class Lemma:
    """`row` has only a lower side. A bound says which it is: its side, and its variable."""

    row: Row
    reason: Reason
    bound: tuple[int, int] | None = None


class Refuted(Exception):
    """The facts leave no whole point. `bounds` are those that cross, if that is why."""

    def __init__(self, nodes: list[Node], bounds: set[tuple[int, int]] | None = None) -> None:
        super().__init__()
        self.nodes, self.bounds = nodes, bounds


class Facts:
    def __init__(self, model: Model, version: int) -> None:
        self.model, self.version = model, version
        self.is_integer = [variable.integer for variable in model.variables]
        self.lower: list[Limit] = [variable.lower for variable in model.variables]
        self.upper: list[Limit] = [variable.upper for variable in model.variables]
        self.cost = {j: model.sign * value for j, value in (model.cost or {}).items()}
        self.columns = {variable.name: j for j, variable in enumerate(model.variables)}
        self.lemmas: list[Lemma] = []
        self._numbers = count(1)
        # No row's name starts with it and goes on as those of the proof's own rows do.
        self._prefix = ""
        while any(_is_like_ours(row.name, self._prefix) for row in model.rows):
            self._prefix += "_"

    def name(self, kind: str, number: int | None = None) -> str:
        return f"{self._prefix}{kind}{next(self._numbers) if number is None else number}"

    def is_fixed(self, j: int) -> bool:
        lower, upper = self.lower[j], self.upper[j]
        return lower is not None and upper is not None and bool(lower == upper)

    def narrow(self, side: int, j: int, value: mpq, reason: Reason) -> None:
        """An integer variable's new bound is whole and will be a branch, and any other's a cut."""
        sign = 1 if side == LOWER else -1
        row = Row(self.name("cut"), {j: mpq(sign)}, lower=sign * value)
        self.lemmas.append(Lemma(row, reason, (side, j)))
        (self.lower if side == LOWER else self.upper)[j] = value
        lower, upper = self.lower[j], self.upper[j]
        if lower is not None and upper is not None and lower > upper:
            raise Refuted([farkas({})], {(LOWER, j), (UPPER, j)})

    def cut(self, terms: Terms, at: mpq, reason: Reason) -> Lemma:
        """terms·x ≥ at. It is a fact once it is added to `lemmas`."""
        return Lemma(Row(self.name("cut"), terms, lower=at), reason)

    def split(self, terms: Terms, at: mpq | int) -> Split:
        return Split(by_variable(self.model, terms), to_fraction(mpq(at)), self.name("split"))

    def branch(self, j: int, at: mpq | float) -> Branch:
        return Branch(self.model.variables[j].name, to_fraction(mpq(at)))


def farkas(weights: Mapping[str, mpq | int]) -> Leaf:
    """A positive weight takes its row's upper side."""
    return Leaf(farkas=as_vector(weights))


def as_vector(weights: Mapping[str, mpq | int]) -> Vector:
    return {name: to_fraction(mpq(weight)) for name, weight in weights.items() if weight}


def _is_like_ours(name: str, prefix: str) -> bool:
    return name.rstrip("0123456789") in (f"{prefix}cut", f"{prefix}split", f"{prefix}branch")
