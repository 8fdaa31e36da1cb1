"""What the signals that stop a worker, or a whole service, ask for."""

import math
import signal
import time
from types import FrameType

DRAIN = signal.SIGUSR1


class StopRequest:
    """No new job starts once it is made. Running ones have until it is due.

    SIGUSR1 gives them as long as they take, and SIGTERM `drain_seconds`. Any other signal, or a
    second SIGTERM, gives them no time.
    """

    def __init__(self, drain_seconds: float, exit_seconds: float | None = None) -> None:
        """If it is given `exit_seconds`, the process is gone that long after, whatever hangs."""
        self.is_requested = False
        self._drain_seconds = drain_seconds
        self._exit_seconds = exit_seconds
        self._due = math.inf

    def note(self, signum: int, frame: FrameType | None) -> None:
        self.is_requested = True
        if signum == DRAIN or self.is_due():
            return
        seconds = self._drain_seconds if signum == signal.SIGTERM and self._due == math.inf else 0
        self._due = time.monotonic() + seconds
        if self._exit_seconds is not None:
            signal.setitimer(signal.ITIMER_REAL, seconds + self._exit_seconds)

    def is_due(self) -> bool:
        return time.monotonic() >= self._due
