"""Who gets a reader next."""

import itertools
import threading
from collections import Counter, deque
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress

from ellipsolve.service.reading.reader import Reader
from ellipsolve.service.refusal import Refusal

_READERS_FOR_EACH_OWNER = 2
_TURN_SECONDS = 60


class Lane:
    """Owners take turns, and there is always a reader more than any one of them can hold."""

    def __init__(self, memory_mb: int) -> None:
        self._lock = threading.Lock()
        # Last in, first out, so that further processes start only when they are needed.
        self._idle = [Reader(memory_mb) for _ in range(_READERS_FOR_EACH_OWNER + 1)]
        self._lines: dict[str, deque[Future[Reader]]] = {}
        self._held: Counter[str] = Counter()
        self._last_turn: Counter[str] = Counter()
        self._turns = itertools.count(1)

    @contextmanager
    def turn(self, owner: str) -> Iterator[Reader]:
        reader = self._wait(owner)
        try:
            yield reader
        finally:
            with self._lock:
                self._held[owner] -= 1
                self._idle.append(reader)
                self._hand_out()

    def _wait(self, owner: str) -> Reader:
        ticket: Future[Reader] = Future()
        with self._lock:
            self._lines.setdefault(owner, deque()).append(ticket)
            self._hand_out()
        with suppress(TimeoutError):
            return ticket.result(_TURN_SECONDS)
        with self._lock:
            if ticket.done():
                return ticket.result()
            self._lines[owner].remove(ticket)
        message = "The server is busy reading other requests."
        raise Refusal.saying(503, message, "Try again shortly.", retry_after=2)

    def _hand_out(self) -> None:
        while self._idle:
            due = [
                (self._held[owner], self._last_turn[owner], owner)
                for owner, line in self._lines.items()
                if line and self._held[owner] < _READERS_FOR_EACH_OWNER
            ]
            if not due:
                return
            *_, owner = min(due)
            self._held[owner] += 1
            self._last_turn[owner] = next(self._turns)
            self._lines[owner].popleft().set_result(self._idle.pop())


class Readers:
    """Small submissions have a lane of their own, so that nothing slow holds them up."""

    def __init__(self, memory_mb: int) -> None:
        self.light = Lane(memory_mb)
        self.heavy = Lane(memory_mb)
