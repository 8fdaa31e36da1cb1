"""RQ's worker, with leases in place of its own bookkeeping of started jobs.

Left alone, RQ takes minutes to notice a dead worker, lets an orphaned solve write beside its
retry, and loses a result if Redis is away as the job ends. Here RQ holds the queue, dequeues and
registers workers; from the claim on, `worker.store` decides what happens to a job.
"""

import logging
import math
import os
import signal
import socket
import time
from contextlib import suppress
from types import FrameType
from typing import Any

from redis import RedisError
from rq import Queue, worker_registration
from rq.exceptions import DequeueTimeout
from rq.job import Job
from rq.serializers import JSONSerializer
from rq.utils import now
from rq.worker import BaseWorker, WorkerStatus

from ellipsolve.worker.attempt import Workplace, run_attempt
from ellipsolve.worker.child import ChildSlot
from ellipsolve.worker.store import Store
from ellipsolve.worker.store.connection import TIMEOUT_SECONDS

log = logging.getLogger(__name__)

_HEARTBEAT_SECONDS = 2
_PRESENCE_SECONDS = 8
_DEQUEUE_SECONDS = 1
_RETRY_SECONDS = 0.25
# Even if Redis hangs, the process is gone this long after SIGTERM.
_EXIT_SECONDS = 8


class SolverWorker(BaseWorker):
    def __init__(self, store: Store, solver: ChildSlot, memory_mb: int) -> None:
        super().__init__(
            [store.database.queue],
            connection=store.database.redis,
            serializer=JSONSerializer,
            maintenance_interval=1,
            # That would need Redis now; a worker must be able to start before it.
            prepare_for_work=False,
        )
        self.hostname, self.pid, self.birth_date = socket.gethostname(), os.getpid(), now()
        self._workplace = Workplace(
            store.attempts, solver, memory_mb, self.heartbeat, lambda: self._stop_requested
        )
        self._last_beat = -math.inf
        self._store_is_away = False

    @property
    def connection_timeout(self) -> int:
        return TIMEOUT_SECONDS

    @property
    def was_asked_to_stop(self) -> bool:
        return self._stop_requested

    def bootstrap(self, *args: Any, **kwargs: Any) -> None:
        """RQ's would start a thread to listen for commands, and this process forks."""

    def check_for_suspension(self, burst: bool) -> None:
        """Not offered: stop a worker instead, which hands its job back."""

    def set_state(self, state: str, pipeline: Any = None) -> None:
        """Published by the next heartbeat, since every write waits for the disk."""
        self._state = state

    def heartbeat(self, timeout: int | None = None, pipeline: Any = None) -> None:
        """Registers afresh each time, so a worker reappears after any outage."""
        if time.monotonic() - self._last_beat < _HEARTBEAT_SECONDS:
            return
        self.last_heartbeat = now()
        with suppress(RedisError), self.connection.pipeline() as writes:
            writes.hset(self.key, mapping={**self.serialize(), "state": self._state})
            writes.expire(self.key, _PRESENCE_SECONDS)
            worker_registration.register(self, writes)
            writes.execute()
            self._last_beat = time.monotonic()

    def run_maintenance_tasks(self) -> None:
        self.last_cleaned_at = now()  # type: ignore[assignment]
        with suppress(RedisError):
            self._workplace.store.recover()
            worker_registration.clean_worker_registry(self.queues[0])

    def dequeue_job_and_maintain_ttl(
        self, timeout: int | None, max_idle_time: int | None = None
    ) -> tuple[Job, Queue] | None:
        self.set_state(WorkerStatus.IDLE)
        while not self._stop_requested:
            self._workplace.solver.ready()
            self.heartbeat()
            if self.should_run_maintenance_tasks:
                self.run_maintenance_tasks()
            if dequeued := self._dequeue():
                return dequeued
        return None

    def _dequeue(self) -> tuple[Job, Queue] | None:
        dequeued = None
        try:
            with suppress(DequeueTimeout):
                dequeued = Queue.dequeue_any(
                    self.queues, _DEQUEUE_SECONDS, self.connection, serializer=self.serializer
                )
        except RedisError as error:
            if not self._store_is_away:
                log.warning("waiting for the store", extra={"cause": str(error)})
            self._store_is_away = True
            time.sleep(_RETRY_SECONDS)
        else:
            if self._store_is_away:
                log.info("the store is back")
            self._store_is_away = False
        return dequeued

    def execute_job(self, job: Job, queue: Queue) -> None:
        if self._stop_requested:
            # Unclaimed, it is swept back onto the queue without costing the job an attempt.
            return
        self.set_state(WorkerStatus.BUSY)
        run_attempt(self._workplace, job.id)

    def request_stop(self, signum: int, frame: FrameType | None) -> None:
        """Only sets a flag: the exception that RQ raises here can be swallowed by redis-py."""
        if not self._stop_requested:
            signal.alarm(_EXIT_SECONDS)
        self._stop_requested = True

    def teardown(self) -> None:
        self._workplace.solver.kill()
        with suppress(RedisError):
            self.register_death()  # type: ignore[no-untyped-call]
