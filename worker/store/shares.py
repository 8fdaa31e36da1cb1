"""How much of the service each owner may take, and how much it has."""

from dataclasses import dataclass
from typing import cast

from ellipsolve.worker.store import keys
from ellipsolve.worker.store.connection import Database


@dataclass(frozen=True, slots=True)
class Share:
    max_queued: int
    # Zero is no limit.
    max_running: int = 0
    max_bytes: int = 0


def publish_share(database: Database, share: Share) -> None:
    """For the workers, which do not have the web processes' settings."""
    database.run("share", share.max_running, share.max_bytes)


def usage(database: Database, owner: str) -> tuple[int, int, int]:
    """The owner's queued jobs, running jobs and stored bytes."""
    reads = database.redis.pipeline(transaction=False)
    for status in ("queued", "running"):
        reads.zcard(f"{keys.INDEX}{owner}:{status}")
    reads.hget(keys.USAGE, owner)
    queued, running, stored = cast(tuple[int, int, bytes | None], reads.execute())
    return queued, running, int(stored or 0)
