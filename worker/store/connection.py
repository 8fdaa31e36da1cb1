"""The connection to Redis, which follows the primary through a failover."""

from contextlib import suppress
from typing import Any

from redis import ReadOnlyError, Redis, RedisError, ResponseError
from redis import TimeoutError as NoAnswer
from redis.exceptions import AuthenticationError, MasterDownError, NoPermissionError
from redis.sentinel import SentinelConnectionPool
from rq import Queue
from rq.serializers import JSONSerializer

from ellipsolve.worker.store import keys, scripts
from ellipsolve.worker.store.address import connection_pool

_DURABLE = {"appendonly": "yes", "appendfsync": "always", "maxmemory-policy": "noeviction"}


class Database:
    def __init__(self, url: str) -> None:
        self._pool = connection_pool(url)
        self.redis = Redis.from_pool(self._pool)
        self.queue = Queue(keys.QUEUE_NAME, connection=self.redis, serializer=JSONSerializer)
        # Rises whenever the address may have come to lead to another server.
        self.moves = 0
        self._scripts: dict[str, Any] = {}

    def run(self, script: str, *arguments: str | bytes | float) -> Any:
        """Run `lua/<script>.lua`, whose first lines say what it takes and returns."""
        if script not in self._scripts:
            self._scripts[script] = self.redis.register_script(scripts.source(script))
        try:
            return self._scripts[script](args=arguments)
        except (ReadOnlyError, MasterDownError):
            # A replica refuses a script before it begins, so a second try cannot write twice.
            self._reconnect()
            return self._scripts[script](args=arguments)
        except NoAnswer:
            self._reconnect()
            raise

    def _reconnect(self) -> None:
        """Open connections stay with the server that they reached; new ones look it up again."""
        self._pool.disconnect(inuse_connections=False)
        self.moves += 1

    def follow_sentinel(self) -> None:
        """Call it often: just after a failover, the old primary takes writes that it loses."""
        if isinstance(self._pool, SentinelConnectionPool):
            known = self._pool.master_address
            with suppress(RedisError):
                self.moves += self._pool.get_master_address() != known

    def is_reachable(self) -> bool:
        """False too while the server loads its data."""
        try:
            return bool(self.redis.ping())
        except RedisError:
            return False

    def close(self) -> None:
        self.redis.close()

    def denial(self) -> str | None:
        """Why this Redis user cannot run the service, if the server is there to say so."""
        try:
            self.run("has_room")
        except AuthenticationError:
            return "Redis does not accept the user name and password in its URL."
        except RedisError as error:
            # Where a script's own first command is denied, the error is a plain one.
            if isinstance(error, NoPermissionError) or "can't run this command" in str(error):
                rights = "~ellipsolve:* ~rq:* +@all -@dangerous"
                return f"Redis denies access: {error}. Give the user `{rights}`."
        return None

    def memory_limit(self) -> int:
        """In bytes, or 0 if the server has none or does not tell."""
        try:
            return int(self.redis.info("memory").get("maxmemory", 0))
        except ResponseError:
            return 0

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
