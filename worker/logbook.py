"""Numbers an attempt's log entries, and keeps a job's log in bounds however often it is retried."""

import json
import math
from typing import Any

from ellipsolve.progress import FULLY_LOGGED_ITERATIONS, MAX_LOG_ENTRIES, LogEntry

MAX_JOB_ENTRIES = 4999


class Logbook:
    """The solver thins one attempt to fit. This thins further when earlier ones took up room."""

    def __init__(self, attempt: int, logged: int) -> None:
        self._attempt = attempt
        self._seq = logged
        self._seen = 0
        self._skipped = 0
        self._last_skipped: LogEntry | None = None
        self._lines: list[bytes] = []

    def add(self, entry: LogEntry) -> None:
        self._seen += 1
        if self._last_skipped is not None and self._last_skipped["phase"] != entry["phase"]:
            self._keep(self._last_skipped, reserve=1)
        self._skipped += 1
        self._last_skipped = entry
        if self._skipped >= self._stride(entry):
            self._keep(entry, reserve=1)

    def close(self) -> None:
        """Keep the attempt's last entry."""
        if self._last_skipped is not None:
            self._keep(self._last_skipped, reserve=0)

    def take(self) -> list[bytes]:
        """The entries kept since the last call, as JSON."""
        lines, self._lines = self._lines, []
        return lines

    def _stride(self, entry: LogEntry) -> int:
        room = MAX_JOB_ENTRIES - self._seq
        to_come = MAX_LOG_ENTRIES - self._seen
        is_early = entry["iteration"] <= FULLY_LOGGED_ITERATIONS
        if to_come < room or (is_early and room > FULLY_LOGGED_ITERATIONS):
            return 1
        # Aim at half of the room, which leaves some for the ends of phases and the next attempt.
        return math.ceil(2 * to_come / max(room, 1))

    def _keep(self, entry: LogEntry, reserve: int) -> None:
        if self._seq + reserve >= MAX_JOB_ENTRIES:
            return
        self._seq += 1
        self._skipped, self._last_skipped = 0, None
        self._lines.append(_encode({"seq": self._seq, "attempt": self._attempt, **entry}))


_STRICT = json.JSONEncoder(separators=(",", ":"), allow_nan=False)


def _encode(entry: dict[str, Any]) -> bytes:
    try:
        return _STRICT.encode(entry).encode()
    except ValueError:
        # JSON has no NaN or infinity, and one in a log is no reason to lose a verdict.
        return _encode(json.loads(json.dumps(entry), parse_constant=lambda _: None))
