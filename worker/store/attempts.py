"""What workers do with stored jobs: claim one under a lease, report on it, recover lost ones."""

import json
import logging
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ellipsolve.worker.store.connection import Database

log = logging.getLogger(__name__)

# A dead worker's job is back on the queue after these two and up to two sweeps.
LEASE_MILLISECONDS = 6000
GRACE_MILLISECONDS = 2000
MAX_CRASHES = 3

# What `lua/report.lua` is to do with the job.
Outcome = tuple[str | bytes | int, ...]
RUNNING: Outcome = ("running",)
RELEASED: Outcome = ("released",)


def crashed(cause: str) -> Outcome:
    return ("crashed", cause, MAX_CRASHES)


def failed(code: str, message: str) -> Outcome:
    return ("failed", code, message)


def finished(verdict: str, result: bytes, warnings: list[str], seconds: float) -> Outcome:
    return ("finished", verdict, result, json.dumps(warnings), round(seconds * 1000))


@dataclass(frozen=True, slots=True)
class Claim:
    job_id: str
    lease: str
    attempt: int
    # Entries that earlier attempts left in the log.
    logged: int
    options: dict[str, Any]
    # JSON, compressed with zlib.
    problem: bytes


class Attempts:
    def __init__(self, database: Database) -> None:
        self._database = database

    def claim(self, job_id: str, lease: str) -> Claim | None:
        """None if the job is no longer queued. Repeating it with the same lease is safe."""
        reply = self._database.run("claim", job_id, lease, LEASE_MILLISECONDS)
        if reply is None:
            return None
        attempt, logged, options, problem = reply
        return Claim(job_id, lease, attempt, logged, json.loads(options), problem)

    def report(self, claim: Claim, after: int, entries: Sequence[bytes], outcome: Outcome) -> bool:
        """Store the entries that follow `seq` = after, then the outcome.

        False means that the lease is void and nothing was written.
        """
        lease = (claim.job_id, claim.lease, LEASE_MILLISECONDS)
        return bool(self._database.run("report", *lease, after, b"\n".join(entries), *outcome))

    def recover(self) -> None:
        """Requeue or fail the jobs of dead workers. Any process may call it at any time."""
        for job_id in self._database.run("recover", GRACE_MILLISECONDS, MAX_CRASHES):
            log.warning("job taken back from a lost worker", extra={"job": job_id.decode()})
