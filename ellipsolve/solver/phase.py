"""One run of shrinking ellipsoids, as the log tells it: in the user's variables and units."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from types import TracebackType
from typing import Any

from ellipsolve.progress import LogEntry
from ellipsolve.rational import to_float
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.program import Frame

_MOST_VARIABLES_WITH_CENTER = 10


@dataclass(slots=True)
class Snapshot:
    """An ellipsoid and the cut that made it, in the program's variables and objective."""

    log10_volume: float
    cut: str
    objective: Any = None
    bound: Any = None
    center: Sequence[Any] | None = None
    shape: Sequence[Sequence[Any]] | None = None


def log10_ball_volume(dimension: int) -> float:
    return (dimension / 2 * math.log(math.pi) - math.lgamma(dimension / 2 + 1)) / math.log(10)


class Phase:
    """Counts steps and logs those that are due, and on exit the last one.

    `describe` is told whether the centre and the shape are wanted.
    """

    def __init__(
        self, monitor: Monitor, frame: Frame, describe: Callable[[bool, bool], Snapshot]
    ) -> None:
        monitor.phases += 1
        self._monitor = monitor
        self._frame = frame
        self._describe = describe
        self._number = monitor.phases
        self._logged = monitor.iterations
        self._variables = len(frame.columns) + len(frame.fixed)
        self._offset = to_float(frame.offset)
        # Whether entries show the centre, and the shape.
        self.wanted = 0 < self._variables <= _MOST_VARIABLES_WITH_CENTER, self._variables == 2

    def advance(self, steps: int = 1) -> None:
        self._monitor.iterations += steps
        if steps and self._monitor.entry_is_due:
            self._log(ends_phase=False)

    def __enter__(self) -> "Phase":
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        if self._monitor.is_observed and self._logged < self._monitor.iterations:
            self._log(ends_phase=True)

    def _log(self, *, ends_phase: bool) -> None:
        snapshot = self._describe(*self.wanted)
        entry: LogEntry = {
            "phase": self._number,
            "goal": self._frame.goal,
            "iteration": self._monitor.iterations,
            "log10_volume": to_float(snapshot.log10_volume),
            "cut": snapshot.cut,
            "objective": self._users_objective(snapshot.objective),
            "bound": self._users_objective(snapshot.bound),
            "seconds": round(self._monitor.seconds, 6),
        }
        if snapshot.center is not None:
            self._add_geometry(entry, snapshot.center, snapshot.shape)
        self._logged = self._monitor.iterations
        self._monitor.record(entry, ends_phase=ends_phase)

    def _users_objective(self, value: Any) -> float | None:
        if value is None or not self._frame.sign or self._offset is None:
            return None
        return to_float(self._frame.sign * (value + self._offset))

    def _add_geometry(
        self, entry: LogEntry, center: Sequence[Any], shape: Sequence[Sequence[Any]] | None
    ) -> None:
        """A block of B is the ellipsoid's shadow on those variables. Overflow leaves a part out."""
        columns = [self._frame.columns.get(j) for j in range(self._variables)]
        point: list[Any] = [
            to_float(self._frame.fixed[j] if column is None else center[column])
            for j, column in enumerate(columns)
        ]
        if None not in point:
            entry["center"] = point
        if shape is not None:
            block: list[list[Any]] = [
                [0.0 if i is None or j is None else to_float(shape[i][j]) for j in columns]
                for i in columns
            ]
            if not any(None in row for row in block):
                entry["shape"] = block
