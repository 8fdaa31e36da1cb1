"""The state of the whole service, for health checks and metrics."""

from dataclasses import dataclass
from itertools import accumulate
from typing import cast

from rq import worker_registration

from ellipsolve.worker.store import keys
from ellipsolve.worker.store.connection import Database


@dataclass(frozen=True, slots=True)
class Counters:
    """Named as in the Lua scripts. What was never counted is zero."""

    values: dict[str, int]

    def __getitem__(self, name: str) -> int:
        return self.values.get(name, 0)

    def histogram(self, name: str) -> tuple[list[tuple[str, int]], float]:
        """Cumulative counts by upper bound, and the sum in seconds."""
        bounds = [*map(str, keys.BUCKETS), "+Inf"]
        counts = accumulate(self[f"{name}:{bound}"] for bound in bounds)
        return list(zip(bounds, counts, strict=True)), self[f"{name}:milliseconds"] / 1000


class Gauges:
    def __init__(self, database: Database) -> None:
        self._database = database

    def require_room(self) -> None:
        """Raise what a submission would, if the store cannot take one."""
        self._database.run("has_room")

    def workers(self) -> int:
        """Those with a recent heartbeat."""
        registered = worker_registration.get_keys(self._database.queue)
        return int(self._database.redis.exists(*registered)) if registered else 0

    def has_worker_on(self, hostname: str) -> bool:
        registered = worker_registration.get_keys(self._database.queue)
        hosts = (self._database.redis.hget(key, "hostname") for key in registered)
        return hostname.encode() in hosts

    def counters(self) -> Counters:
        stored = cast(dict[bytes, bytes], self._database.redis.hgetall(keys.METRICS))
        return Counters({name.decode(): int(value) for name, value in stored.items()})
