"""ellipsolve and its peers on the same linear programs, and the tables that tell the outcome."""

import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from benchmarks import own, peers
from benchmarks.pages import OURS
from benchmarks.tables import Timing, markdown, mean_time, standing

STAGES = ("presolve", "ellipsoids", "basis", "exact", "check")
# These need hours for some sets. A miss counts as this, which favours them.
_SHORT_LIMITS = {"QSopt_ex": 10.0, "GLPK": 10.0}
# Below this, fixed costs decide a ratio.
_LONG_SECONDS = 0.5
Peer = Callable[[Path, float], Timing]


class Race(NamedTuple):
    name: str
    run: own.Run
    is_right: bool
    # ellipsolve's first.
    times: dict[str, Timing]

    @property
    def log_error(self) -> float | None:
        """Relative, of the last objective in the log."""
        if self.run.logged is None or self.run.objective is None:
            return None
        return abs(self.run.logged - float(self.run.objective)) / (
            abs(float(self.run.objective)) or 1
        )


def race(
    name: str,
    path: Path,
    limit: float,
    is_right: Callable[[own.Run, float | None], bool],
    exact_peers: Mapping[str, Peer],
) -> Race:
    """`is_right` is given our run and HiGHS's objective."""
    run, (highs, objective) = own.run(path, limit), peers.highs(path, limit)
    right = is_right(run, objective)
    if not right and run.verdict in ("optimal", "infeasible", "unbounded"):
        raise SystemExit(
            f"{name}: {run.verdict}, {float(run.objective or 0)}, is not the expected answer"
        )
    times = {OURS: Timing(run.seconds if right else limit, right), "HiGHS": highs}
    for peer, timed in exact_peers.items():
        times[peer] = timed(path, _SHORT_LIMITS.get(peer, limit))
    print(name, *times.values(), file=sys.stderr, flush=True)
    return Race(name, run, right, times)


def times_of(races: list[Race]) -> dict[str, list[Timing]]:
    return {solver: [race.times[solver] for race in races] for solver in races[0].times}


def findings(races: list[Race]) -> str:
    """What the summary's row leaves out, as a list."""
    lines = [standing(peer, times) for peer, times in times_of(races).items() if peer != OURS]
    both = [race for race in races if race.times["HiGHS"].solved]
    if 0 < len(both) < len(races):
        missed = ", ".join(f"`{race.name}`" for race in races if not race.times["HiGHS"].solved)
        lines.append(f"Without {missed}, which HiGHS misses, the ratio to it is {_lag(both):.2f}.")
    if long := [race for race in both if race.run.seconds > _LONG_SECONDS]:
        worst = max(long, key=lambda race: _lag([race]))
        lines.append(
            f"Of those that take us over {_LONG_SECONDS} s, `{worst.name}` compares worst, at "
            f"{_lag([worst]):.1f} times HiGHS's time."
        )
    slowest = max(races, key=lambda race: race.run.seconds)
    lines.append(
        f"Our slowest is `{slowest.name}`, at {slowest.run.seconds:.1f} s, and the largest process "
        f"took {max(race.run.peak_megabytes for race in races):,.0f} MB."
    )
    if any(race.run.objective is not None for race in races):
        near = sum(race.log_error is not None and race.log_error <= 1e-6 for race in races)
        lines.append(
            f"The log was within 10⁻⁶ of the optimum before the finish on {near} of {len(races)}."
        )
    return "".join(f"- {line}\n" for line in lines)


def _lag(races: list[Race]) -> float:
    times = times_of(races)
    return mean_time(times[OURS]) / mean_time(times["HiGHS"])


def details(races: list[Race]) -> str:
    rows = [
        [
            race.name,
            "{rows}×{variables}".format_map(race.run.size),
            "–" if race.log_error is None else f"{race.log_error:.0e}",
            *(race.run.stats[count] for count in ("iterations", "pivots", "repair_pivots")),
            *(f"{seconds:.2f}" for seconds in (race.run.reading, *map(race.run.stage, STAGES))),
            *race.times.values(),
        ]
        for race in races
    ]
    heads = ["problem", "size", "log's error", "steps", "pivots", "repairs", "read", *STAGES]
    return markdown([*heads, *races[0].times], rows)
