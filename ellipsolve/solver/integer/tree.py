"""The branching tree, which is the search's state and then its proof."""

from dataclasses import dataclass, field
from typing import NamedTuple

from gmpy2 import mpq

from ellipsolve.model import Limit, Model, Terms
from ellipsolve.rational import to_fraction
from ellipsolve.result import Branch, Leaf
from ellipsolve.solver.reporting import by_row, whole_weights

# The bounds that branching has narrowed, by variable.
Narrowed = dict[int, tuple[Limit, Limit]]


class Closure(NamedTuple):
    """Why a node needs no more search: duals for the cost, or for 0 if the node is empty."""

    duals: Terms
    is_empty: bool


@dataclass(slots=True)
class Node:
    closure: Closure | None = None
    variable: int = -1
    at: int = 0
    children: list["Node"] = field(default_factory=list)


def preorder(model: Model, root: Node) -> list[Branch | Leaf]:
    tree: list[Branch | Leaf] = []
    stack = [root]
    while stack:
        node = stack.pop()
        if node.closure is None:
            tree.append(Branch(model.variables[node.variable].name, to_fraction(mpq(node.at))))
            stack += reversed(node.children)
        elif node.closure.is_empty:
            tree.append(Leaf(farkas=by_row(model, whole_weights(node.closure.duals), -1)))
        else:
            tree.append(Leaf(duals=by_row(model, node.closure.duals, model.sign)))
    return tree
