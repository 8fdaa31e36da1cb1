"""RQ's worker, with fair turns and leases in place of its own dequeuing and bookkeeping.

Left alone, RQ serves one caller's backlog before the next caller, takes minutes to notice a dead
worker, lets an orphaned solve write beside its retry, and loses a result if Redis is away as the
job ends. Here RQ's queue, registries and suspension stay true, so that its tools work, and
`worker.store` decides which job is next and what happens to it.
"""

import logging
import math
import os
import socket
import time
import uuid
from contextlib import suppress
from types import FrameType
from typing import Any

from redis import OutOfMemoryError, RedisError
from rq import Queue
from rq.job import Job
from rq.serializers import JSONSerializer
from rq.utils import now
from rq.worker import BaseWorker, WorkerStatus

from ellipsolve.worker.attempt import Workplace, run_attempt
from ellipsolve.worker.child import ChildSlot
from ellipsolve.worker.stopping import StopRequest
from ellipsolve.worker.store import Store
from ellipsolve.worker.store.address import TIMEOUT_SECONDS
from ellipsolve.worker.store.attempts import Claim, Suspended
from ellipsolve.worker.store.sweep import sweep

log = logging.getLogger(__name__)

_HEARTBEAT_SECONDS = 2
_PRESENCE_SECONDS = 8
_IDLE_SECONDS = 1
_MOMENT_SECONDS = 0.1
_RETRY_SECONDS = 0.25


class SolverWorker(BaseWorker):
    def __init__(self, store: Store, solver: ChildSlot, memory_mb: int, stop: StopRequest) -> None:
        super().__init__(
            [store.database.queue],
            connection=store.database.redis,
            serializer=JSONSerializer,
            maintenance_interval=1,
            # That would need Redis now; a worker must be able to start before it.
            prepare_for_work=False,
        )
        self.hostname, self.pid, self.birth_date = socket.gethostname(), os.getpid(), now()
        self._store, self._stop = store, stop
        self._workplace = Workplace(store.attempts, solver, memory_mb, self.heartbeat, stop.is_due)
        self._lease = uuid.uuid4().hex
        self._claim: Claim | None = None
        self._status: str = WorkerStatus.IDLE
        self._published: tuple[str, float] = (self._status, -math.inf)
        self._quiet_until = -math.inf
        self._hindrance: str | None = None

    @property
    def connection_timeout(self) -> int:
        return TIMEOUT_SECONDS

    def bootstrap(self, *args: Any, **kwargs: Any) -> None:
        """RQ's would start a thread to listen for commands, and this process forks."""

    def check_for_suspension(self, burst: bool) -> None:
        """The store does it, in the step that takes a job."""

    def heartbeat(self, timeout: int | None = None, pipeline: Any = None) -> None:
        """Registers afresh each time, so a worker reappears after any outage."""
        status, since = self._published
        # Every write waits for the disk, so a job that is over in a moment makes none.
        is_news = status != self._status and time.monotonic() >= self._quiet_until
        if is_news or time.monotonic() - since >= _HEARTBEAT_SECONDS:
            self._store.database.follow_sentinel()
            self._register(_PRESENCE_SECONDS)

    def _register(self, seconds: int) -> None:
        self.last_heartbeat = now()
        fields = self.serialize() | {
            "state": self._status,
            "successful_job_count": self.successful_job_count,
            "failed_job_count": self.failed_job_count,
        }
        with suppress(RedisError):
            self._store.gauges.register_worker(self.key, fields, seconds)
            self._published = (self._status, time.monotonic())

    def run_maintenance_tasks(self) -> None:
        self.last_cleaned_at = now()  # type: ignore[assignment]
        with suppress(RedisError):
            sweep(self._store.database)

    def dequeue_job_and_maintain_ttl(
        self, timeout: int | None, max_idle_time: int | None = None
    ) -> tuple[Job, Queue] | None:
        while not self._stop.is_requested:
            self._workplace.solver.ready()
            if self.should_run_maintenance_tasks:
                self.run_maintenance_tasks()
            if claim := self._take():
                self._claim, self._lease = claim, uuid.uuid4().hex
                return Job(claim.job_id, connection=self.connection), self.queues[0]
        return None

    def _take(self) -> Claim | None:
        """Waits a moment if there is none."""
        try:
            claim = self._store.attempts.take(self._lease)
            self._note(None)
            if claim is None:
                self._status = WorkerStatus.IDLE
                self.heartbeat()
                self._store.attempts.wait_for_work(_IDLE_SECONDS)
            return claim
        except Suspended:
            self._status = WorkerStatus.SUSPENDED
            self._note("suspended until `rq resume`")
        except RedisError as error:
            self._status = WorkerStatus.IDLE
            is_full = isinstance(error, OutOfMemoryError)
            self._note("the store is full" if is_full else "waiting for the store", str(error))
        self.heartbeat()
        time.sleep(_RETRY_SECONDS)
        return None

    def _note(self, hindrance: str | None, cause: str | None = None) -> None:
        if hindrance == self._hindrance:
            return
        if hindrance is None:
            log.info("taking jobs again")
        else:
            log.warning(hindrance, extra={"cause": cause} if cause else None)
        self._hindrance = hindrance

    def execute_job(self, job: Job, queue: Queue) -> None:
        assert self._claim is not None
        self._status, self._quiet_until = WorkerStatus.BUSY, time.monotonic() + _MOMENT_SECONDS
        ending = run_attempt(self._workplace, self._claim)
        self._claim = None
        self.successful_job_count += ending == "finished"
        self.failed_job_count += ending in ("failed", "crashed")

    def request_stop(self, signum: int, frame: FrameType | None) -> None:
        """Only takes note: the exception that RQ raises here can be swallowed by redis-py."""
        self._stop.note(signum, frame)

    def teardown(self) -> None:
        self._workplace.solver.kill()
        self._register(0)
