"""One integer problem, from the ellipsoids' root to a result."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
from gmpy2 import mpq

from ellipsolve.model import Model, dot
from ellipsolve.progress import Stopped
from ellipsolve.rational import to_fraction, to_text
from ellipsolve.result import Cut, Leaf, Node, Reason, Result, Vector
from ellipsolve.solver.integer.exact import ExactLp
from ellipsolve.solver.integer.facts import Facts, Refuted
from ellipsolve.solver.integer.heuristics.start import Start
from ellipsolve.solver.integer.incumbent import Incumbent
from ellipsolve.solver.integer.presolve import round_bounds
from ellipsolve.solver.integer.progress import Progress
from ellipsolve.solver.integer.proof.branches import Writer
from ellipsolve.solver.integer.proof.leftovers import Leftovers, PointFound
from ellipsolve.solver.integer.proof.lemmas import (
    Subproof,
    with_lemmas,
)
from ellipsolve.solver.integer.relaxation import BeyondFloats
from ellipsolve.solver.integer.stages import Stages
from ellipsolve.solver.monitor import Monitor, Undecided
from ellipsolve.solver.program import Empty, Optimum, Program, Solve, Unbounded
from ellipsolve.solver.reporting import by_row, by_variable, objective_at, point, whole_weights

_MOST_NODES = 1_000_000
_SECONDS_BEFORE_THE_HINT = 3
_HINT = (
    'This search kept to version 1 of the proof, which has no cuts. With "proof_version": 2, '
    "most integer problems close much sooner."
)
# At a limit, ever larger parts of the tree are written while there is time: up to these many nodes.
_RUNGS = (1, 100, 3000, 30_000, 100_000)


def solve_integer(
    model: Model,
    solve: Solve,
    monitor: Monitor,
    most_nodes: int | None = None,
    hint: Vector | None = None,
) -> Result:
    """`solve` takes the root. A limit in the search gives `unknown` rather than raising.

    With `most_nodes` this is a side question, which takes no gap and no start. A `hint` is the
    point of an earlier problem: a start that nobody promised would do.
    """
    is_main, began = most_nodes is None, monitor.seconds
    given = monitor.options.start if is_main else None
    start = Start(model, given or {name: to_text(value) for name, value in (hint or {}).items()})
    result = _result(model, solve, monitor, start, most_nodes)
    if result.x is None:
        start.note_no_point()
    warnings = list(start.warnings) if given else []
    is_slow = result.verdict == "unknown" or monitor.seconds - began > _SECONDS_BEFORE_THE_HINT
    if is_main and is_slow and monitor.options.tree_version == 1:
        warnings.append(_HINT)
    return replace(result, warnings=warnings)


def _result(
    model: Model, solve: Solve, monitor: Monitor, start: Start, most_nodes: int | None
) -> Result:
    program = Program.from_model(model)
    incumbent = Incumbent(model, program, monitor, gaps=most_nodes is None)
    progress = Progress(incumbent, monitor, most_nodes or _MOST_NODES)
    start.offer(incumbent)
    root = solve(program)
    if isinstance(root, Empty):
        return Result(
            "infeasible", tree=[Leaf(farkas=by_row(model, whole_weights(root.duals), -1))]
        )
    if isinstance(root, Unbounded):
        # With rational data, one whole point makes the integer problem unbounded as well.
        found = _result(replace(model, cost=None), solve, monitor, start, most_nodes)
        if found.verdict != "feasible":
            return found
        ray = by_variable(model, whole_weights(dict(enumerate(root.ray))))
        return Result("unbounded", x=found.x, ray=ray)
    monitor.phases += 1
    reserved = monitor.reserved_seconds
    try:
        with np.errstate(all="ignore"):
            return _Solve(incumbent, progress, root).run(start)
    finally:
        monitor.reserved_seconds = reserved
        progress.record(ends_phase=True)


class _Solve:
    def __init__(self, incumbent: Incumbent, progress: Progress, root: Optimum) -> None:
        self._incumbent, self._progress, self._root = incumbent, progress, root
        self._model, self._monitor = incumbent.model, progress.monitor
        self._facts = Facts(self._model, self._monitor.options.tree_version)
        self._stages = Stages(self._facts, incumbent, progress)
        progress.estimate = dot(self._facts.cost, root.x)
        # The best bound proved so far, with its tree.
        self._bound = incumbent.rounded_up(progress.estimate)
        self._tree: list[Node] = [Leaf(duals=by_row(self._model, root.duals, self._model.sign))]

    def run(self, start: Start) -> Result:
        try:
            try:
                with suppress(PointFound):
                    self._search(start)
                return self._concluded()
            except Undecided as undecided:
                with self._monitor.stage("proof"), suppress(Undecided):
                    self._raise_bound()
                return self._concluded(undecided.reason)
        except Stopped as stopped:
            stopped.result = self._concluded("interrupted")
            raise

    def _search(self, start: Start) -> None:
        incumbent, facts, monitor = self._incumbent, self._facts, self._monitor
        if not start.has_values:
            incumbent.offer_exactly(self._root.x)
        if self._is_done():
            self._progress.count_nodes(1)
            return
        try:
            with monitor.stage("branching"):
                self._stages.run(self._root, start)
            if not self._is_done():
                with monitor.stage("proof"):
                    self._prove(self._target())
        except BeyondFloats:
            with monitor.stage("branching"):
                self._search_exactly()
        except Refuted as refuted:
            self._take_refutation(facts, refuted)

    def _search_exactly(self) -> None:
        incumbent, rows = self._incumbent, self._model.rows
        facts, self._stages.search = Facts(self._model, 1), None
        try:
            round_bounds(facts)
        except Refuted as refuted:
            self._take_refutation(facts, refuted)
            return
        n = len(facts.lower)
        lp = ExactLp(n, rows, facts.cost, None, self._monitor)
        sides = facts.lower + [r.lower for r in rows], facts.upper + [r.upper for r in rows]
        leftovers = Leftovers(facts, lp, None, incumbent, self._progress)
        proof = Subproof(*leftovers.close(sides, None, lambda _, k: rows[k - n].name))
        self._tree = with_lemmas(facts, proof, len(facts.lemmas), self._monitor.poll)
        self._bound = incumbent.cost

    def _take_refutation(self, facts: Facts, refuted: Refuted) -> None:
        proof = Subproof(refuted.nodes, refuted.bounds)
        self._tree = with_lemmas(facts, proof, len(facts.lemmas), self._monitor.poll)

    def _is_done(self) -> bool:
        incumbent = self._incumbent
        return incumbent.x is not None and self._bound >= incumbent.cost

    def _target(self) -> mpq | None:
        """What a closed search can prove: the best point's cost, or less if a gap ended it."""
        incumbent, search = self._incumbent, self._stages.search
        assert search is not None
        if incumbent.x is None:
            return None
        least = search.open_bounds.min(initial=np.inf)
        if least > incumbent.cutoff(search.root.units.cost):
            return incumbent.cost
        return min(max(self._just_below(least), incumbent.least_bound_within_gap), incumbent.cost)

    def _just_below(self, level: float) -> mpq:
        """A short number that nodes whose objective is at least `level` can prove with ease."""
        assert self._stages.search is not None
        unit = self._stages.search.root.units.cost
        return self._incumbent.rounded_up(mpq(f"{(level - 3e-5 - 1e-7 * abs(level)) * unit:.8e}"))

    def _prove(self, target: mpq | None) -> None:
        incumbent, stages = self._incumbent, self._stages
        assert stages.search is not None
        if target is None or target > self._bound:
            proof = Writer(stages.search, target, incumbent, self._progress).write()
            self._tree = with_lemmas(self._facts, proof, stages.known, self._monitor.poll)
            # Exact arithmetic may have come upon a better point.
            self._bound = incumbent.cost if target is None else target
            if incumbent.x is not None:
                self._bound = min(self._bound, incumbent.cost)

    def _raise_bound(self) -> None:
        search = self._stages.search
        if search is None or self._model.cost is None or not search.state["solved"]:
            return
        nodes = search.tree.nodes[: search.state["nodes"]]
        least = min(search.open_bounds.min(initial=np.inf), search.state["cutoff"])
        levels = np.sort(np.minimum(nodes["bound"][nodes["child"] > 0], least))
        for rung in _RUNGS:
            level = levels[rung - 1] if rung <= len(levels) else least
            if not np.isfinite(level):
                return
            self._prove(self._just_below(level))

    def _concluded(self, reason: Reason | None = None) -> Result:
        model, incumbent = self._model, self._incumbent
        x = None if incumbent.x is None else point(model, incumbent.x)
        if model.cost is None and x is not None:
            return Result("feasible", x=x)
        self._progress.count("cuts_in_proof", sum(isinstance(node, Cut) for node in self._tree))
        if incumbent.x is None and reason is None:
            self._progress.estimate = None
            return Result("infeasible", tree=self._tree)
        if model.cost is None:
            return Result("unknown", reason=reason)
        self._progress.estimate = self._bound
        objective = None if incumbent.x is None else to_fraction(objective_at(model, incumbent.x))
        if self._is_done():
            return Result("optimal", x=x, objective=objective, tree=self._tree)
        bound = to_fraction(model.sign * self._bound + model.offset)
        result = Result("unknown", reason, objective, bound, x, tree=self._tree)
        if x is not None and self._bound >= incumbent.least_bound_within_gap:
            return replace(result, verdict="feasible", reason=None)
        return result
