"""The solving process: forked from a worker with warm kernels, it solves one job after another.

It never talks to Redis. All that it produces goes through its worker, so it can be killed at any
moment, and can write nothing once that worker is gone.
"""

import json
import logging
import os
import signal
import time
from multiprocessing import Pipe
from typing import Any

from ellipsolve.options import Options
from ellipsolve.problem import Problem
from ellipsolve.progress import LogEntry
from ellipsolve.result import Result
from ellipsolve.solver import solve_model
from ellipsolve.start import Start
from ellipsolve.worker.child import Channel, Child, die_with_parent, give_way, joined, parts_of
from ellipsolve.worker.logbook import Logbook
from ellipsolve.worker.logs import on_behalf_of
from ellipsolve.worker.starts import Starts
from ellipsolve.worker.stopping import DRAIN
from ellipsolve.worker.store.records import BaseCopy, StoredProblem
from ellipsolve.worker.stored_problem import unpack_problem

log = logging.getLogger(__name__)

_SEND_SECONDS = 0.05


def fork_solver(niceness: int) -> Child:
    ours, theirs = Pipe()
    parent = os.getpid()
    if pid := os.fork():
        theirs.close()
        return Child(pid, Channel(ours))
    try:
        ours.close()
        die_with_parent(parent)
        give_way(niceness)
        # Ctrl-C and service managers signal a whole group; the worker decides what follows.
        for signum in (signal.SIGINT, signal.SIGTERM, DRAIN):
            signal.signal(signum, signal.SIG_IGN)
        channel, starts = Channel(theirs), Starts()
        while True:
            task, body = channel.receive()
            with on_behalf_of(task["request_id"]):
                _answer(channel, starts, task, body)
    finally:
        os._exit(1)


class _Relay:
    """Passes on to the worker the log, several entries at a time, and each result."""

    def __init__(self, channel: Channel, logbook: Logbook, problem: Problem) -> None:
        self._problem = problem
        self._channel = channel
        self._logbook = logbook
        self._next_send = 0.0
        self._parent = os.getppid()
        self._is_orphan = False
        # For scenarios to start from. An explanation changes nothing about it.
        self.start: Start | None = None
        self.packed_start = b""

    def record(self, entry: LogEntry) -> None:
        self._logbook.add(entry)
        self.should_stop()

    def should_stop(self) -> bool:
        now = time.monotonic()
        if now >= self._next_send:
            if self._send():
                self._next_send = now + _SEND_SECONDS
            # For systems that cannot kill a process with its parent.
            self._is_orphan = os.getppid() != self._parent
        return self._is_orphan

    def so_far(self, result: Result) -> None:
        self.hand_over("so_far", result)

    def concluding(self) -> None:
        self._channel.send({"kind": "concluding"})

    def proved(self, result: Result) -> None:
        if result.verdict != "unknown":
            self._send()
            self.hand_over("proved", result)

    def hand_over(self, kind: str, result: Result) -> None:
        header = {"verdict": result.verdict, "warnings": self._problem.warnings_for(result)}
        text = json.dumps(result.to_json(), separators=(",", ":"), allow_nan=False)
        if kind != "so_far" and self.start is None and (start := Start.of(result)):
            self.start, self.packed_start = start, start.packed()
        lengths, body = joined([text.encode(), self.packed_start])
        self._channel.send({"kind": kind, "lengths": lengths, **header}, body)

    def close(self) -> None:
        self._logbook.close()
        self._send()

    def _send(self) -> bool:
        lines = self._logbook.take()
        if lines:
            self._channel.send({"kind": "log"}, b"\n".join(lines))
        return bool(lines)


def _answer(channel: Channel, starts: Starts, task: dict[str, Any], body: bytes) -> None:
    try:
        packed, changes, packed_start = parts_of(body, task["lengths"])
        base, options = BaseCopy(packed, packed_start), Options(**task["options"])
        starts.forget_unless(base)
        problem = unpack_problem(StoredProblem(packed, changes))
        start = starts.of(base, options.time_limit)
        relay = _Relay(channel, Logbook(task["attempt"], task["logged"]), problem)
        channel.send({"kind": "solving"})
        try:
            result = solve_model(problem.model, options, relay, start)
        finally:
            relay.close()
        channel.send({"kind": "solved"})
        relay.hand_over("result", result)
        if relay.start and not changes:
            starts.keep(BaseCopy(packed, relay.packed_start), relay.start)
    except MemoryError:
        channel.send({"kind": "out_of_memory"})
    except Exception as error:
        log.exception("the solver raised an error", extra={"job": task["job"]})
        channel.send({"kind": "error", "error": type(error).__name__})
