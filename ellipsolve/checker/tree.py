"""Branching trees: the branches cover every whole point, and no leaf holds a better one."""

from typing import NamedTuple

from gmpy2 import gcd, lcm, mpq

from ellipsolve.checker.claims import Claims, Rejected, known, require
from ellipsolve.checker.whole import plain
from ellipsolve.model import Limit, Model, Row
from ellipsolve.result import Branch, Cut, Leaf, Node, Split


class _Case(NamedTuple):
    """What holds in one subtree of a node: a row, a variable's bounds, or both."""

    row: Row | None = None
    bounds: tuple[int, Limit, Limit] | None = None


def confirm_tree(claims: Claims, tree: list[Node], bound: mpq | None) -> None:
    """Walk the tree in preorder. With no `bound` to prove, every leaf has to be empty."""
    model, path = claims.model, _Path(claims)
    require(not model.quadratic, "a tree proves nothing about a quadratic objective")
    target = None if bound is None else model.sign * (bound - model.offset)
    spacing, complete = objective_spacing(model), False
    for position, node in enumerate(tree):
        try:
            require(not complete, "it lies after the end of the tree")
            if isinstance(node, Leaf):
                if not path.crossed:
                    _confirm_leaf(claims, node, target, spacing)
                complete = not path.move_to_next_subtree()
            else:
                path.assume(*_cases(claims, node))
        except Rejected as rejection:
            raise Rejected(f"tree node {position}: {rejection}") from None
    require(complete, "the tree is missing a leaf")


def objective_spacing(model: Model) -> mpq:
    """A step that divides the difference of any two objective values, or 0 if none is known."""
    cost = model.cost or {}
    if not all(model.variables[j].integer for j in cost):
        return mpq(0)
    return mpq(
        gcd(*[c.numerator for c in cost.values()]), lcm(*[c.denominator for c in cost.values()])
    )


def _confirm_leaf(claims: Claims, leaf: Leaf, target: mpq | None, spacing: mpq) -> None:
    if leaf.duals is None or target is None:
        claims.contradiction(leaf.farkas)
        return
    least, _ = claims.lower_bound(claims.cost, leaf.duals, "duals", claims.model.sign)
    if spacing:
        # At a whole point, the cost is a multiple of the spacing.
        least += -least % spacing
    require(least >= target, "its duals leave room for better")


def _cases(claims: Claims, node: Branch | Split | Cut) -> tuple[_Case, _Case]:
    """Two cases, of which every whole point meets one."""
    at = mpq(node.at)
    if not isinstance(node, Cut):
        require(at.is_integer(), "`at` is not whole, which leaves a gap between branches")
    if isinstance(node, Branch):
        j = _integer_column(claims, node.branch)
        return _Case(None, (j, None, int(at))), _Case(None, (j, int(at) + 1, None))
    name = node.name
    require(name not in claims.rows, f"the name {name!r} is that of a row, or of a node above")
    if isinstance(node, Split):
        given = known(node.branch, claims.columns, "branch", "variable")
        terms = {_integer_column(claims, key): mpq(a) for key, a in given.items() if a}
        require(all(map(mpq.is_integer, terms.values())), "a coefficient is not whole")
        return _Case(Row(name, terms, upper=at)), _Case(Row(name, terms, lower=at + 1))
    given = known(node.cut, claims.columns, "cut", "variable")
    terms, bounds = {claims.columns[key]: mpq(a) for key, a in given.items() if a}, None
    if len(terms) == 1:
        [(j, a)] = terms.items()
        bounds = (j, plain(at / a), None) if a > 0 else (j, None, plain(at / a))
    return _Case(Row(name, terms, upper=at, strict=True)), _Case(Row(name, terms, lower=at), bounds)


def _integer_column(claims: Claims, name: str) -> int:
    j = claims.columns.get(name)
    if j is None or not claims.model.variables[j].integer:
        raise Rejected(f"{name!r} is no integer variable of the problem")
    return j


class _Path:
    """Keeps the rows and bounds of `claims` to those of the subtree at hand."""

    def __init__(self, claims: Claims) -> None:
        self._claims, claims.in_tree = claims, True
        self.crossed = set(filter(claims.bounds_cross, claims.columns.values()))
        # Per node above: what undoes the case at hand, and the second case until that starts.
        self._above: list[tuple[_Case, _Case | None]] = []

    def assume(self, case: _Case, second: _Case | None) -> None:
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
        self._above.append((case, second))

    def move_to_next_subtree(self) -> bool:
        """False if none is left."""
        while self._above:
            undo, second = self._above.pop()
            if undo.row is not None:
                self._claims.remove_row(undo.row.name)
            if undo.bounds is not None:
                self._set_bounds(*undo.bounds)
            if second is not None:
                self.assume(second, None)
                return True
        return False

    def _set_bounds(self, j: int, lower: Limit, upper: Limit) -> None:
        self._claims.lower[j], self._claims.upper[j] = lower, upper
        if self._claims.bounds_cross(j):
            self.crossed.add(j)
        else:
            self.crossed.discard(j)
