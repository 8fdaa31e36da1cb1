"""ellipsolve and its peers on the same linear programs, and the tables that tell the outcome."""

import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from benchmarks import own, peers
from benchmarks.peers import Timing
from benchmarks.tables import markdown, shifted_mean

STAGES = ("presolve", "ellipsoids", "basis", "exact", "check")
# The exact peers need hours for some sets. A miss counts as this, which favours them.
EXACT_PEERS_LIMIT = 10.0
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
    times = {"ellipsolve": Timing(run.seconds if right else limit, right), "HiGHS": highs}
    times |= {peer: timed(path, EXACT_PEERS_LIMIT) for peer, timed in exact_peers.items()}
    print(name, *times.values(), file=sys.stderr, flush=True)
    return Race(name, run, right, times)


def summary(races: list[Race]) -> str:
    times = {solver: [race.times[solver] for race in races] for solver in races[0].times}
    means = {solver: shifted_mean(t.seconds for t in each) for solver, each in times.items()}
    rows = [
        [
            solver,
            sum(timing.solved for timing in times[solver]),
            f"{mean:.3f}",
            f"{means['ellipsolve'] / mean:.2f}",
        ]
        for solver, mean in means.items()
    ]
    slowest = max(races, key=lambda race: race.run.seconds)
    notes = (
        f"Our slowest is `{slowest.name}`, at {slowest.run.seconds:.1f} s, and the largest process "
        f"took {max(race.run.peak_megabytes for race in races):,.0f} MB."
    )
    if any(race.run.objective is not None for race in races):
        near = sum(race.log_error is not None and race.log_error <= 1e-6 for race in races)
        notes += (
            f"\nThe log was within 10⁻⁶ of the optimum before the finish on {near} of {len(races)}."
        )
    heads = ["solver", f"solved of {len(races)}", "mean, s", "ours ÷ theirs"]
    return f"{markdown(heads, rows)}\n{notes}\n"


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
