"""What a scenario takes from the finished job that is its base."""

import json
from dataclasses import dataclass
from typing import Any, cast

from ellipsolve.worker.store import keys
from ellipsolve.worker.store.connection import Database
from ellipsolve.worker.store.jobs import Jobs
from ellipsolve.worker.store.records import StoredProblem


@dataclass(frozen=True, slots=True)
class StoredBase:
    options: dict[str, Any]
    # Those from reading it.
    warnings: list[str]
    problem: StoredProblem
    # A packed `Start`: the job's own, or else the one that it began from. It may be empty.
    start: bytes
    # As JSON, where the job has no start of its own but this might give one. Otherwise empty.
    result: bytes


def stored_base(database: Database, job_id: str) -> StoredBase | None:
    """Whoever owns it. None if it is gone."""

    def fields(key: str, *names: str) -> list[bytes]:
        return [value or b"" for value in cast(list[Any], database.redis.hmget(key, names))]

    packed, start = fields(keys.BASE + job_id, "problem", "start")
    problem, result = StoredProblem(packed), b""
    if not packed:
        if (found := Jobs(database).problem(job_id)) is None:
            return None
        problem, (start, parent) = found, fields(keys.JOB + job_id, "warm_start", "base")
        if not start:
            (result,) = fields(keys.JOB + job_id, "result")
            (start,) = fields(keys.BASE + parent.decode(), "start")
    # Last, so that a job which is deleted meanwhile is not taken for one without a result.
    options, warnings = fields(keys.JOB + job_id, "options", "warnings")
    if not options:
        return None
    return StoredBase(json.loads(options), json.loads(warnings), problem, start, result)
