"""What the callers of the API do with stored jobs. To an owner, others' jobs do not exist."""

from collections.abc import Sequence
from typing import cast

from ellipsolve.worker.store import keys, packed_log
from ellipsolve.worker.store.connection import Database
from ellipsolve.worker.store.records import (
    BULKY_FIELDS,
    OPEN,
    SUMMARY_FIELDS,
    BatchRecord,
    JobRecord,
    Status,
    StoredProblem,
    require_readable,
    to_time,
)

_EXPIRED_AT_ONCE = 200


class Jobs:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._redis = database.redis

    def get(self, owner: str, job_id: str, *, with_result: bool) -> JobRecord | None:
        found = self.get_many([job_id], with_result=with_result, owner=owner)
        return found[0] if found else None

    def get_many(
        self, job_ids: Sequence[str], *, with_result: bool, owner: str | None = None
    ) -> list[JobRecord]:
        """Those that still exist. Without an `owner`, whoever owns them."""
        names = SUMMARY_FIELDS + BULKY_FIELDS if with_result else SUMMARY_FIELDS
        # Not a transaction, which a full server would refuse.
        pipeline = self._redis.pipeline(transaction=False)
        for job_id in job_ids:
            pipeline.hmget(keys.JOB + job_id, names)
        found = []
        for job_id, values in zip(job_ids, pipeline.execute(), strict=True):
            fields = {n: v.decode() for n, v in zip(names, values, strict=True) if v is not None}
            if fields and owner in (None, fields.get("owner")):
                found.append(JobRecord.from_fields(job_id, fields))
        return found

    def is_open(self, job_id: str) -> bool:
        status = cast(bytes | None, self._redis.hget(keys.JOB + job_id, "status"))
        return status is not None and status.decode() in OPEN

    def page(
        self, owner: str, status: Status | None, before: int | None, limit: int
    ) -> tuple[list[JobRecord], int | None]:
        """The newest jobs with a serial number below `before`, and the next `before`, if any."""
        rows = self._redis.zrevrangebyscore(
            f"{keys.INDEX}{owner}:{status or 'all'}",
            "+inf" if before is None else f"({before}",
            "-inf",
            start=0,
            num=limit + 1,
            withscores=True,
        )
        serials = cast(list[tuple[bytes, float]], rows)
        jobs = self.get_many([job_id.decode() for job_id, _ in serials[:limit]], with_result=False)
        # A job can move on between the two reads.
        jobs = [job for job in jobs if status in (None, job.status)]
        return jobs, int(serials[limit - 1][1]) if len(serials) > limit else None

    def log(self, job_id: str, after: int, limit: int) -> list[str]:
        """Entries from `seq` = after + 1, each as JSON text."""
        entries: list[str] = []
        for first, chunk in self._chunks(job_id, after + 1):
            # Chunks overlap where a worker has repeated a write.
            entries += packed_log.unpack(chunk)[after + 1 + len(entries) - first :]
            if len(entries) >= limit:
                break
        return entries[:limit]

    def _chunks(self, job_id: str, seq: int) -> list[tuple[int, bytes]]:
        """With its first `seq`, each chunk from the last that begins by `seq`."""
        # Those who follow a job want only the end, again and again.
        for start in (-2, -32, 0) if seq > 1 else (0,):
            chunks = cast(list[bytes], self._redis.lrange(keys.LOG + job_id, start, -1))
            numbered = [(packed_log.first_seq(chunk), chunk) for chunk in chunks]
            if early := [position for position, (first, _) in enumerate(numbered) if first <= seq]:
                return numbered[early[-1] :]
        return []

    def problem(self, job_id: str) -> StoredProblem | None:
        base = cast(bytes | None, self._redis.hget(keys.JOB + job_id, "base"))
        own = self.submitted(job_id)
        if base is None:
            return StoredProblem(own) if own else None
        packed = cast(bytes | None, self._redis.hget(keys.BASE + base.decode(), "problem"))
        return StoredProblem(packed, own) if packed and own else None

    def submitted(self, job_id: str) -> bytes | None:
        """The problem or, of a scenario, the changes: JSON, compressed with zlib."""
        return cast(bytes | None, self._redis.get(keys.PROBLEM + job_id))

    def batch(self, owner: str, batch_id: str) -> BatchRecord | None:
        fields = cast(dict[bytes, bytes], self._redis.hgetall(keys.BATCH + batch_id))
        if fields.get(b"owner") != owner.encode():
            return None
        require_readable(fields[b"format"])
        job_ids = fields[b"jobs"].decode().split()
        return BatchRecord(batch_id, to_time(fields[b"created_at"]), job_ids)

    def cancel(self, owner: str, job_id: str) -> bool:
        """Final at once; the worker finds its lease void and stops. False if nothing changed."""
        return bool(self._database.run("cancel", job_id, owner))

    def delete(self, owner: str, job_id: str) -> bool:
        return bool(self._database.run("delete", job_id, owner))

    def expire(self, retention_seconds: float) -> None:
        """Forget the jobs that ended that long ago, a few at a time so that others get a turn."""
        milliseconds = round(retention_seconds * 1000)
        while self._database.run("expire", milliseconds, _EXPIRED_AT_ONCE) == _EXPIRED_AT_ONCE:
            pass
