"""The sets of linear programs. Each gives its part of the two benchmark pages."""

import gzip
import math
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks import own, peers
from benchmarks.models import dense_problem
from benchmarks.pages import OURS, Times
from benchmarks.planning import PLANS, write_plan
from benchmarks.plot import plot_times
from benchmarks.published import matches_published, published
from benchmarks.races import STAGES, Race, details, findings, race, times_of
from benchmarks.tables import Timing, markdown
from ellipsolve import read, write

_SOPLEX = {"SoPlex": peers.soplex_exact} if peers.is_installed("soplex") else {}
_EXACT_PEERS = _SOPLEX | {"QSopt_ex": peers.qsopt_ex, "GLPK": peers.glpk_exact}
_DENSE_RUNS = 15
_RANGED = ("bandm", "scfxm3", "stocfor2", "ship12l", "25fv47", "pilot4", "ken-11", "pds-06")


@dataclass(frozen=True)
class Setting:
    data: Path
    scratch: Path
    plot: Path
    limit: float


class Section(NamedTuple):
    text: str
    details: str = ""
    # The summary's rows, by their titles.
    summary: tuple[tuple[str, Times], ...] = ()


def _section(title: str, races: list[Race]) -> Section:
    return Section(findings(races), details(races), ((title, times_of(races)),))


def _rewritten(source: Path, setting: Setting) -> Path:
    """QSopt_ex cannot read every original."""
    write(read(source), path := setting.scratch / "model.mps")
    return path


def _is_near(expected: float | None, run: own.Run, highs_objective: float | None) -> bool:
    """With no value to compare, the checked proof has to do."""
    optimum = highs_objective if expected is None else expected
    agrees = optimum is None or math.isclose(run.objective or 0, optimum, rel_tol=1e-6)
    return run.verdict == "optimal" and agrees


def netlib(setting: Setting) -> Section:
    def matches(name: str, row: dict[str, str], run: own.Run, _: float | None) -> bool:
        return run.objective is not None and matches_published(name, run.objective, row)

    folder, races = setting.data / "netlib", []
    for name, row in published(folder).items():
        path = _rewritten(folder / f"{name}.mps.gz", setting)
        races.append(race(name, path, setting.limit, partial(matches, name, row), _EXACT_PEERS))
    plot_times(times_of(races), setting.plot)
    return _section("Netlib", races)


def large(setting: Setting) -> Section:
    folder, path, races = setting.data / "large", setting.scratch / "model.mps", []
    for file, row in published(folder).items():
        path.write_bytes(gzip.decompress((folder / file).read_bytes()))
        is_right = partial(_is_near, float(row["optimum"]))
        races.append(race(file.removesuffix(".mps.gz"), path, setting.limit, is_right, _SOPLEX))
    return _section("large", races)


def planning(setting: Setting) -> Section:
    paths = ((name, write_plan(name, setting.scratch / "model.mps")) for name in PLANS)
    races = [race(*pair, setting.limit, partial(_is_near, None), _SOPLEX) for pair in paths]
    return _section("planning", races)


def infeasible(setting: Setting) -> Section:
    races = [
        race(
            source.name.removesuffix(".mps.gz"),
            _rewritten(source, setting),
            setting.limit,
            lambda run, _: run.verdict == "infeasible",
            _SOPLEX | {"QSopt_ex": peers.qsopt_ex},
        )
        for source in sorted((setting.data / "netlib-infeasible").glob("*.mps.gz"))
    ]
    return _section("infeasible", races)


def dense(setting: Setting) -> Section:
    races = []
    for m, n in ((300, 100), (900, 300), (10_000, 30)):
        write(dense_problem(m, n), path := setting.scratch / "model.mps")
        racing = partial(race, f"{m:,}×{n}", path, setting.limit, partial(_is_near, None))
        runs = [racing(_EXACT_PEERS), *(racing({}) for _ in range(_DENSE_RUNS - 1))]
        medians = {s: _median([run.times[s] for run in runs]) for s in (OURS, "HiGHS")}
        races.append(runs[0]._replace(times=runs[0].times | medians))
    return Section("", details(races), tuple((f"dense {r.name}", times_of([r])) for r in races))


def _median(timings: list[Timing]) -> Timing:
    return sorted(timings)[len(timings) // 2]


def growth(setting: Setting) -> Section:
    rows = []
    for name in PLANS:
        for scale in (1, 10):
            run = own.run(write_plan(name, setting.scratch / "model.mps", scale), setting.limit)
            seconds = [run.reading, *map(run.stage, STAGES), run.seconds]
            memory = " / ".join(f"{mb:,.0f}" for mb in (*run.megabytes_by_then, run.peak_megabytes))
            size = f"{run.size['nonzeros']:,}"
            rows.append([name, size, run.verdict, *(f"{s:.2f}" for s in seconds), memory])
    heads = ["problem", "non-zeros", "outcome", "read", *STAGES, "total", "peak MB"]
    return Section(f"{markdown(heads, rows)}\nThe limit was {setting.limit:g} s.\n")


def ranges(setting: Setting) -> Section:
    rows = []
    for name in _RANGED:
        path = next(setting.data.glob(f"*/{name}.mps.gz"))
        plain, ranged = (own.run(path, setting.limit, explain=on).seconds for on in (False, True))
        rows.append([name, f"{plain:.2f}", f"{ranged:.2f}", f"{ranged / plain:.1f}"])
    return Section(markdown(["problem", "solve, s", "with `ranges`, s", "ratio"], rows))
