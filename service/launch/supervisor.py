"""Starts the parts of the service, restarts any that dies, and stops them in order."""

import logging
import os
import signal
import subprocess
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

from ellipsolve.worker.child import describe_exit, die_with_parent

log = logging.getLogger(__name__)

# A part that lasted this long was not failing to start, so it is restarted without delay.
_STABLE_SECONDS = 5
_LONGEST_DELAY_SECONDS = 3


class LaunchError(Exception):
    """The service cannot start. The message says why, and what to do."""


@dataclass
class Part:
    name: str
    command: Sequence[str]
    environment: Mapping[str, str] | None = None
    inherited_files: Sequence[int] = ()
    _process: subprocess.Popen[bytes] | None = field(default=None, init=False)
    _started_at: float = field(default=0, init=False)
    _restart_at: float = field(default=0, init=False)
    _delay: float = field(default=0, init=False)

    @property
    def is_running(self) -> bool:
        return self._process is not None and self._process.poll() is None

    def start(self) -> None:
        self._started_at = time.monotonic()
        self._process = subprocess.Popen(
            self.command,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            pass_fds=self.inherited_files,
            # Out of Ctrl-C's reach: the store has to outlast the workers that hand jobs back.
            process_group=0,
            preexec_fn=partial(die_with_parent, os.getpid()),
        )

    def keep_running(self) -> None:
        """Call it often. It starts the part too, the first time."""
        now = time.monotonic()
        if self._process is not None and (code := self._process.poll()) is not None:
            log.warning("part died", extra={"part": self.name, "cause": describe_exit(code)})
            _kill_group(self._process)
            was_stable = now - self._started_at > _STABLE_SECONDS
            self._delay = 0 if was_stable else min(2 * self._delay + 0.1, _LONGEST_DELAY_SECONDS)
            self._process, self._restart_at = None, now + self._delay
        if self._process is None and now >= self._restart_at:
            self.start()

    def signal(self, signum: int) -> None:
        if self._process is not None:
            self._process.send_signal(signum)

    def stop_by(self, deadline: float) -> None:
        if self._process is not None:
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(max(deadline - time.monotonic(), 0))
            _kill_group(self._process)


def _kill_group(leader: "subprocess.Popen[bytes]") -> None:
    """The part, if it still runs, and whatever it started."""
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(leader.pid, signal.SIGKILL)
    leader.wait()


def stop_parts(parts: Sequence[Part], seconds: float) -> None:
    deadline = time.monotonic() + seconds
    for part in parts:
        part.signal(signal.SIGTERM)
    for part in parts:
        part.stop_by(deadline)
