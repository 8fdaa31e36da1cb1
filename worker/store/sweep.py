"""Sees to it that every open job is either in the queue or with a living worker."""

import logging

from ellipsolve.worker.store import keys
from ellipsolve.worker.store.attempts import MAX_CRASHES
from ellipsolve.worker.store.connection import Database

log = logging.getLogger(__name__)

GRACE_MILLISECONDS = 2000
# So that others get a turn on the store.
_REPAIRS_AT_ONCE = 2000
_EVENTS = {
    b"lost": "job taken back from a lost worker",
    b"requeued": "job was in no queue, and is queued again",
    b"emptied": "job canceled by `rq empty`",
}


def sweep(database: Database) -> None:
    """Any process may call it at any time."""
    database.follow_sentinel()
    recovered, needs_repair = database.run("recover", GRACE_MILLISECONDS, MAX_CRASHES)
    for job in recovered:
        _note(b"lost", *job)
    owners = _owners(database) if needs_repair else []
    while needs_repair:
        is_through, changed = database.run("repair", _REPAIRS_AT_ONCE, *owners)
        for job in changed:
            _note(*job)
        needs_repair = not is_through


def _owners(database: Database) -> list[bytes]:
    found = database.redis.scan_iter(f"{keys.INDEX}*:all", count=5000)
    return [key[len(keys.INDEX) : -len(":all")] for key in found]


def _note(event: bytes, job_id: bytes, request_id: bytes | None) -> None:
    fields = {"job": job_id.decode(), "request_id": request_id and request_id.decode()}
    log.warning(_EVENTS[event], extra=fields)
