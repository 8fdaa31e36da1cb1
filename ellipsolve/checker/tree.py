"""Branching trees: the branches cover every whole point, and no leaf holds a better one."""

from gmpy2 import gcd, lcm, mpq

from ellipsolve.checker.claims import Claims, Rejected, require
from ellipsolve.model import Limit, Model
from ellipsolve.rational import ZERO
from ellipsolve.result import Branch, Leaf


def confirm_tree(claims: Claims, tree: list[Branch | Leaf], objective: mpq | None) -> None:
    """Walk the tree in preorder. With no `objective`, every leaf has to be empty."""
    require(not claims.model.quadratic, "a tree proves nothing about a quadratic objective")
    walk = _Walk(claims, objective)
    for position, node in enumerate(tree):
        try:
            require(not walk.complete, "it lies after the end of the tree")
            if isinstance(node, Branch):
                walk.enter(node)
            else:
                walk.close(node)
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


class _Walk:
    def __init__(self, claims: Claims, objective: mpq | None) -> None:
        model = claims.model
        self.complete = False
        self._claims = claims
        self._cost = {j: model.sign * value for j, value in (model.cost or {}).items()}
        self._target = None if objective is None else model.sign * (objective - model.offset)
        self._spacing = objective_spacing(model)
        self._crossed = set(filter(claims.bounds_cross, claims.columns.values()))
        # Per branch above: its variable, its bounds before, and `at` until the upper side starts.
        self._path: list[tuple[int, Limit, Limit, mpq | None]] = []

    def enter(self, node: Branch) -> None:
        j = self._claims.columns.get(node.branch)
        if j is None or not self._claims.model.variables[j].integer:
            raise Rejected(f"{node.branch!r} is no integer variable of the problem")
        at = mpq(node.at)
        require(at.denominator == 1, "`at` is not whole, which leaves a gap between the branches")
        lower, upper = self._claims.lower[j], self._claims.upper[j]
        self._path.append((j, lower, upper, at))
        self._set_bounds(j, lower, at if upper is None else min(upper, at))

    def close(self, leaf: Leaf) -> None:
        if not self._crossed:
            self._confirm(leaf)
        while self._path:
            j, lower, upper, at = self._path.pop()
            if at is not None:
                self._path.append((j, lower, upper, None))
                self._set_bounds(j, at + 1 if lower is None else max(lower, at + 1), upper)
                return
            self._set_bounds(j, lower, upper)
        self.complete = True

    def _confirm(self, leaf: Leaf) -> None:
        claims = self._claims
        if leaf.duals is None or self._target is None:
            claims.contradiction(claims.by_row(leaf.farkas, "farkas"))
            return
        duals = {i: claims.model.sign * y for i, y in claims.by_row(leaf.duals, "duals").items()}
        shortfall = self._target - claims.lower_bound(self._cost, duals)[0]
        require(shortfall <= 0 or shortfall < self._spacing, "its duals leave room for better")

    def _set_bounds(self, j: int, lower: Limit, upper: Limit) -> None:
        self._claims.lower[j], self._claims.upper[j] = lower, upper
        if self._claims.bounds_cross(j):
            self._crossed.add(j)
        else:
            self._crossed.discard(j)
