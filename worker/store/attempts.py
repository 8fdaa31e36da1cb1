"""What workers do with stored jobs: take one under a lease, and report on it."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ellipsolve.worker.store import keys, packed_log
from ellipsolve.worker.store.connection import Database
from ellipsolve.worker.store.records import StoredProblem

# A dead worker's job is back on the queue after this, the sweep's grace and up to two sweeps.
LEASE_MILLISECONDS = 6000
MAX_CRASHES = 3

# What `lua/report.lua` is to do with the job.
Outcome = tuple[str | bytes | int, ...]
RUNNING: Outcome = ("running",)
RELEASED: Outcome = ("released",)


def crashed(cause: str) -> Outcome:
    return ("crashed", cause, MAX_CRASHES)


def failed(code: str, message: str) -> Outcome:
    return ("failed", code, message)


def proved(verdict: str, result: bytes, warnings: list[str], start: bytes = b"") -> Outcome:
    """The job runs on to explain it, and ends with this result if it gets no better one."""
    return ("proved", verdict, result, json.dumps(warnings), start)


def finished(
    verdict: str, result: bytes, warnings: list[str], seconds: float, start: bytes = b""
) -> Outcome:
    """`start` is a packed `Start`, for the scenarios that may take this job as their base."""
    return ("finished", verdict, result, json.dumps(warnings), start, round(seconds * 1000))


class Suspended(Exception):
    """The operator has run `rq suspend`."""


@dataclass(frozen=True, slots=True)
class Claim:
    job_id: str
    lease: str
    attempt: int
    # Entries that earlier attempts left in the log.
    logged: int
    options: dict[str, Any]
    problem: StoredProblem
    # From a scenario's base: a packed `Start`, or else empty.
    start: bytes
    # Of the submission.
    request_id: str | None


class Attempts:
    def __init__(self, database: Database) -> None:
        self._database = database

    def take(self, lease: str) -> Claim | None:
        """The job whose turn it is, if any. Repeating it with the same lease is safe."""
        reply = self._database.run("take", lease, LEASE_MILLISECONDS)
        if reply == b"suspended":
            raise Suspended
        if reply is None:
            return None
        job_id, attempt, logged, options, values, request_id, packed, changes, start = reply
        options = json.loads(options) | ({"start": json.loads(values)} if values else {})
        problem, request_id = StoredProblem(packed, changes), request_id and request_id.decode()
        return Claim(job_id.decode(), lease, attempt, logged, options, problem, start, request_id)

    def wait_for_work(self, seconds: float) -> None:
        """Returns early once there may be a job to take."""
        self._database.redis.blpop([keys.BELL], seconds)

    def report(self, claim: Claim, entries: Sequence[bytes], stored: int, outcome: Outcome) -> bool:
        """Store the attempt's `entries`, but for the first `stored`, and then the outcome.

        False means that the lease is void and nothing was written.
        """
        lease = (claim.job_id, claim.lease, LEASE_MILLISECONDS)
        last = claim.logged + len(entries)
        after, new = claim.logged + stored, entries[stored:]
        chunk = (packed_log.pack(after + 1, new), new[-1]) if new else (b"", b"")
        logged = self._database.run("report", *lease, after, last, *chunk, *outcome)
        if logged is None or logged < claim.logged:
            return False
        return logged >= last or self.report(claim, entries, logged - claim.logged, outcome)
