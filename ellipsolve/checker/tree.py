"""Branching trees: the branches cover every whole point, and no leaf holds a better one."""

from typing import NamedTuple

from gmpy2 import gcd, lcm, mpq

from ellipsolve.checker.claims import Claims, Rejected, known, require
from ellipsolve.checker.whole import plain
from ellipsolve.model import Limit, Model, Row, Terms
from ellipsolve.rational import ZERO
from ellipsolve.result import Branch, Cut, Leaf, Node, Split, Vector


def confirm_tree(claims: Claims, tree: list[Node], bound: mpq | None) -> None:
    """Walk the tree in preorder. With no `bound` to prove, every leaf has to be empty."""
    require(not claims.model.quadratic, "a tree proves nothing about a quadratic objective")
    walk = _Walk(claims, bound)
    for position, node in enumerate(tree):
        try:
            require(not walk.complete, "it lies after the end of the tree")
            if isinstance(node, Leaf):
                walk.close(node)
            else:
                walk.enter(node)
        except Rejected as rejection:
            raise Rejected(f"tree node {position}: {rejection}") from None
    require(walk.complete, "the tree is missing a leaf")


def objective_spacing(model: Model) -> mpq:
    """A step that divides the difference of any two objective values, or 0 if none is known."""
    spacing = ZERO
    for j, cost in (model.cost or {}).items():
        if not model.variables[j].integer:
            return ZERO
        spacing = mpq(
            gcd(spacing.numerator, cost.numerator), lcm(spacing.denominator, cost.denominator)
        )
    return spacing


class _Case(NamedTuple):
    """What holds in one subtree of a node: a row, a variable's bounds, or both."""

    row: Row | None = None
    bounds: tuple[int, Limit, Limit] | None = None


class _Walk:
    def __init__(self, claims: Claims, bound: mpq | None) -> None:
        model = claims.model
        self.complete = False
        self._claims, claims.in_tree = claims, True
        self._target = None if bound is None else model.sign * (bound - model.offset)
        self._spacing = objective_spacing(model)
        self._crossed = set(filter(claims.bounds_cross, claims.columns.values()))
        # Per node above: what undoes the case at hand, and the second case until that starts.
        self._path: list[tuple[_Case, _Case | None]] = []

    def enter(self, node: Branch | Split | Cut) -> None:
        at = mpq(node.at)
        if not isinstance(node, Cut):
            require(at.denominator == 1, "`at` is not whole, which leaves a gap between branches")
        if isinstance(node, Branch):
            j = self._integer_column(node.branch)
            self._assume(_Case(None, (j, None, int(at))), _Case(None, (j, int(at) + 1, None)))
        elif node.name in self._claims.rows:
            raise Rejected(f"the name {node.name!r} is that of a row, or of a node above")
        elif isinstance(node, Split):
            terms = self._terms(node.branch, "branch")
            for name in filter(node.branch.get, node.branch):
                self._integer_column(name)
            require(all(a.denominator == 1 for a in terms.values()), "a coefficient is not whole")
            low, high = Row(node.name, terms, upper=at), Row(node.name, terms, lower=at + 1)
            self._assume(_Case(low), _Case(high))
        else:
            terms, bounds = self._terms(node.cut, "cut"), None
            if len(terms) == 1:
                [(j, a)] = terms.items()
                bounds = (j, plain(at / a), None) if a > 0 else (j, None, plain(at / a))
            broken = Row(node.name, terms, upper=at, strict=True)
            self._assume(_Case(broken), _Case(Row(node.name, terms, lower=at), bounds))

    def close(self, leaf: Leaf) -> None:
        if not self._crossed:
            self._confirm(leaf)
        while self._path:
            undo, second = self._path.pop()
            if undo.row is not None:
                self._claims.remove_row(undo.row.name)
            if undo.bounds is not None:
                self._set_bounds(*undo.bounds)
            if second is not None:
                self._assume(second, None)
                return
        self.complete = True

    def _confirm(self, leaf: Leaf) -> None:
        claims = self._claims
        if leaf.duals is None or self._target is None:
            claims.contradiction(leaf.farkas)
            return
        least, _ = claims.lower_bound(claims.cost, leaf.duals, "duals", claims.model.sign)
        if self._spacing:
            # At a whole point, the cost is a multiple of the spacing.
            least += -least % self._spacing
        require(least >= self._target, "its duals leave room for better")

    def _terms(self, vector: Vector, field: str) -> Terms:
        columns = self._claims.columns
        known(vector, columns, field, "variable")
        return {columns[name]: mpq(a) for name, a in vector.items() if a}

    def _integer_column(self, name: str) -> int:
        j = self._claims.columns.get(name)
        if j is None or not self._claims.model.variables[j].integer:
            raise Rejected(f"{name!r} is no integer variable of the problem")
        return j

    def _assume(self, case: _Case, second: _Case | None) -> None:
        if case.row is not None:
            self._claims.rows[case.row.name] = case.row
        if case.bounds is not None:
            j, low, high = case.bounds
            lower, upper = self._claims.lower[j], self._claims.upper[j]
            case = _Case(case.row, (j, lower, upper))
            self._set_bounds(
                j,
                low if lower is None or (low is not None and low > lower) else lower,
                high if upper is None or (high is not None and high < upper) else upper,
            )
        self._path.append((case, second))

    def _set_bounds(self, j: int, lower: Limit, upper: Limit) -> None:
        self._claims.lower[j], self._claims.upper[j] = lower, upper
        if self._claims.bounds_cross(j):
            self._crossed.add(j)
        else:
            self._crossed.discard(j)
