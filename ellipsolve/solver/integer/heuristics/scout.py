"""What the heuristics share: where to send a point, and a short search that proves nothing."""

from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.integer.incumbent import Incumbent
from ellipsolve.solver.integer.progress import Progress
from ellipsolve.solver.integer.relaxation import Relaxation
from ellipsolve.solver.integer.search import Search
from ellipsolve.solver.integer.tree.loop import PAUSED, WHOLE
from ellipsolve.solver.integer.tree.state import RELIABILITY


class Scout:
    def __init__(self, incumbent: Incumbent, progress: Progress) -> None:
        self.incumbent, self.progress, self.poll = incumbent, progress, progress.monitor.poll
        self.work = 0
        # The pseudo-costs of the main search, once there is one.
        self.history: Floats | None = None

    def search(
        self, relaxation: Relaxation, most_nodes: int, most_work: float, rule: int = RELIABILITY
    ) -> None:
        """A dive ends at its first whole point."""
        search = Search(relaxation, self.incumbent, 2 * most_nodes, rule)
        search.state["fixing_margin"], search.state["reliable"] = 1e-3, 1
        if self.history is not None:
            search.tree.history[:, :, : relaxation.width] = self.history[:, :, : relaxation.width]
        ending = PAUSED
        while search.work < most_work and (
            ending == PAUSED or (ending == WHOLE and rule == RELIABILITY)
        ):
            self.poll()
            ending = search.advance(most_nodes, most_work - search.work)
        self.work += search.work + 1_000_000
        self.progress.count("heuristic_nodes", search.state["solved"])
        self.progress.count("node_pivots", search.node.tally["pivots"])
