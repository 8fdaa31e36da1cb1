"""The log of a solve as text, for `tee` and `logfile`."""

from collections.abc import Sequence
from typing import TextIO

from ellipsolve.progress import LogEntry

_COLUMNS = {
    "iteration": ",",
    "nodes": ",",
    "log10_volume": ".1f",
    "objective": ".9g",
    "bound": ".9g",
    "seconds": ".2f",
}
_WIDTH = 16
_SECONDS_BETWEEN_LINES = 1


class Log:
    """An observer that writes the first entry, the last, and one a second in between."""

    def __init__(self, streams: Sequence[TextIO]) -> None:
        self.streams, self.text = streams, ""
        self._due: float | None = None
        self._held: LogEntry | None = None

    def record(self, entry: LogEntry) -> None:
        self._held = entry
        if self._due is None:
            self._write("".join(name.rjust(_WIDTH) for name in _COLUMNS))
        if self._due is None or entry["seconds"] >= self._due:
            self._due = entry["seconds"] + _SECONDS_BETWEEN_LINES
            self._write_held()

    def should_stop(self) -> bool:
        return False

    def say(self, line: str) -> None:
        self._write_held()
        self._write(line)

    def _write_held(self) -> None:
        entry, self._held = self._held, None
        if entry is not None:
            figures = ((entry.get(name), form) for name, form in _COLUMNS.items())
            cells = ("" if figure is None else format(figure, form) for figure, form in figures)
            self._write("".join(cell.rjust(_WIDTH) for cell in cells))

    def _write(self, line: str) -> None:
        self.text += f"{line}\n"
        for stream in self.streams:
            stream.write(f"{line}\n")
            stream.flush()
