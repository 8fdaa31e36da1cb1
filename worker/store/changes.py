"""News of jobs that have changed. It can be lost, so it only shortens a wait."""

from collections.abc import Iterator
from typing import NamedTuple

from ellipsolve.worker.store import keys
from ellipsolve.worker.store.connection import Database

_QUIET_SECONDS = 30


class Change(NamedTuple):
    job_id: str
    # Ended or deleted, rather than started, requeued or further along.
    is_final: bool


def listen(database: Database) -> Iterator[Change]:
    """Runs until the connection fails."""
    with database.redis.pubsub(ignore_subscribe_messages=True) as subscription:
        subscription.subscribe(keys.CHANGES)
        while True:
            message = subscription.get_message(timeout=_QUIET_SECONDS)
            if message is None:
                # A connection that died silently shows only on a write.
                subscription.ping()
            elif message["type"] == "message":
                kind, _, job_id = message["data"].decode().partition(" ")
                yield Change(job_id, kind == "ended")
