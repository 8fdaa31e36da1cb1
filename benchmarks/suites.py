"""The solver's benchmark sets. Each gives a section of Markdown."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks import own, peers
from benchmarks.models import dense_problem
from benchmarks.plot import plot_times
from benchmarks.published import matches_published, published
from benchmarks.tables import markdown
from ellipsolve import read, write

_SHIFT = 0.1
_STAGES = ("presolve", "ellipsoids", "basis", "exact", "check")
_PEERS = ("QSopt_ex", "GLPK", "HiGHS")
_CHECKOUT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Setting:
    data: Path
    scratch: Path
    plot: Path
    limit: float


class _Race(NamedTuple):
    name: str
    run: own.Run
    peers: tuple[peers.Timing, ...]
    highs_solving: float

    def cells(self) -> list[object]:
        run, stats = self.run, self.run.stats
        stages = [run.reading, *map(run.stage, _STAGES)]
        counts = [stats["iterations"], stats["pivots"], stats["repair_pivots"]]
        return [*counts, *(f"{s:.2f}" for s in stages), f"**{run.seconds:.3f}**", *self.peers]


_RACE_HEADS = ("steps", "pivots", "repairs", "read", *_STAGES, "total", *_PEERS)


def _race(name: str, path: Path, setting: Setting, runs: int = 1) -> _Race:
    """All solvers get one plain MPS file: QSopt_ex cannot read every original."""
    run = sorted((own.run(path, setting.limit) for _ in range(runs)), key=lambda r: r.seconds)
    highs, solving = peers.highs(path, setting.limit)
    timings = peers.qsopt_ex(path, setting.limit), peers.glpk_exact(path, setting.limit), highs
    race = _Race(name, run[runs // 2], timings, solving)
    print(name, race.run.verdict, *race.cells(), file=sys.stderr, flush=True)
    return race


def _plain(source: Path, setting: Setting) -> Path:
    write(read(source), path := setting.scratch / "model.mps")
    return path


def _shifted_mean(seconds: Sequence[float]) -> float:
    return geometric_mean(value + _SHIFT for value in seconds) - _SHIFT


def netlib(setting: Setting) -> str:
    folder = setting.data / "netlib"
    races, rows, own_times, near = [], [], [], 0
    for name, expected in published(folder).items():
        races.append(race := _race(name, _plain(folder / f"{name}.mps.gz", setting), setting))
        run, error, outcome = race.run, "–", race.run.verdict
        if run.verdict == "optimal" and run.objective is not None:
            outcome = "yes" if matches_published(name, run.objective, expected) else "WRONG"
            if run.logged is not None:
                relative = abs(run.logged / float(run.objective) - 1)
                error, near = f"{relative:.0e}", near + (relative <= 1e-6)
        own_times.append(
            peers.Timing(run.seconds if outcome == "yes" else setting.limit, outcome == "yes")
        )
        rows.append(
            [name, "{rows}×{variables}".format_map(run.size), outcome, error, *race.cells()]
        )
    times = {"ellipsolve": own_times}
    times |= {peer: [race.peers[k] for race in races] for k, peer in enumerate(_PEERS)}
    plot_times(times, setting.plot)
    means = {name: _shifted_mean([t.seconds for t in timings]) for name, timings in times.items()}
    summary = [
        [
            name,
            sum(t.solved for t in times[name]),
            f"{mean:.3f}",
            f"{means['ellipsolve'] / mean:.2f}",
        ]
        for name, mean in means.items()
    ]
    peak = max(race.run.peak_megabytes for race in races)
    return "\n".join(
        [
            markdown(["solver", f"solved of {len(races)}", "mean, s", "ours ÷ theirs"], summary),
            f"The log was within 10⁻⁶ of the optimum before the finish on {near} of {len(races)}. "
            f"The largest process took {peak:.0f} MB.\n",
            markdown(["problem", "size", "matches", "log's error", *_RACE_HEADS], rows),
        ]
    )


def infeasible(setting: Setting) -> str:
    rows = []
    for path in sorted((setting.data / "netlib-infeasible").glob("*.mps.gz")):
        race = _race(path.name.removesuffix(".mps.gz"), _plain(path, setting), setting)
        run = race.run
        counts = [run.stats["iterations"], run.stats["pivots"]]
        rows.append([race.name, run.verdict, *counts, f"**{run.seconds:.3f}**", *race.peers[::2]])
    return markdown(["problem", "verdict", "steps", "pivots", "total", *_PEERS[::2]], rows)


def dense(setting: Setting) -> str:
    stages, leads = [], []
    for m, n in ((300, 100), (900, 300), (10_000, 30)):
        write(dense_problem(m, n), path := setting.scratch / "dense.mps")
        race = _race(f"{m:,}×{n}", path, setting, runs=5)
        run, faster = race.run, min(race.peers[:2])
        stages.append([race.name, run.verdict, *race.cells()])
        solving = run.seconds - run.reading
        ratios = (faster.seconds - peers.glpk_reading(path)) / solving, faster.seconds / run.seconds
        lead = [f"{'' if faster.solved else '> '}{ratio:.1f}×" for ratio in ratios]
        leads.append([race.name, *lead, f"{solving:.3f}", f"{race.highs_solving:.3f}"])
    heads = ["lead on the faster exact peer", "the same, with reading", "solve, s", "HiGHS's, s"]
    tables = (
        markdown(["problem", *heads], leads),
        markdown(["problem", "verdict", *_RACE_HEADS], stages),
    )
    return "\n".join(tables)


def _decimal(value: Fraction | None) -> str:
    return "–" if value is None else f"{float(value):.9g}"


def integer(setting: Setting) -> str:
    rows = []
    for name, expected in published(setting.data / "integer").items():
        path = setting.data / "integer" / name
        run = own.run(path, setting.limit)
        nodes = run.stats["nodes"]
        rows.append(
            [
                path.stem,
                run.verdict,
                _decimal(run.objective),
                _decimal(run.bound),
                expected["optimum"],
                f"{nodes:,}",
                f"{1000 * run.stage('branching') / nodes:.2f}",
                f"{1000 * run.stage('ellipsoids'):.0f}",
                f"{run.result_bytes / 1000:,.0f}",
                f"{run.stage('check'):.2f}",
                f"**{run.seconds:.2f}**",
                peers.highs(path, setting.limit)[0],
            ]
        )
        print(*rows[-1], file=sys.stderr, flush=True)
    values = ["problem", "verdict", "objective", "bound", "published"]
    costs = ["nodes", "node, ms", "root's cuts, ms", "result, kB", "check", "total", "HiGHS"]
    return markdown(values + costs, rows)


def quadratic(setting: Setting) -> str:
    folder = setting.data / "quadratic"
    cases = [(folder / name, row["optimum"]) for name, row in published(folder).items()]
    rows = []
    for path, expected in [*cases, (_CHECKOUT / "examples" / "portfolio.lp", "–")]:
        run, plain = own.run(path, setting.limit), _plain(path, setting)
        highs, _ = peers.highs(plain, setting.limit)
        counts = [run.size["variables"], f"{run.stats['iterations']:,}", run.stats["pivots"]]
        values = [run.verdict, _decimal(run.objective), expected]
        rows.append([path.stem, *values, *counts, f"**{run.seconds:.3f}**", highs])
    heads = ["problem", "verdict", "objective", "published", "variables", "steps", "pivots"]
    return markdown([*heads, "total", "HiGHS"], rows)
