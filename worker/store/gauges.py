"""The state of the whole service, for health checks and metrics."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate, chain
from typing import Any, cast

from rq import worker_registration

from ellipsolve.worker.store import keys
from ellipsolve.worker.store.connection import Database

_BOUNDS = [*map(str, keys.BUCKETS), "+Inf"]


@dataclass(frozen=True, slots=True)
class Counters:
    """Named as in the Lua scripts. What was never counted is zero."""

    values: dict[str, int]

    def __getitem__(self, name: str) -> int:
        return self.values.get(name, 0)

    def histogram(self, name: str) -> tuple[list[tuple[str, int]], float]:
        """Cumulative counts by upper bound, and the sum in seconds."""
        counts = accumulate(self[f"{name}:{bound}"] for bound in _BOUNDS)
        return list(zip(_BOUNDS, counts, strict=True)), self[f"{name}:milliseconds"] / 1000


def observation(histogram: str, seconds: float) -> dict[str, int]:
    """What one sample adds to the counters."""
    bucket = next(bound for bound in _BOUNDS if seconds <= float(bound))
    return {f"{histogram}:{bucket}": 1, f"{histogram}:milliseconds": round(1000 * seconds)}


class Gauges:
    def __init__(self, database: Database) -> None:
        self._database = database

    def require_room(self) -> None:
        """Raise what a submission would, if the store cannot take one."""
        self._database.run("has_room")

    def register_worker(self, key: str, fields: Mapping[str, Any], seconds: int) -> None:
        """With RQ, for that long."""
        self._database.run("heartbeat", key, seconds, *chain.from_iterable(fields.items()))

    def workers(self) -> int:
        """Those with a recent heartbeat."""
        registered = worker_registration.get_keys(self._database.queue)
        return int(self._database.redis.exists(*registered)) if registered else 0

    def has_worker_on(self, hostname: str) -> bool:
        registered = worker_registration.get_keys(self._database.queue)
        hosts = (self._database.redis.hget(key, "hostname") for key in registered)
        return hostname.encode() in hosts

    def is_suspended(self) -> bool:
        return bool(self._database.redis.exists(keys.RQ_SUSPENDED))

    def oldest_wait_seconds(self) -> float:
        return int(self._database.run("oldest_wait")) / 1000

    def counters(self) -> Counters:
        return self._read(keys.METRICS)

    def traffic(self) -> Counters:
        return self._read(keys.TRAFFIC)

    def count_traffic(self, amounts: Mapping[str, Any]) -> None:
        self._database.run("count_traffic", *chain.from_iterable(amounts.items()))

    def _read(self, key: str) -> Counters:
        stored = cast(dict[bytes, bytes], self._database.redis.hgetall(key))
        return Counters({name.decode(): int(value) for name, value in stored.items()})
