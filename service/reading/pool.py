"""The web process's side of its readers: it starts them, takes turns on them and bounds them."""

import os
import queue
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing import Pipe
from typing import Any

from ellipsolve.service.reading.tasks import Task
from ellipsolve.service.refusal import Refusal
from ellipsolve.worker.child import Channel, Child, ChildSlot, Message

# How many requests may stand in line for a reader. Each holds a thread.
_LIGHT_LINE = 256
_HEAVY_LINE = 64
MAX_IN_LINE = _LIGHT_LINE + _HEAVY_LINE
_TURN_SECONDS = 60
_WATCH_SECONDS = 0.05


class Reader:
    """One process, started on first use and replaced whenever it has to be killed."""

    def __init__(self, memory_mb: int) -> None:
        self._memory_mb = memory_mb
        self._slot = ChildSlot(_spawn, memory_mb)

    def start(self) -> None:
        self._slot.ready()

    def run(self, task: Task, arguments: dict[str, Any], body: bytes, seconds: float) -> Message:
        try:
            child = self._slot.ready()
            child.channel.send({"task": task, "arguments": arguments, "seconds": seconds}, body)
            self._watch(child, task, seconds)
            reply, body = child.channel.receive()
        except (EOFError, OSError):
            message = f"The process that was reading this request {self._slot.kill()}."
            raise Refusal.saying(503, message, "Send it again.", retry_after=1) from None
        self._slot.retire_if_unfit()
        if "refusal" in reply:
            raise Refusal(**reply["refusal"])
        if "answer" not in reply:
            raise RuntimeError("The reader raised an error, and has logged it.")
        return reply["answer"], body

    def _watch(self, child: Child, task: Task, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        while not child.channel.poll(_WATCH_SECONDS):
            if child.megabytes() > self._memory_mb:
                limit, setting = f"{self._memory_mb} MB of memory", "READ_MEMORY_MB"
            elif time.monotonic() > deadline:
                limit = f"{seconds:g} s"
                setting = "CHECK_TIME_LIMIT" if task == "check" else "READ_TIME_LIMIT"
            else:
                continue
            self._slot.kill()
            doing = {"check": "Checking", "export": "Writing"}.get(task, "Reading")
            fix = (
                "Make it smaller, use the `ellipsolve` command on your own machine, "
                f"or have the operator raise ELLIPSOLVE_{setting}."
            )
            raise Refusal.saying(413, f"{doing} this takes more than {limit}.", fix, pointer="")


class Lane:
    def __init__(self, readers: int, max_requests: int, memory_mb: int) -> None:
        self._places = threading.Semaphore(max_requests)
        # Last in, first out, so that further processes start only when they are needed.
        self._idle: queue.LifoQueue[Reader] = queue.LifoQueue()
        for _ in range(readers):
            self._idle.put(Reader(memory_mb))

    @contextmanager
    def turn(self) -> Iterator[Reader]:
        reader = None
        if self._places.acquire(blocking=False):
            with suppress(queue.Empty):
                reader = self._idle.get(timeout=_TURN_SECONDS)
            self._places.release()
        if reader is None:
            message = "The server is busy reading other requests."
            raise Refusal.saying(503, message, "Try again shortly.", retry_after=2)
        try:
            yield reader
        finally:
            self._idle.put(reader)


class Readers:
    """Small submissions have a lane of their own, so that nothing slow holds them up."""

    def __init__(self, memory_mb: int) -> None:
        self.light = Lane(2, _LIGHT_LINE, memory_mb)
        self.heavy = Lane(2, _HEAVY_LINE, memory_mb)


def _spawn() -> Child:
    ours, theirs = Pipe()
    with theirs:
        # Not a fork, since this process has threads. -P keeps the current folder off the path.
        pid = os.posix_spawn(
            sys.executable,
            [sys.executable, "-P", "-m", "ellipsolve.service.reading"],
            os.environ,
            file_actions=[(os.POSIX_SPAWN_DUP2, theirs.fileno(), 0)],
        )
    child = Child(pid, Channel(ours))
    try:
        child.channel.receive()
    except (EOFError, OSError):
        child.kill()
        raise
    return child
