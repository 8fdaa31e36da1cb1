"""One attempt at a job: the worker watches the solving process and writes down what happens."""

import json
import logging
import math
import time
from collections.abc import Callable
from dataclasses import dataclass

from redis import RedisError

from ellipsolve.result import Result
from ellipsolve.worker.child import MEGABYTE, Child, ChildSlot, Message, joined, parts_of
from ellipsolve.worker.logs import on_behalf_of
from ellipsolve.worker.store import attempts
from ellipsolve.worker.store.attempts import Attempts, Claim, Outcome

log = logging.getLogger(__name__)

# How often the lease, the clock and the memory are looked at.
_TICK_SECONDS = 0.1
# How often the log is stored. Each write makes the store, and all who use it, wait for the disk.
_LOG_SECONDS = 0.25
# The solver stops by itself at its time limit, unless it is inside one very long call.
_OVERRUN_SECONDS = 0.7
# Once it has stopped, it has this long, and its time limit over again, to write and check a proof.
_CONCLUDING_SECONDS = 5
_RETRY_SECONDS = 0.2
_PERSIST_SECONDS = 600
# Redis takes no value past 512 MB.
_MAX_RESULT_MEGABYTES = 500


@dataclass(frozen=True, slots=True)
class Workplace:
    """What a worker lends to each of its attempts."""

    store: Attempts
    solver: ChildSlot
    memory_mb: int
    heartbeat: Callable[[], None]
    is_stopping: Callable[[], bool]


def run_attempt(workplace: Workplace, claim: Claim) -> str:
    """Returns the kind of its outcome, or `dropped`."""
    with on_behalf_of(claim.request_id):
        return _Attempt(workplace, claim).run()


