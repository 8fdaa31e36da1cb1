"""One clock, one log and one set of counts over all the solves that an oracle needs."""

from collections import Counter
from collections.abc import Callable
from typing import Any, Literal

from ellipsolve.options import Options
from ellipsolve.progress import LogEntry, Observer, Stopped, Thinning
from ellipsolve.result import Reason

# The later a way stands here, the more work it is. A solve reports the most that any part took.
_WAYS = ("start", "presolve", "pivots", "ellipsoids")


class Ended(Exception):
    """The verdict is `unknown`."""

    def __init__(self, reason: Reason, *warnings: str) -> None:
        super().__init__(reason)
        self.reason, self.warnings = reason, list(warnings)


class Journal:
    """It is the observer of each part, and passes on only the log: the points that a part finds
    are not yet accepted."""

    def __init__(
        self, options: Options, observer: Observer | None, clock: Callable[[], float]
    ) -> None:
        self.rounds = 0
        self._options, self._observer, self._clock = options, observer, clock
        self._started = clock()
        self._thinning = Thinning()
        self._separation: Literal["centers", "rounds"] = "rounds"
        self._stats: dict[str, Any] = dict.fromkeys(("iterations", "pivots", "repair_pivots"), 0)
        self._stats |= {"precision_bits": 0, "separation": "rounds"}
        self._stage_seconds = Counter[str]()
        # Where the log stood when the current part began, and its latest phase.
        self._seconds_before, self._phases_before, self._phases = 0.0, 0, 0

    @property
    def seconds(self) -> float:
        return self._clock() - self._started

    @property
    def as_observer(self) -> Observer | None:
        return None if self._observer is None else self

    def poll(self) -> None:
        """Raise if the solve has to end."""
        if self.should_stop():
            raise Stopped
        if self.should_finish():
            raise Ended("interrupted")
        if self.seconds >= (self._options.time_limit or float("inf")):
            raise Ended("time_limit")

    def begin(self, separation: Literal["centers", "rounds"], **changes: Any) -> Options:
        """The options of the next part, with what is left of the limits."""
        self._seconds_before, self._phases_before = self.seconds, self._phases
        self.poll()
        options, self._separation = self._options, separation
        if options.time_limit is not None:
            changes["time_limit"] = options.time_limit - self._seconds_before
        if options.iteration_limit is not None:
            changes["iteration_limit"] = options.iteration_limit - self._stats["iterations"]
            if changes["iteration_limit"] <= 0:
                raise Ended("iteration_limit")
        if separation == "centers":
            self._stats["separation"] = separation
        return options.model_copy(update=changes)

    def count(self, stats: dict[str, Any]) -> None:
        """Add those of a part that has ended."""
        for name, value in stats.items():
            before = self._stats.get(name)
            if name == "stage_seconds":
                self._stage_seconds.update(value)
            elif before is None or name == "cuts_in_proof":
                self._stats[name] = value
            elif name == "precision_bits":
                self._stats[name] = max(before, value)
            elif name == "solved_by":
                self._stats[name] = max(before, value, key=_WAYS.index)
            else:
                self._stats[name] = before + value if type(value) is int else value

    def stats(self, oracle_seconds: float) -> dict[str, Any]:
        stages = {**self._stage_seconds, "oracle": oracle_seconds}
        return self._stats | {
            "precision_bits": self._stats["precision_bits"] or self._options.precision_bits or 53,
            "seconds": round(self.seconds, 6),
            "stage_seconds": {name: round(seconds, 6) for name, seconds in stages.items()},
            "rounds": self.rounds,
            "oracle_seconds": round(oracle_seconds, 6),
        }

    def record(self, entry: LogEntry) -> None:
        entry = entry.copy()
        entry["phase"] += self._phases_before
        entry["iteration"] += self._stats["iterations"]
        entry["seconds"] = round(entry["seconds"] + self._seconds_before, 6)
        self._phases = entry["phase"]
        if self._thinning.is_due(entry["iteration"]):
            self._pass_on(entry, ends_phase=False)

    def record_round(self, cuts: list[str], objective: float | None, bound: float | None) -> None:
        """What the oracle said to a round's answer."""
        self._phases += 1
        entry: LogEntry = {
            "phase": self._phases,
            "goal": "rows on demand",
            "iteration": self._stats["iterations"],
            "log10_volume": None,
            "cut": cuts[0] if cuts else None,
            "objective": objective,
            "bound": bound,
            "seconds": round(self.seconds, 6),
            "rows_added": len(cuts),
        }
        self._pass_on(entry, ends_phase=True)

    def _pass_on(self, entry: LogEntry, *, ends_phase: bool) -> None:
        if self._observer is not None and self._thinning.takes(entry, ends_phase=ends_phase):
            entry["separation"], entry["round"] = self._separation, self.rounds
            if "seq" in entry:
                entry["seq"] = self._thinning.entries  # type: ignore[typeddict-unknown-key]
            self._observer.record(entry)

    def should_stop(self) -> bool:
        return self._observer is not None and self._observer.should_stop()

    def should_finish(self) -> bool:
        return bool(getattr(self._observer, "should_finish", bool)())
