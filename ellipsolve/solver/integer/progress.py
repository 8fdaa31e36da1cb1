"""The search's counts, limits and log."""

import math

from gmpy2 import mpq

from ellipsolve.progress import LogEntry
from ellipsolve.rational import to_float
from ellipsolve.solver.integer.incumbent import Incumbent
from ellipsolve.solver.monitor import Monitor, Undecided

_SECONDS_FOR_A_TERM = 1e-7


class Progress:
    def __init__(self, incumbent: Incumbent, monitor: Monitor, most_nodes: int) -> None:
        self.monitor, self._incumbent = monitor, incumbent
        self.nodes_left = most_nodes
        # What the floats take the least cost of any open node to be.
        self.estimate: mpq | None = None
        self.last_branch = "all"
        for name in (
            "nodes",
            "cuts",
            "cuts_in_proof",
            "node_pivots",
            "exact_leaves",
            "heuristic_nodes",
        ):
            monitor.extra_stats.setdefault(name, 0)
        monitor.extra_stats["node_method"] = "dual pivots"

    def count(self, name: str, amount: int) -> None:
        self.monitor.extra_stats[name] += int(amount)

    def allowed_nodes(self) -> int:
        """How many may be solved before the next call. Raises at any limit."""
        if self.monitor.entry_is_due and self.monitor.extra_stats["nodes"]:
            self.record()
        if self.nodes_left <= 0:
            raise Undecided("tree_limit")
        return self.monitor.allowed_steps(self.nodes_left)

    def raise_estimate(self, cost: float) -> None:
        if math.isfinite(cost) and (self.estimate is None or cost > self.estimate):
            self.estimate = mpq(cost)

    def reserve_for_leaves(self, work: float, most_share: float = 1.0) -> None:
        """Keep back from the limit the time to write and check leaves of so many terms."""
        most = most_share * (self.monitor.options.time_limit or 0)
        self.monitor.reserved_seconds = min(_SECONDS_FOR_A_TERM * float(work), most)

    def count_nodes(self, amount: int) -> None:
        self.count("nodes", amount)
        self.monitor.iterations += int(amount)
        self.nodes_left -= int(amount)

    def record(self, *, ends_phase: bool = False) -> None:
        monitor, incumbent, model = self.monitor, self._incumbent, self._incumbent.model
        objective = bound = gap = None
        if model.cost is not None:
            costs = [] if self.estimate is None else [self.estimate]
            if incumbent.x is not None:
                objective = to_float(model.sign * incumbent.cost + model.offset)
                costs.append(incumbent.cost)
            bound = to_float(model.sign * min(costs) + model.offset) if costs else None
        if objective is not None and bound is not None:
            gap = to_float(abs(objective - bound) / (max(abs(objective), abs(bound)) or 1))
        entry: LogEntry = {
            "phase": monitor.phases,
            "goal": "branch and bound",
            "iteration": monitor.iterations,
            "log10_volume": None,
            "cut": self.last_branch,
            "objective": objective,
            "bound": bound,
            "seconds": round(monitor.seconds, 6),
            "nodes": monitor.extra_stats["nodes"],
            "gap": gap,
        }
        monitor.record(entry, ends_phase=ends_phase)
