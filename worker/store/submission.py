"""Puts new jobs in the store and on RQ's queue, in one step."""

import hashlib
import json
import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from ellipsolve.worker.store.connection import Database
from ellipsolve.worker.store.keys import FORMAT
from ellipsolve.worker.store.records import JobRecord, NewJob

# Only a label for RQ's own tools: workers never import what a stored record names.
_TASK = "ellipsolve.solve"


class KeyReused(Exception):
    """The idempotency key already stands for a different request."""


class QueueFull(Exception):
    """The jobs would take their owner past its limit on queued jobs."""


@dataclass(frozen=True, slots=True)
class Receipt:
    # Of the job, or of the batch.
    id: str
    # As they were queued. Empty where the idempotency key matched an earlier request.
    jobs: list[JobRecord]


def submit(
    database: Database,
    owner: str,
    jobs: Sequence[NewJob],
    *,
    as_batch: bool,
    max_queued: int,
    idempotency_key: str | None = None,
) -> Receipt:
    ids = [uuid.uuid4().hex for _ in jobs]
    batch = uuid.uuid4().hex if as_batch else ""
    digest = fingerprint = ""
    if idempotency_key is not None:
        digest = hashlib.sha256(idempotency_key.encode()).hexdigest()
        fingerprint = _fingerprint(jobs, as_batch)

    arguments: list[Any] = [owner, max_queued, batch, digest, fingerprint, len(jobs)]
    for job_id, job in zip(ids, jobs, strict=True):
        task = database.queue.create_job(_TASK, args=[job_id], job_id=job_id, timeout=-1)
        arguments += [job_id, job.problem, *_flat(job.fields()), *_flat(task.to_dict())]

    match database.run("submit", *arguments):
        case [b"accepted", now]:
            shared = {"format": str(FORMAT), "owner": owner, "status": "queued"}
            shared |= {"created_at": str(now)} | ({"batch": batch} if batch else {})
            queued = [
                JobRecord.from_fields(job_id, shared | job.fields())
                for job_id, job in zip(ids, jobs, strict=True)
            ]
            return Receipt(batch or ids[0], queued)
        case [b"repeat", earlier]:
            return Receipt(earlier.decode(), [])
        case [b"conflict"]:
            raise KeyReused
        case _:
            raise QueueFull


def _fingerprint(jobs: Sequence[NewJob], as_batch: bool) -> str:
    """Of the request as understood, so that white space and compression make no difference."""
    parts = [
        [hashlib.sha256(job.problem).hexdigest(), job.options, job.label, job.webhook_url]
        for job in jobs
    ]
    return hashlib.sha256(json.dumps([as_batch, parts], sort_keys=True).encode()).hexdigest()


def _flat(fields: Mapping[str, Any]) -> list[Any]:
    return [2 * len(fields), *chain.from_iterable(fields.items())]
