"""News of jobs that have changed. It can be lost, so it only shortens a wait."""

import time
from collections.abc import Iterator
from typing import NamedTuple

from ellipsolve.worker.store import keys
from ellipsolve.worker.store.connection import Database

_PING_SECONDS = 30


class Change(NamedTuple):
    job_id: str
    # Ended or deleted, rather than started, requeued or further along.
    is_final: bool


def listen(database: Database) -> Iterator[Change]:
    """Runs until the connection fails, or may lead to a server that is no longer the primary."""
    moves, pinged = database.moves, time.monotonic()
    with database.redis.pubsub(ignore_subscribe_messages=True) as subscription:
        subscription.subscribe(keys.CHANGES)
        while database.moves == moves:
            message = subscription.get_message(timeout=1)
            if message is not None and message["type"] == "message":
                kind, _, job_id = message["data"].decode().partition(" ")
                yield Change(job_id, kind == "ended")
            elif time.monotonic() - pinged > _PING_SECONDS:
                # A connection that died silently shows only on a write.
                subscription.ping()
                pinged = time.monotonic()
