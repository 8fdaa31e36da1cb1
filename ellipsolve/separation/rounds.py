"""Solve with the rows known, ask the oracle about the answer, add its rows, and solve again."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from ellipsolve.errors import LimitExceeded
from ellipsolve.limits import UNLIMITED
from ellipsolve.methods import chosen_method
from ellipsolve.model import Model, Row
from ellipsolve.options import Options
from ellipsolve.problem import Problem
from ellipsolve.progress import Observer, Stopped, tell
from ellipsolve.rational import to_float
from ellipsolve.result import Result, Vector
from ellipsolve.separation.asking import POINTER, Asker, OracleRaised, Reply
from ellipsolve.separation.journal import Ended, Journal
from ellipsolve.separation.oracle import Oracle, Separate
from ellipsolve.separation.patience import Patience
from ellipsolve.separation.probes import Examination, stall_warning
from ellipsolve.separation.rows import as_addition, with_rows_used
from ellipsolve.separation.standing import Standing

_NO_RANGES = "ranges need every row, and an oracle gives only some"

# Gives the new rows that a centre breaks.
AskAtCenter = Callable[[Vector], list[Row]]


@dataclass(frozen=True)
class Backend:
    """`solve` gives checked results, and may start each from the one before. `cut_at_centers`
    only gathers rows; its result has stats, and a reason if a limit ended it."""

    solve: Callable[[Problem, Options, Observer | None], Result]
    cut_at_centers: Callable[[Model, Options, Observer | None, AskAtCenter], Result] | None = None
    clock: Callable[[], float] = time.perf_counter


def solve_with_oracle(
    problem: Problem,
    separate: Oracle | Separate,
    options: Options,
    observer: Observer | None,
    backend: Backend,
) -> Result:
    oracle = separate if isinstance(separate, Oracle) else Oracle(separate)
    problem.require_supported(options)
    try:
        return _Rounds(problem, oracle, options, observer, backend).run()
    except OracleRaised as raised:
        error = raised.error
    # Outside the handler, so that the traceback does not show the wrapper.
    raise error


class _Rounds:
    def __init__(
        self,
        problem: Problem,
        oracle: Oracle,
        options: Options,
        observer: Observer | None,
        backend: Backend,
    ) -> None:
        self._oracle, self._options = oracle, options
        self._observer, self._backend = observer, backend
        # It has the first `_joined` of the rows found.
        self._problem, self._joined = problem, 0
        self._method: str | None = chosen_method(problem.model, options)
        self._asker = Asker(problem.model, oracle.separate)
        self._journal = Journal(options, observer, backend.clock)
        self._standing = Standing(problem.model)
        self._patience = Patience(oracle.round_limit)
        self._proved: Result | None = None

    def run(self) -> Result:
        try:
            try:
                result = self._verdict()
            except Ended as ended:
                result = self._standing.undecided(self._problem.model, ended.reason)
                result = replace(result, warnings=ended.warnings)
            tell(self._observer, "concluding")
            return self._finished(self._explained(result) if self._options.explain else result)
        except Stopped as stopped:
            result = self._proved or self._standing.undecided(self._problem.model, "interrupted")
            stopped.result = self._finished(result)
            raise

    def _verdict(self) -> Result:
        model = self._problem.model
        if not (model.has_integers and self._oracle.whole_only):
            self._cut_at_centers()
            if model.cost is None and (found := self._standing.best(self._problem.model)):
                return found
            if model.has_integers:
                self._tighten_relaxation()
        while True:
            result = self._round(self._problem)
            if result.verdict == "infeasible":
                return result
            examination = self._examined(self._problem.model, result)
            if examination.reply.is_accepted:
                caveats = filter(None, [examination.caveat])
                return replace(result, warnings=[*result.warnings, *caveats])
            if close := self._standing.within_gap(self._problem.model, self._options):
                return close
            if not examination.reply.new:
                raise Ended("precision_lost", stall_warning(examination.reply, result))
            self._patience.note_rejected(result)

    def _cut_at_centers(self) -> None:
        if self._backend.cut_at_centers is None or self._method != "deep-cut":
            return

        def ask(center: Vector) -> list[Row]:
            reply = self._asker.ask(center)
            if reply.is_accepted:
                self._standing.note_accepted(center)
            return reply.new

        cut, journal, model = self._backend.cut_at_centers, self._journal, self._problem.model
        options = journal.begin("centers")
        result = self._counted(lambda: cut(model, options, journal.as_observer, ask))
        self._join()
        if result.reason is not None:
            raise Ended(result.reason)
        self._tell_best()

    def _tighten_relaxation(self) -> None:
        """Rows cost far less to find here than after a search for whole points."""
        model = self._problem.model
        variables = [replace(variable, integer=False) for variable in model.variables]
        while True:
            model = replace(self._problem.model, variables=variables)
            result = self._round(Problem.from_model(model, limits=UNLIMITED))
            if result.verdict == "infeasible":
                return
            new = self._examined(model, result).reply.new
            if not self._patience.goes_on_relaxing(result, new):
                return

    def _round(self, problem: Problem) -> Result:
        journal = self._journal
        self._patience.allow_round(journal.rounds)
        options = journal.begin("rounds", explain=False)
        journal.rounds += 1
        result = self._counted(lambda: self._backend.solve(problem, options, journal.as_observer))
        self._method = result.method
        if result.reason is None:
            return result
        if result.x is not None and self._asker.ask(result.x).is_accepted:
            self._standing.note_accepted(result.x)
        raise Ended(result.reason, *result.warnings)

    def _counted(self, part: Callable[[], Result]) -> Result:
        try:
            result = part()
        except Stopped as stopped:
            if stopped.result is not None:
                self._journal.count(stopped.result.stats)
            raise
        self._journal.count(result.stats)
        self._standing.note_bound(result)
        return result

    def _examined(self, model: Model, result: Result) -> Examination:
        """An answer is worth one question even once the time is up."""
        calls_before = self._asker.calls

        def ask(x: Vector) -> Reply:
            if self._asker.calls > calls_before:
                self._journal.poll()
            reply = self._asker.ask(x)
            if reply.is_accepted and x is result.x:
                self._standing.note_accepted(x)
            return reply

        examination = Examination(model, result, ask)
        self._join()
        if self._observer is not None:
            best, bound = self._standing.best(self._problem.model), self._standing.bound
            objective = None if best is None else best.objective
            figures = (None if value is None else to_float(value) for value in (objective, bound))
            self._journal.record_round([row.name for row in examination.reply.new], *figures)
        return examination

    def _join(self) -> None:
        if rows := self._asker.found[self._joined :]:
            changes = {"add": as_addition(self._problem.model, rows)}
            try:
                self._problem = self._problem.with_changes(changes, pointer=POINTER)
            except LimitExceeded as excess:
                warning = f"The oracle's rows outgrew a limit. {excess.faults[0].message}"
                raise Ended("iteration_limit", warning) from None
            self._joined += len(rows)

    def _tell_best(self) -> None:
        if hasattr(self._observer, "so_far") and self._standing.best(self._problem.model):
            result = self._standing.undecided(self._problem.model, "time_limit")
            tell(self._observer, "so_far", self._finished(result))

    def _explained(self, result: Result) -> Result:
        """A conflict among some rows is one among all. Ranges would not hold for the others."""
        if result.verdict == "unknown":
            return result
        tell(self._observer, "proved", self._finished(result))
        if result.verdict != "infeasible":
            return replace(result, unexplained=_NO_RANGES if result.verdict == "optimal" else None)
        self._proved = replace(result, unexplained="interrupted")
        try:
            options, observer = self._journal.begin("rounds"), self._journal.as_observer
        except Ended as ended:
            return replace(result, unexplained=ended.reason)
        again = self._counted(lambda: self._backend.solve(self._problem, options, observer))
        return again if again.reason is None else replace(result, unexplained=again.reason)

    def _finished(self, result: Result) -> Result:
        asker = self._asker
        stats = self._journal.stats(asker.seconds) | {
            "oracle_calls": asker.calls,
            "rows_added": self._joined,
            "rows_ignored": asker.ignored,
        }
        result = replace(result, method=self._method, stats=stats)
        return with_rows_used(result, self._problem, asker.found[: self._joined])
