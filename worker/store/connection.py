"""The connection to Redis, and the Lua scripts that make each change of state one atomic step."""

import json
from functools import cache
from importlib.resources import files
from typing import Any

from redis import Redis, RedisError, ResponseError
from redis.backoff import NoBackoff
from redis.retry import Retry
from rq import Queue
from rq.serializers import JSONSerializer

from ellipsolve.worker.store import keys

TIMEOUT_SECONDS = 5

# Only what takes on new work is refused by a full store; the rest must go on so that it empties.
_NEED_ROOM = {"submit", "has_room"}
_DURABLE = {"appendonly": "yes", "appendfsync": "always", "maxmemory-policy": "noeviction"}


class Database:
    def __init__(self, url: str) -> None:
        self.redis = Redis.from_url(
            url,
            socket_timeout=TIMEOUT_SECONDS,
            socket_connect_timeout=2,
            # Callers decide whether to try again: a request should fail fast, a worker persist.
            retry=Retry(NoBackoff(), 0),
            # Threads are bounded, and each holds at most one connection.
            max_connections=2**16,
            protocol=2,
        )
        self.queue = Queue(keys.QUEUE_NAME, connection=self.redis, serializer=JSONSerializer)
        self._scripts: dict[str, Any] = {}

    def run(self, script: str, *arguments: str | bytes | float) -> Any:
        """Run `lua/<script>.lua`, whose first lines say what it takes and returns."""
        if script not in self._scripts:
            self._scripts[script] = self.redis.register_script(_source(script))
        return self._scripts[script](args=arguments)

    def is_reachable(self) -> bool:
        """False too while the server loads its data."""
        try:
            return bool(self.redis.ping())
        except RedisError:
            return False

    def close(self) -> None:
        self.redis.close()

    def durability_warnings(self) -> list[str]:
        """The server's settings under which an accepted job could be lost."""
        try:
            actual = self.redis.config_get(*_DURABLE)
        except ResponseError:
            # Managed servers often hide CONFIG.
            return []
        return [
            f"Redis has `{name} {actual[name]}`; with anything but `{wanted}` it can lose jobs."
            for name, wanted in _DURABLE.items()
            if actual.get(name, wanted) != wanted
        ]


def _source(script: str) -> str:
    flags = "" if script in _NEED_ROOM else " flags=allow-oom"
    return f"#!lua{flags}\n{_prelude()}\n{_read(script)}"


@cache
def _prelude() -> str:
    constants = [
        f"local {name} = {json.dumps(value).replace('[', '{').replace(']', '}')}"
        for name, value in vars(keys).items()
        if name.isupper()
    ]
    return "\n".join([*constants, _read("common")])


def _read(script: str) -> str:
    return (
        files("ellipsolve.worker.store")
        .joinpath("lua", f"{script}.lua")
        .read_text(encoding="utf-8")
    )
