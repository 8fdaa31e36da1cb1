"""The search: take the node with the least bound, and dive from it until a node closes."""

import heapq
import math
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from ellipsolve.checker.tree import objective_spacing
from ellipsolve.model import Model, Terms, dot
from ellipsolve.progress import LogEntry
from ellipsolve.rational import to_float, to_fraction
from ellipsolve.result import Result
from ellipsolve.solver.finish import with_basis
from ellipsolve.solver.finish.floating import Repair
from ellipsolve.solver.integer.branching import PseudoCosts
from ellipsolve.solver.integer.relaxation import Relaxation, Start
from ellipsolve.solver.integer.tree import Closure, Narrowed, Node, preorder
from ellipsolve.solver.monitor import Monitor, Undecided
from ellipsolve.solver.program import Empty, Optimum, Program, Solve, Unbounded
from ellipsolve.solver.reporting import by_variable, objective_at, point, whole_weights
from ellipsolve.solver.scaling import Scaled, times_power_of_two

# The tree is the proof, so these bound the result's size as well as the search's memory.
_MOST_NODES = 200_000
_MOST_WEIGHTS = 2_000_000
_MOST_OPEN_BYTES = 2**29
_WHOLE = 1e-6
_TOLERATED_LAG = 0.1
# Letting go of a large tree takes long enough to overrun a time limit.
_SECONDS_TO_FREE_A_NODE = 1.5e-5
# Beyond this, floats no longer tell whole numbers from others.
_LARGEST_STEERED = 1e9


class _Task(NamedTuple):
    """A node yet to be solved. `estimate` and `proved` bound it: in scaled floats, and exactly."""

    estimate: float
    arrival: int
    proved: mpq
    node: Node
    narrowed: Narrowed
    start: Start | None
    # The branch that made it: the variable, whether upwards, and how far it has to move.
    move: tuple[int, bool, float] | None = None


def solve_integer(
    model: Model, solve: Solve, monitor: Monitor, most_nodes: int = _MOST_NODES
) -> Result:
    """`solve` takes the root. A limit in the search gives `unknown` rather than raising."""
    program = Program.from_model(model)
    monitor.extra_stats.setdefault("nodes", 0)
    monitor.extra_stats["node_method"] = "dual pivots"
    root = solve(program)
    if isinstance(root, Empty):
        return Result("infeasible", tree=preorder(model, Node(Closure(root.duals, True))))
    if isinstance(root, Unbounded):
        # With rational data, one whole point makes the integer problem unbounded as well.
        found = solve_integer(replace(model, cost=None), solve, monitor, most_nodes)
        if found.verdict != "feasible":
            return found
        ray = by_variable(model, whole_weights(dict(enumerate(root.ray))))
        return Result("unbounded", x=found.x, ray=ray)
    with monitor.stage("branching"), np.errstate(all="ignore"):
        return _Search(model, program, root, monitor, most_nodes).run()


