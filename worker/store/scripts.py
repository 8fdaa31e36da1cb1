"""The source of the Lua scripts, which make each change of state one atomic step."""

import json
from functools import cache
from importlib.resources import files

from ellipsolve.worker.store import keys

# Only what takes on new work is refused by a full store; the rest must go on so that it empties.
_NEED_ROOM = {"submit", "take", "has_room"}
_SHARED = ("records", "queue", "states")

# A sample of each command that the service cannot do without, to check the Redis user against.
_SAMPLES = """
    BLPOP K 1, DEL K, EXISTS K, EXPIRE K 1, GET K, HDEL K f, HGET K f, HGETALL K, HINCRBY K f 1,
    HMGET K f, HSET K f v, HSET rq:job:id f v, HSTRLEN K f, INCR K, LLEN K, LPUSH K v,
    LRANGE K 0 1, LREM K 1 v, PEXPIRE K 1, RPUSH K v, SADD K v, SCAN 0, SET K v, SMEMBERS K,
    SREM K v, UNLINK K, ZADD K 1 v, ZCARD K, ZPOPMIN K, ZRANGE K 0 1, ZREM K v,
    ZREMRANGEBYRANK K 0 1, ZREMRANGEBYSCORE K 0 1, ZREVRANGEBYSCORE K 1 0, ZSCORE K v
"""
COMMANDS = [sample.replace(" K", f" {keys.JOB}id").split() for sample in _SAMPLES.split(",")]


def source(script: str) -> str:
    flags = "" if script in _NEED_ROOM else " flags=allow-oom"
    return f"#!lua{flags}\n{_prelude()}\n{_read(script)}"


@cache
def _prelude() -> str:
    constants = {name: value for name, value in vars(keys).items() if name.isupper()}
    lines = [
        f"local {name} = {json.dumps(value).replace('[', '{').replace(']', '}')}"
        for name, value in (constants | {"COMMANDS": COMMANDS}).items()
    ]
    return "\n".join([*lines, *(_read(f"shared/{name}") for name in _SHARED)])


def _read(script: str) -> str:
    return files(__package__).joinpath(f"lua/{script}.lua").read_text(encoding="utf-8")
