"""Tells a repeated request from a different one under the same `Idempotency-Key`."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, cast

from ellipsolve.worker.store import keys
from ellipsolve.worker.store.connection import Database
from ellipsolve.worker.store.jobs import Jobs
from ellipsolve.worker.store.records import NewJob

_FORMAT_1_OPTIONS = ("method", "time_limit", "iteration_limit", "precision_bits", "explain")


@dataclass(frozen=True, slots=True)
class Idempotency:
    owner: str
    key: str
    # Of the request's own bytes. It still matches once the server would read them differently.
    digest: str

    @property
    def record(self) -> str:
        return f"{keys.IDEMPOTENCY}{self.owner}:{hashlib.sha256(self.key.encode()).hexdigest()}"

    def same_bytes(self, database: Database) -> str | None:
        """The id of what an earlier request with the very same bytes made."""
        digest, made = self._fields(database, "digest", "id")
        return made if digest == self.digest else None

    def same_in_format_1(
        self, database: Database, jobs: Sequence[NewJob], as_batch: bool
    ) -> str | None:
        """There, a fingerprint took in the time limit that the server had filled in."""
        digest, stored, made = self._fields(database, "digest", "fingerprint", "id")
        if digest is not None or made is None:
            return None
        batch = Jobs(database).batch(self.owner, made)
        earlier = Jobs(database).get_many(batch.job_ids if batch else [made], with_result=False)
        if any(job.priority or {*job.sent_options} - {*_FORMAT_1_OPTIONS} for job in jobs):
            return None
        for default in {job.options["time_limit"] for job in earlier}:
            options = [
                {name: job.options[name] for name in _FORMAT_1_OPTIONS}
                | {"time_limit": job.sent_options.get("time_limit", default)}
                for job in jobs
            ]
            if _fingerprint(jobs, options, as_batch) == stored:
                return made
        return None

    def _fields(self, database: Database, *names: str) -> list[str | None]:
        values = cast(list[bytes | None], database.redis.hmget(self.record, names))
        return [None if value is None else value.decode() for value in values]


def fingerprint(jobs: Sequence[NewJob], as_batch: bool) -> str:
    """Of what the caller asked for: white space, compression and defaults make no difference."""
    return _fingerprint(jobs, [[job.sent_options, job.priority] for job in jobs], as_batch)


def _fingerprint(jobs: Sequence[NewJob], options: Sequence[Any], as_batch: bool) -> str:
    parts = [
        [hashlib.sha256(job.problem).hexdigest(), asked, job.label, job.webhook_url]
        + ([job.base] if job.base else [])
        for job, asked in zip(jobs, options, strict=True)
    ]
    return hashlib.sha256(json.dumps([as_batch, parts], sort_keys=True).encode()).hexdigest()