class _Attempt:
    def __init__(self, workplace: Workplace, claim: Claim) -> None:
        self._workplace = workplace
        self._claim = claim
        self._entries: list[bytes] = []
        self._stored = 0
        self._log_due = -math.inf
        # What the solver has handed over before its end: a verdict, or else its best point.
        self._proved: Outcome | None = None
        self._so_far: Message | None = None
        self._started = time.monotonic()
        self._limit_ends = self._deadline = math.inf

    def run(self) -> str:
        fields = {"job": self._claim.job_id, "attempt": self._claim.attempt}
        log.debug("attempt started", extra=fields)
        outcome = self._watch(self._workplace.solver.ready())
        if outcome is None or not _persist(self._workplace, lambda: self._report(outcome)):
            log.info("attempt dropped: the job is no longer this worker's", extra=fields)
            return "dropped"
        kind, *details = outcome
        fields["seconds"] = round(time.monotonic() - self._started, 3)
        if details:
            fields["verdict" if kind == "finished" else "cause"] = details[0]
        level = logging.WARNING if kind in ("crashed", "failed") else logging.INFO
        log.log(level, "attempt %s", kind, extra=fields)
        return str(kind)

    def _watch(self, solver: Child) -> Outcome | None:
        """None if the lease is lost, as it is when the job is canceled."""
        claim = self._claim
        lengths, body = joined([*claim.problem, claim.start])
        task = {
            "job": claim.job_id,
            "attempt": claim.attempt,
            "logged": claim.logged,
            "request_id": claim.request_id,
            "options": claim.options,
            "lengths": lengths,
        }
        try:
            solver.channel.send(task, body)
            while True:
                if outcome := self._listen(solver, time.monotonic() + _TICK_SECONDS):
                    return outcome
                outcome = self._reason_to_kill(solver)
                if outcome or not self._keep_lease():
                    self._workplace.solver.kill()
                    return outcome
        except (EOFError, OSError):
            return attempts.crashed(f"its solving process {self._workplace.solver.kill()}")

    def _listen(self, solver: Child, until: float) -> Outcome | None:
        limit = self._claim.options["time_limit"]
        while (seconds := until - time.monotonic()) > 0 and solver.channel.poll(seconds):
            header, body = solver.channel.receive()
            match header["kind"]:
                case "log":
                    self._entries += body.split(b"\n")
                case "solving":
                    self._limit_ends = time.monotonic() + limit
                    self._deadline = self._limit_ends + _OVERRUN_SECONDS
                case "concluding":
                    self._deadline = self._limit_ends + limit + _CONCLUDING_SECONDS
                case "solved":
                    self._deadline = math.inf
                case "so_far":
                    self._so_far = header, body
                case "proved" | "result" if len(body) > _MAX_RESULT_MEGABYTES * MEGABYTE:
                    message = f"The result is over {_MAX_RESULT_MEGABYTES} MB, too long to store."
                    self._workplace.solver.kill()
                    return attempts.failed("memory_limit", message)
                case "proved":
                    result, start = parts_of(body, header["lengths"])
                    verdict, warnings = header["verdict"], header["warnings"]
                    self._proved = attempts.proved(verdict, result, warnings, start)
                    self._deadline = max(self._limit_ends, time.monotonic()) + _OVERRUN_SECONDS
                case "result":
                    result, start = parts_of(body, header["lengths"])
                    verdict, warnings = header["verdict"], header["warnings"]
                    seconds = time.monotonic() - self._started
                    return attempts.finished(verdict, result, warnings, seconds, start)
                case "out_of_memory":
                    return self._out_of_memory()
                case _:
                    message = f"The solver broke with {header['error']}. The worker's log has more."
                    return attempts.failed("internal_error", message)
        return None

    def _reason_to_kill(self, solver: Child) -> Outcome | None:
        if self._workplace.is_stopping():
            return attempts.RELEASED
        if solver.megabytes() > self._workplace.memory_mb:
            return self._out_of_memory()
        if time.monotonic() > self._deadline:
            return self._out_of_time()
        return None

    def _out_of_memory(self) -> Outcome:
        return attempts.failed(
            "memory_limit",
            f"The solve needed more memory than the limit of {self._workplace.memory_mb} MB. "
            "The operator can raise ELLIPSOLVE_SOLVE_MEMORY_MB.",
        )

    def _out_of_time(self) -> Outcome:
        """The result that the solver had no chance to give. The store prefers a proved one."""
        options, seconds = self._claim.options, time.monotonic() - self._started
        stats = {
            "iterations": json.loads(self._entries[-1])["iteration"] if self._entries else 0,
            "pivots": None,
            "precision_bits": options.get("precision_bits"),
            "seconds": round(seconds, 3),
            "killed": True,
        }
        result, warnings = Result("unknown", reason="time_limit").to_json(), []
        if self._so_far is not None:
            result, warnings = json.loads(self._so_far[1]), self._so_far[0]["warnings"]
        method = result.get("method") or options["method"]
        result |= {"reason": "time_limit", "method": method, "stats": stats}
        return attempts.finished("unknown", json.dumps(result).encode(), warnings, seconds)

    def _keep_lease(self) -> bool:
        self._workplace.heartbeat()
        try:
            return self._report(attempts.RUNNING)
        except RedisError:
            # Solve on: the entries are kept, and the store will say whose job it is.
            return True

    def _report(self, outcome: Outcome) -> bool:
        # An explanation that is done within a tick saves writing the result twice.
        is_conclusive = outcome[0] == "finished" and outcome[1] != "unknown"
        if self._proved is not None and not is_conclusive:
            if not self._write(self._proved):
                return False
            self._proved = None
        return self._write(outcome)

    def _write(self, outcome: Outcome) -> bool:
        entries, now = self._entries, time.monotonic()
        if outcome == attempts.RUNNING and now < self._log_due:
            entries = entries[: self._stored]
        held = self._workplace.store.report(self._claim, entries, self._stored, outcome)
        if len(entries) > self._stored:
            self._stored, self._log_due = len(entries), now + _LOG_SECONDS
        return held


def _persist(workplace: Workplace, write: Callable[[], bool]) -> bool:
    """Repeat a write until the store is back. If this gives up, the job is run again later."""
    deadline = time.monotonic() + _PERSIST_SECONDS
    while True:
        try:
            return write()
        except RedisError as error:
            if workplace.is_stopping() or time.monotonic() > deadline:
                log.warning("gave up on a write to the store", extra={"cause": str(error)})
                return False
            time.sleep(_RETRY_SECONDS)