class _Search:
    def __init__(
        self, model: Model, program: Program, root: Optimum, monitor: Monitor, most_nodes: int
    ) -> None:
        self._model, self._program, self._monitor = model, program, monitor
        self._scaled = scaled = Scaled(program)
        self._relaxation = Relaxation(model, scaled, with_basis(scaled, root, monitor)[1], monitor)
        self._costs = PseudoCosts(program.width)
        self._integers = np.flatnonzero([variable.integer for variable in model.variables])
        self._spacing = objective_spacing(model)
        self._best: list[mpq] | None = None
        self._best_cost: mpq = None
        # In scaled floats: a node whose objective passes this is worth trying to close.
        self._cutoff = math.inf
        self._nodes_left, self._weights_left = most_nodes - 1, _MOST_WEIGHTS
        self._arrivals = count()
        self._root = Node()
        proved = dot(program.cost, root.x)
        self._root_estimate = self._shrunk(proved)
        self._open = [
            _Task(self._root_estimate, next(self._arrivals), proved, self._root, {}, None)
        ]
        # The next node of the dive, and its sibling.
        self._diving: list[_Task] = []
        self._last_branch = "all"
        monitor.phases += 1

    def run(self) -> Result:
        model = self._model
        try:
            while self._open and not (self._best and model.cost is None):
                self._dive(heapq.heappop(self._open))
        except Undecided as undecided:
            return self._unknown(undecided)
        finally:
            self._monitor.record(self._entry(), ends_phase=True)
        if self._best is None:
            return Result("infeasible", tree=preorder(model, self._root))
        if model.cost is None:
            return Result("feasible", x=point(model, self._best))
        objective = to_fraction(objective_at(model, self._best))
        tree = preorder(model, self._root)
        return Result("optimal", x=point(model, self._best), objective=objective, tree=tree)

    def _dive(self, first: _Task) -> None:
        """A dive has a greatest length: along an unbounded variable it might never stop."""
        monitor, self._diving = self._monitor, [first]
        for _ in range(20 + 3 * len(self._integers)):
            monitor.allowed_steps(1)
            if monitor.entry_is_due and monitor.extra_stats["nodes"]:
                monitor.record(self._entry())
            task, *siblings = self._diving
            children = self._process(task)
            monitor.iterations += 1
            monitor.extra_stats["nodes"] += 1
            monitor.reserved_seconds += _SECONDS_TO_FREE_A_NODE
            # Until a whole point is known, a dead end tries the other branch before giving up.
            self._diving = children or (siblings if self._best is None else [])
            if self._diving is not siblings:
                self._shelve(siblings)
            if not self._diving:
                return
        self._shelve(self._diving)
        self._diving = []

    def _shelve(self, tasks: list[_Task]) -> None:
        for task in tasks:
            heapq.heappush(self._open, task)

    def _process(self, task: _Task) -> list[_Task]:
        """Close the node, or branch and return the children, the one to dive into first."""
        relaxation = self._relaxation
        repair = relaxation.solve(task.narrowed, task.start)
        objective = math.inf if repair is Repair.INFEASIBLE else relaxation.objective
        if task.move:
            self._costs.learn(*task.move, objective - task.estimate)
        if repair is Repair.INFEASIBLE and (duals := relaxation.short_contradiction()) is not None:
            return self._close(task, duals, is_empty=True)
        if repair is Repair.OPTIMAL and objective < self._cutoff:
            x = relaxation.x[self._integers]
            fractional = (np.abs(x - np.rint(x)) > _WHOLE) & (np.abs(x) < _LARGEST_STEERED)
            if fractional.any():
                proved = self._proved_bound(task.proved, objective)
                j = self._costs.choose(relaxation, self._integers[fractional])
                if self._splits(j, value := mpq(float(x[np.searchsorted(self._integers, j)]))):
                    return self._branch(task._replace(estimate=objective, proved=proved), j, value)
        elif repair is Repair.OPTIMAL and (duals := self._short_closure()) is not None:
            return self._close(task, duals)
        return self._process_exactly(task)

    def _process_exactly(self, task: _Task) -> list[_Task]:
        outcome = self._relaxation.solve_exactly()
        if isinstance(outcome, Empty):
            return self._close(task, outcome.duals, is_empty=True)
        assert isinstance(outcome, Optimum), "a node is bounded, since the root is"
        cost = dot(self._program.cost, outcome.x)
        if not self._is_beaten(cost):
            for j in self._integers.tolist():
                if outcome.x[j].denominator != 1:
                    task = task._replace(estimate=self._shrunk(cost), proved=cost)
                    return self._branch(task, j, outcome.x[j])
            self._best, self._best_cost = outcome.x, cost
            cutoff = self._shrunk(cost - self._spacing)
            self._cutoff = cutoff + 1e-9 * (1 + abs(cutoff)) * (1 if self._spacing else -1)
        short = self._short_closure()
        return self._close(task, outcome.duals if short is None else short)

    def _short_closure(self) -> Terms | None:
        bounds = self._relaxation.short_bounds()
        return next((duals for bound, duals in bounds if self._is_beaten(bound)), None)

    def _proved_bound(self, inherited: mpq, objective: float) -> mpq:
        """An exact solve is dear, so it waits until the inherited bound has fallen well behind."""
        found = next(self._relaxation.short_bounds(quickly=True), None)
        lag = objective - self._shrunk(inherited)
        if found is None and lag > _TOLERATED_LAG * (objective - self._root_estimate):
            found = next(self._relaxation.basis_bound(), None)
        return inherited if found is None else max(inherited, found[0])

    def _is_beaten(self, bound: mpq) -> bool:
        """Whether no whole point with a cost of at least `bound` is better than the best one."""
        if self._best is None:
            return False
        return bool(bound >= self._best_cost or bound > self._best_cost - self._spacing)

    def _splits(self, j: int, value: mpq) -> bool:
        lower, upper = self._relaxation.bounds(j)
        at = math.floor(value)
        return (upper is None or at < upper) and (lower is None or at + 1 > lower)

    def _close(self, task: _Task, duals: Terms, *, is_empty: bool = False) -> list[_Task]:
        task.node.closure = Closure(duals, is_empty)
        self._weights_left -= len(duals)
        return []

    def _branch(self, task: _Task, j: int, value: mpq) -> list[_Task]:
        start = self._relaxation.start()
        open_bytes = len(self._open) * (start.basic.nbytes + 100 * len(task.narrowed))
        self._nodes_left -= 2
        if self._nodes_left < 0 or self._weights_left < 0 or open_bytes > _MOST_OPEN_BYTES:
            raise Undecided("tree_limit")
        node, at, (lower, upper) = task.node, math.floor(value), self._relaxation.bounds(j)
        node.variable, node.at, node.children = j, at, [Node(), Node()]
        self._last_branch = self._program.names[j]
        children = []
        for up, (low, high) in enumerate(((lower, mpq(at)), (mpq(at + 1), upper))):
            if low is not None and high is not None and low > high:
                node.children[up].closure = Closure({}, True)
                continue
            move = (j, bool(up), max(float(abs(at + up - value)), _WHOLE))
            narrowed = task.narrowed | {j: (low, high)}
            arrival = next(self._arrivals)
            children.append(
                _Task(task.estimate, arrival, task.proved, node.children[up], narrowed, start, move)
            )
        if value - at > 0.3:
            # Rounding up fixes more, and so tends to reach a whole point sooner.
            children.reverse()
        return children

    def _unknown(self, undecided: Undecided) -> Result:
        model, result = self._model, Result("unknown", reason=undecided.reason)
        bounds = [task.proved for task in self._open + self._diving]
        if self._best is not None:
            objective = to_fraction(objective_at(model, self._best))
            result = replace(result, x=point(model, self._best), objective=objective)
            bounds.append(self._best_cost)
        if model.cost is None:
            return result
        return replace(result, bound=to_fraction(model.sign * min(bounds) + model.offset))

    def _entry(self) -> LogEntry:
        model, monitor = self._model, self._monitor
        estimates = [task.estimate for task in self._diving + self._open[:1]]
        costs = [times_power_of_two(mpq(e), self._scaled.cost_exponent) for e in estimates]
        objective = bound = gap = None
        if model.cost is not None and self._best is not None:
            objective = to_float(model.sign * self._best_cost + model.offset)
            costs.append(self._best_cost)
        if model.cost is not None and costs:
            bound = to_float(model.sign * min(costs) + model.offset)
        if objective is not None and bound is not None:
            gap = to_float(abs(objective - bound) / (max(abs(objective), abs(bound)) or 1))
        return {
            "phase": monitor.phases,
            "goal": "branch and bound",
            "iteration": monitor.iterations,
            "log10_volume": None,
            "cut": self._last_branch,
            "objective": objective,
            "bound": bound,
            "seconds": round(monitor.seconds, 6),
            "nodes": monitor.extra_stats["nodes"],
            "gap": gap,
        }

    def _shrunk(self, cost: mpq) -> float:
        return to_float(times_power_of_two(cost, -self._scaled.cost_exponent)) or 0.0
