"""One solve, from a model to a result that the checker has confirmed."""

import logging
from dataclasses import replace
from typing import Any

from ellipsolve.checker import check_result
from ellipsolve.collector import collection_paused
from ellipsolve.methods import chosen_method
from ellipsolve.model import Model
from ellipsolve.options import Options
from ellipsolve.progress import Observer, Stopped, tell
from ellipsolve.result import Reason, Result
from ellipsolve.solver.kinds import Decider
from ellipsolve.solver.monitor import Monitor, Undecided
from ellipsolve.solver.nearby import sound_answer
from ellipsolve.solver.nearby.diagonal import NotConvex, convex_model
from ellipsolve.solver.nearby.listing import moves_between
from ellipsolve.solver.offers import best_offer
from ellipsolve.solver.watch import KeptInformed
from ellipsolve.start import Start

logger = logging.getLogger(__name__)


def solve_model(
    model: Model, options: Options, observer: Observer | None = None, start: Start | None = None
) -> Result:
    # Rescanning the model for cycles would take a fifth of a large solve.
    with collection_paused():
        return _Solve(model, options, observer, start).run()


class _Solve:
    def __init__(
        self, model: Model, options: Options, observer: Observer | None, start: Start | None
    ) -> None:
        # The model as it is written, and the one that the result is about.
        self._written = self._posed = model
        self._options, self._observer = options, observer
        self._method = chosen_method(model, options)
        # Whoever asks for these wants to see the ellipsoids run.
        if options.method == "khachiyan" or options.precision_bits:
            start = None
        self._has_start = start is not None
        self._proved: Result | None = None
        if observer is not None and hasattr(observer, "so_far"):
            observer = KeptInformed(observer, lambda: self._so_far("time_limit"))
        self._monitor = Monitor(options, observer)
        self._decider = Decider(self._method, self._monitor, start)

    def run(self) -> Result:
        try:
            result = self._verdict()
            return self._explained(result) if self._options.explain else result
        except Stopped as stopped:
            stopped.result = stopped.result or self._so_far("interrupted")
            raise

    def _verdict(self) -> Result:
        monitor = self._monitor
        try:
            self._posed = convex_model(self._written, monitor)
            self._posed, result = sound_answer(
                self._written, self._posed, self._decider, self._observer
            )
        except NotConvex as refusal:
            result = Result("unknown", reason="not_convex", warnings=[str(refusal)])
        except Undecided as undecided:
            tell(self._observer, "concluding")
            return self._so_far(undecided.reason, is_last=True)
        tell(self._observer, "concluding")
        before = monitor.seconds
        result = self._confirmed(result) or Result("unknown", reason="precision_lost")
        # Explaining may bring another proof, so it leaves time to write and check one.
        monitor.reserved_seconds = 2 * (monitor.seconds - before)
        return self._with_stats(result)

    def _explained(self, result: Result) -> Result:
        from ellipsolve.solver.explain import explained

        self._proved = result
        tell(self._observer, "proved", result)
        explanation = explained(self._posed, result, self._decider.solve, self._monitor)
        if explanation.conflict or explanation.ranges:
            explanation = self._confirmed(explanation) or replace(
                result, unexplained="precision_lost"
            )
        return self._with_stats(replace(explanation, warnings=result.warnings, basis=result.basis))

    def _confirmed(self, result: Result) -> Result | None:
        if self._posed is self._written and self._decider.has_checked(self._written, result):
            return result
        result = self._with_moves(result)
        with self._monitor.stage("check"):
            check = check_result(self._written, result, self._options.tolerance, convex=True)
        if not check:
            logger.error("withholding %s, whose proof fails: %s", result.verdict, check.reason)
            return None
        return self._decider.with_workings(self._written, result)

    def _so_far(self, reason: Reason, *, is_last: bool = False) -> Result:
        """The verdict once it is proved; until then, the best point that checks."""
        if self._proved is not None:
            return self._with_stats(replace(self._proved, unexplained=reason))
        result = best_offer(self._posed, self._monitor, reason, mend=is_last)
        return self._with_stats(self._with_moves(result))

    def _with_moves(self, result: Result) -> Result:
        # A result that states no value holds of the problem as it is written, too.
        if result.x is None and result.bound is None:
            return result
        return replace(result, nearby=moves_between(self._written, self._posed))

    def _with_stats(self, result: Result) -> Result:
        stats = self._monitor.stats()
        stats["solved_by"] = self._solved_by(stats)
        return replace(result, method=self._method, stats=stats)

    def _solved_by(self, stats: dict[str, Any]) -> str:
        if stats["iterations"] > stats.get("nodes", 0):
            return "ellipsoids"
        if stats["pivots"] or stats.get("node_pivots"):
            return "pivots"
        began_afresh = not self._has_start or "presolve" in stats["stage_seconds"]
        return "presolve" if began_afresh else "start"
