"""Puts new jobs in the store and on RQ's queue, in one step."""

import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from ellipsolve.worker.store.connection import Database
from ellipsolve.worker.store.idempotency import Idempotency, fingerprint
from ellipsolve.worker.store.keys import FORMAT
from ellipsolve.worker.store.records import BaseCopy, JobRecord, NewJob
from ellipsolve.worker.store.shares import Share

# About what Redis spends on a job's keys, fields and places in indexes.
_RECORD_BYTES = 2500
# Counted until the job ends, for the log and the result that are to come.
_RESERVED_BYTES = 10_000


class KeyReused(Exception):
    """The idempotency key already stands for a different request."""


class QueueFull(Exception):
    """The jobs would take their owner past its limit on queued jobs."""


class NoRoom(Exception):
    """The jobs would take their owner past its limit on bytes."""

    def __init__(self, needed: int) -> None:
        super().__init__(needed)
        self.needed = needed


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
    share: Share,
    *,
    as_batch: bool,
    idempotency: Idempotency | None = None,
    request_id: str | None = None,
    bases: Mapping[str, BaseCopy] | None = None,
) -> Receipt:
    """`bases` has a copy of each job that one of these names as its `base`."""
    ids = [uuid.uuid4().hex for _ in jobs]
    batch = uuid.uuid4().hex if as_batch else ""
    repeatable = ("", "", "")
    if idempotency is not None:
        repeatable = (idempotency.record, fingerprint(jobs, as_batch), idempotency.digest)
    records = [job.fields() | ({"request_id": request_id} if request_id else {}) for job in jobs]

    arguments: list[Any] = [owner, share.max_queued, share.max_running, share.max_bytes]
    arguments += [batch, *repeatable, _RESERVED_BYTES, len(bases or {})]
    for base_id, copy in (bases or {}).items():
        arguments += [base_id, *copy]
    arguments.append(len(jobs))
    for job_id, job, fields in zip(ids, jobs, records, strict=True):
        size = len(job.problem) + sum(map(len, fields.values())) + _RECORD_BYTES + _RESERVED_BYTES
        arguments += [job_id, size, job.problem, 2 * len(fields), *chain(*fields.items())]

    match database.run("submit", *arguments):
        case [b"accepted", now]:
            shared = {"format": str(FORMAT), "owner": owner, "status": "queued"}
            shared |= {"created_at": str(now)} | ({"batch": batch} if batch else {})
            queued = [
                JobRecord.from_fields(job_id, shared | fields)
                for job_id, fields in zip(ids, records, strict=True)
            ]
            return Receipt(batch or ids[0], queued)
        case [b"repeat", earlier]:
            return Receipt(earlier.decode(), [])
        case [b"conflict"]:
            assert idempotency is not None
            earlier = idempotency.same_bytes(database)
            if earlier := earlier or idempotency.same_in_format_1(database, jobs, as_batch):
                return Receipt(earlier, [])
            raise KeyReused
        case [b"no_room", needed]:
            raise NoRoom(needed)
        case _:
            raise QueueFull
