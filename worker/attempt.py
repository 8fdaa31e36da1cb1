"""One attempt at a job: the worker watches the solving process and writes down what happens."""

import json
import logging
import math
import time
import uuid
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from redis import RedisError

from ellipsolve.result import Result
from ellipsolve.worker.child import MEGABYTE, Child, ChildSlot
from ellipsolve.worker.store import attempts
from ellipsolve.worker.store.attempts import Attempts, Claim, Outcome

log = logging.getLogger(__name__)
T = TypeVar("T")

# How often the log is stored and the lease, the clock and the memory are looked at.
_TICK_SECONDS = 0.1
# The solver stops by itself at its time limit, unless it is inside one very long call.
_OVERRUN_SECONDS = 0.7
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


def run_attempt(workplace: Workplace, job_id: str) -> None:
    lease = uuid.uuid4().hex
    claim = _persist(workplace, lambda: workplace.store.claim(job_id, lease))
    if claim is not None:
        _Attempt(workplace, claim).run()


class _Attempt:
    def __init__(self, workplace: Workplace, claim: Claim) -> None:
        self._workplace = workplace
        self._claim = claim
        self._stored = claim.logged
        self._unstored: list[bytes] = []
        self._newest_entry = b"{}"
        self._started = time.monotonic()
        self._deadline = math.inf

    def run(self) -> None:
        fields = {"job": self._claim.job_id, "attempt": self._claim.attempt}
        log.debug("attempt started", extra=fields)
        outcome = self._watch(self._workplace.solver.ready())
        if outcome is None or not _persist(self._workplace, lambda: self._report(outcome)):
            log.info("attempt dropped: the job is no longer this worker's", extra=fields)
            return
        kind, *details = outcome
        fields["seconds"] = round(time.monotonic() - self._started, 3)
        if details:
            fields["verdict" if kind == "finished" else "cause"] = details[0]
        level = logging.WARNING if kind in ("crashed", "failed") else logging.INFO
        log.log(level, "attempt %s", kind, extra=fields)

    def _watch(self, solver: Child) -> Outcome | None:
        """None if the lease is lost, as it is when the job is canceled."""
        claim = self._claim
        task = {"job": claim.job_id, "attempt": claim.attempt, "logged": claim.logged}
        try:
            solver.channel.send({**task, "options": claim.options}, claim.problem)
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
        while (seconds := until - time.monotonic()) > 0 and solver.channel.poll(seconds):
            header, body = solver.channel.receive()
            match header["kind"]:
                case "log":
                    self._unstored += body.split(b"\n")
                    self._newest_entry = self._unstored[-1]
                case "solving":
                    limit = self._claim.options["time_limit"]
                    self._deadline = time.monotonic() + limit + _OVERRUN_SECONDS
                case "solved":
                    self._deadline = math.inf
                case "result" if len(body) > _MAX_RESULT_MEGABYTES * MEGABYTE:
                    message = f"The result is over {_MAX_RESULT_MEGABYTES} MB, too long to store."
                    return attempts.failed("memory_limit", message)
                case "result":
                    seconds = time.monotonic() - self._started
                    return attempts.finished(header["verdict"], body, header["warnings"], seconds)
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
        """The result that the solver had no chance to give, from what is known outside it."""
        options, seconds = self._claim.options, time.monotonic() - self._started
        stats = {
            "iterations": json.loads(self._newest_entry).get("iteration", 0),
            "pivots": None,
            "precision_bits": options.get("precision_bits"),
            "seconds": round(seconds, 3),
            "killed": True,
        }
        result = Result("unknown", reason="time_limit", method=options["method"], stats=stats)
        return attempts.finished("unknown", json.dumps(result.to_json()).encode(), [], seconds)

    def _keep_lease(self) -> bool:
        self._workplace.heartbeat()
        try:
            return self._report(attempts.RUNNING)
        except RedisError:
            # Solve on: the entries are kept, and the store will say whose job it is.
            return True

    def _report(self, outcome: Outcome) -> bool:
        held = self._workplace.store.report(self._claim, self._stored, self._unstored, outcome)
        self._stored += len(self._unstored)
        self._unstored = []
        return held


def _persist(workplace: Workplace, write: Callable[[], T]) -> T | None:
    """Repeat a write until the store is back. If this gives up, the job is run again later."""
    deadline = time.monotonic() + _PERSIST_SECONDS
    while True:
        try:
            return write()
        except RedisError as error:
            if workplace.is_stopping() or time.monotonic() > deadline:
                log.warning("gave up on a write to the store", extra={"cause": str(error)})
                return None
            time.sleep(_RETRY_SECONDS)
