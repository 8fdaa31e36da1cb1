"""Long polls and streams. Each holds a thread, so only so many may wait at once."""

import logging
import socket
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from redis.exceptions import NoPermissionError

from ellipsolve.service.places import Places
from ellipsolve.worker.store import Store
from ellipsolve.worker.store.changes import listen

log = logging.getLogger(__name__)

# News of a change can be lost, and that of a closed connection never comes.
RECHECK_SECONDS = 0.5
# Without news, a waiter looks this soon, and then less and less often.
_FIRST_LOOK_SECONDS = 0.01
_ASK_AGAIN_SECONDS = 60


class _Watch(threading.Event):
    def __init__(self, final_only: bool) -> None:
        super().__init__()
        self.final_only = final_only


class WaitingRoom:
    """One subscription to the store serves everyone who waits in this process."""

    def __init__(self, store: Store, seats: int) -> None:
        self._store = store
        self.seats = Places(seats)
        self._lock = threading.Lock()
        self._watches: dict[str, set[_Watch]] = {}
        self._is_closing = False
        self._has_news = True

    def close(self) -> None:
        """Send everyone off, so that they do not hold up a shutdown."""
        self._is_closing = True

    def should_leave(self, client: socket.socket | None) -> bool:
        return self._is_closing or _has_hung_up(client)

    def relay_changes(self) -> None:
        """Runs until the connection to the store fails."""
        try:
            for change in listen(self._store.database):
                self._has_news = True
                with self._lock:
                    for watch in self._watches.get(change.job_id, ()):
                        if change.is_final or not watch.final_only:
                            watch.set()
        except NoPermissionError as error:
            if self._has_news:
                log.warning("no channel for news, so waiters poll", extra={"cause": str(error)})
            self._has_news = False
            time.sleep(_ASK_AGAIN_SECONDS)

    @contextmanager
    def watch(self, job_id: str, *, final_only: bool) -> Iterator[threading.Event]:
        """An event that is set when the job changes. Clear it before reading the job."""
        watch = _Watch(final_only)
        with self._lock:
            self._watches.setdefault(job_id, set()).add(watch)
        try:
            yield watch
        finally:
            with self._lock:
                self._watches[job_id].remove(watch)
                if not self._watches[job_id]:
                    del self._watches[job_id]

    def wait_for(
        self, owner: str, job_ids: Iterable[str], seconds: float, client: socket.socket | None
    ) -> bool:
        """Return once the jobs have ended or the time is up; at once, and False, with no seat."""
        if not self.seats.take(owner):
            return False
        try:
            deadline = time.monotonic() + seconds
            for job_id in job_ids:
                if not self._has_ended_by(job_id, deadline, client):
                    break
        finally:
            self.seats.give_back(owner)
        return True

    def _has_ended_by(self, job_id: str, deadline: float, client: socket.socket | None) -> bool:
        pause = RECHECK_SECONDS if self._has_news else _FIRST_LOOK_SECONDS
        with self.watch(job_id, final_only=True) as ended:
            while self._store.jobs.is_open(job_id):
                if ended.wait(min(deadline - time.monotonic(), pause)):
                    break
                pause = min(1.5 * pause, RECHECK_SECONDS)
                if time.monotonic() >= deadline or self.should_leave(client):
                    return False
        return True


def _has_hung_up(client: socket.socket | None) -> bool:
    if client is None:
        return False
    timeout = client.gettimeout()
    try:
        client.setblocking(False)
        return client.recv(1, socket.MSG_PEEK) == b""
    except BlockingIOError:
        return False
    except OSError:
        return True
    finally:
        client.settimeout(timeout)
