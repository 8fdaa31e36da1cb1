"""A child process that does risky work, and can be watched and killed without harm.

Messages are a JSON header and a body of bytes. Nothing is pickled.
"""

import ctypes
import json
import os
import signal
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, pairwise
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import psutil

MEGABYTE = 2**20
_GROWTH_MEGABYTES = 256
_PR_SET_PDEATHSIG = 1

Message = tuple[dict[str, Any], bytes]


def joined(parts: Sequence[bytes]) -> tuple[list[int], bytes]:
    """Several parts as one body, after their lengths for the header."""
    return list(map(len, parts)), b"".join(parts)


def parts_of(body: bytes, lengths: Iterable[int]) -> Iterator[bytes]:
    return (body[start:end] for start, end in pairwise(accumulate(lengths, initial=0)))


class Channel:
    """One end of the pipe. Raises `EOFError` or `OSError` once the other end is gone."""

    def __init__(self, connection: "Connection[Any, Any]") -> None:
        self._connection = connection

    def send(self, header: dict[str, Any], body: bytes = b"") -> None:
        self._connection.send_bytes(json.dumps(header).encode() + b"\n" + body)

    def receive(self) -> Message:
        header, _, body = self._connection.recv_bytes().partition(b"\n")
        return json.loads(header), body

    def poll(self, seconds: float) -> bool:
        return self._connection.poll(seconds)

    def close(self) -> None:
        self._connection.close()


class Child:
    def __init__(self, pid: int, channel: Channel) -> None:
        self.channel = channel
        self._process = psutil.Process(pid)

    def megabytes(self) -> float:
        """Resident memory."""
        try:
            return self._process.memory_info().rss / MEGABYTE
        except psutil.NoSuchProcess:
            return 0

    def is_idle(self) -> bool:
        """Between tasks a child says nothing, so anything to read is the end of the pipe."""
        return not self.channel.poll(0)

    def kill(self) -> str:
        """End it, and say how it ended: it may have died already."""
        os.kill(self._process.pid, signal.SIGKILL)
        _, status = os.waitpid(self._process.pid, 0)
        self.channel.close()
        return describe_exit(os.waitstatus_to_exitcode(status))


class ChildSlot:
    """Keeps one child ready, so that a task does not pay for starting it."""

    def __init__(self, start: Callable[[], Child], memory_mb: int) -> None:
        self._start = start
        self._growth = min(_GROWTH_MEGABYTES, memory_mb / 4)
        self._child: Child | None = None
        self._fresh_megabytes = 0.0

    def ready(self) -> Child:
        self.retire_if_unfit()
        if self._child is None:
            self._child = self._start()
            self._fresh_megabytes = self._child.megabytes()
        return self._child

    def retire_if_unfit(self) -> None:
        """If it has died, or grown: what one task leaves behind would count against the next."""
        child = self._child
        if child is not None and (
            not child.is_idle() or child.megabytes() > self._fresh_megabytes + self._growth
        ):
            self.kill()

    def kill(self) -> str:
        """Says how the process ended."""
        child, self._child = self._child, None
        return "did not start" if child is None else child.kill()


def describe_exit(code: int) -> str:
    if code >= 0:
        return f"exited with status {code}"
    try:
        return f"was killed by {signal.Signals(-code).name}"
    except ValueError:
        return f"was killed by signal {-code}"


def die_with_parent(parent: int) -> None:
    """Have Linux kill this process when the thread that started it ends, however that ends."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
    if os.getppid() != parent:
        os._exit(1)


def give_way(niceness: int) -> None:
    """Let requests and the store have the processor first, and memory too if it runs out."""
    os.nice(niceness)
    with suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")
