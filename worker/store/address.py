"""From a store's URL to a pool of connections: to one server, or to whichever Sentinel names."""

from typing import Any
from urllib.parse import SplitResult, urlsplit

from redis import ConnectionPool, RedisError, SSLConnection
from redis.backoff import NoBackoff
from redis.connection import parse_url
from redis.retry import Retry
from redis.sentinel import Sentinel, SentinelConnectionPool

TIMEOUT_SECONDS = 5

_SENTINEL_PORT = 26379
_SENTINEL_FORM = "redis+sentinel://[USER:PASSWORD@]HOST:PORT[,HOST:PORT…]/NAME[/DB]"
# Callers decide whether to try again: a request should fail fast, a worker persist.
_NO_RETRY = Retry(NoBackoff(), 0)
_DEFAULTS: dict[str, Any] = {
    "socket_timeout": TIMEOUT_SECONDS,
    "socket_connect_timeout": 2,
    "retry": _NO_RETRY,
    # Threads are bounded, and each holds at most one connection.
    "max_connections": 2**16,
    "protocol": 2,
}


def connection_pool(url: str) -> ConnectionPool:
    """Connects to nothing yet. A `ValueError` names the fault, but no value: it may be secret."""
    try:
        parts = urlsplit(url)
        if parts.scheme in ("redis+sentinel", "rediss+sentinel"):
            pool = _through_sentinel(parts)
        elif parts.scheme in ("redis", "rediss", "unix"):
            pool = ConnectionPool(**_DEFAULTS | _options(url))
        else:
            raise ValueError("begin it with redis://, rediss://, unix:// or redis+sentinel://")
        # redis-py looks at the options only as it makes a connection.
        pool.connection_class(**pool.connection_kwargs)
    except (TypeError, AttributeError, RedisError) as error:
        _, is_unknown, name = str(error).partition("unexpected keyword argument ")
        fault = f"there is no option {name}" if is_unknown else "an option has a wrong value"
        raise ValueError(fault) from None
    return pool


def _options(url: str) -> dict[str, Any]:
    _port(urlsplit(url))
    options: dict[str, Any] = parse_url(url)
    if "decode_responses" in options:
        raise ValueError("leave out the option 'decode_responses': the store holds bytes")
    return options


def _port(parts: SplitResult) -> int | None:
    try:
        return parts.port
    except ValueError:
        raise ValueError("its port is not a number; percent-encode a password") from None


def _through_sentinel(parts: SplitResult) -> ConnectionPool:
    credentials, at, hosts = parts.netloc.rpartition("@")
    name, _, database = parts.path.strip("/").partition("/")
    addresses = [urlsplit(f"//{host}") for host in hosts.split(",")]
    if not name or not all(address.hostname for address in addresses):
        raise ValueError(f"give it as {_SENTINEL_FORM}")
    scheme = parts.scheme.removesuffix("+sentinel")
    options = _options(f"{scheme}://{credentials}{at}/{database}?{parts.query}")
    options["ssl"] = options.pop("connection_class", None) is SSLConnection
    to_sentinels = {
        **{key: value for key, value in options.items() if key.startswith("ssl")},
        "username": options.pop("sentinel_username", None),
        "password": options.pop("sentinel_password", None),
        # There are others to ask.
        "socket_timeout": 1,
        "socket_connect_timeout": 1,
        "retry": _NO_RETRY,
        "protocol": 2,
    }
    sentinels = [(address.hostname, _port(address) or _SENTINEL_PORT) for address in addresses]
    manager = Sentinel(sentinels, sentinel_kwargs=to_sentinels)
    return SentinelConnectionPool(name, manager, **_DEFAULTS | options)
