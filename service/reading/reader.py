"""The web process's side of a reader: it starts it, gives it tasks and bounds them."""

import os
import sys
import time
from multiprocessing import Pipe
from typing import Any

from ellipsolve.service.reading.tasks import Task
from ellipsolve.service.refusal import Refusal
from ellipsolve.worker.child import Channel, Child, ChildSlot, Message
from ellipsolve.worker.logs import request_id

_WATCH_SECONDS = 0.05


class Reader:
    """One process, started on first use and replaced whenever it has to be killed."""

    def __init__(self, memory_mb: int) -> None:
        self._memory_mb = memory_mb
        self._slot = ChildSlot(_spawn, memory_mb)

    def start(self) -> None:
        self._slot.ready()

    def run(self, task: Task, arguments: dict[str, Any], body: bytes, seconds: float) -> Message:
        header = {"task": task, "arguments": arguments, "seconds": seconds}
        try:
            child = self._slot.ready()
            child.channel.send(header | {"request_id": request_id.get()}, body)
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
