"""Quadratic programs beside Clarabel. Rewrites their figures in the docs.

python -m benchmarks.quadratic DATA_FOLDER [TABLE ...]
"""

import gzip
import math
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import click
import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks import own
from benchmarks.clarabel import clarabel_on
from benchmarks.pages import DOCS, OURS, PROBLEMS, write_section, write_summary
from benchmarks.practice.data import market
from benchmarks.published import published
from benchmarks.tables import Timing, markdown, mean_time, standing
from ellipsolve import Problem, solve, write
from ellipsolve.solver import warm_up

_STAGES = ("convexity", "ellipsoids", "basis", "exact", "check")
_PAGE = DOCS / "quadratic.md"
_NOT_CONVEX = {"VALUES"}


def public_set(data: Path, scratch: Path, limit: float) -> str:
    """Both solvers read the same uncompressed file. Also writes the summary and the long table."""
    folder, path = data / "quadratic", scratch / "model.mps"
    rows, ours, theirs, wrong = [], [], [], 0
    for file, expected in published(folder).items():
        if (name := file.split(".")[0]) in _NOT_CONVEX:
            continue
        content = (folder / file).read_bytes()
        path.write_bytes(gzip.decompress(content) if file.endswith(".gz") else content)
        run, peer = own.run(path, limit), clarabel_on(path, limit)
        proved = run.verdict == "optimal"
        optimum = float(expected["optimum"])
        wrong += proved and not math.isclose(
            run.objective or 0, optimum, rel_tol=1e-6, abs_tol=1e-6
        )
        ours.append(Timing(run.seconds if proved else limit, proved))
        theirs.append(peer)
        total = f"**{run.seconds:.3f}**" if proved else run.verdict
        counts = [
            run.size["variables"],
            run.size["rows"],
            run.stats["iterations"],
            run.stats["pivots"],
        ]
        rows.append([name, *counts, *_stages(run), total, peer if peer.solved else "failed"])
        click.echo(" ".join(map(str, rows[-1])), err=True)
    heads = ["problem", "variables", "rows", "steps", "pivots", "read", *_STAGES, "total"]
    write_section(PROBLEMS, "quadratic", markdown([*heads, "Clarabel"], rows))
    write_summary("quadratic", {OURS: ours, "Clarabel": theirs})
    ratio = mean_time(ours, shift=1.0) / mean_time(theirs, shift=1.0)
    return (
        f"- Each solve has {limit:g} s.\n"
        f"- {standing('Clarabel', theirs)}\n"
        f"- With the means shifted by 1 s, ours is {ratio:.1f} times Clarabel's.\n"
        f"- {wrong} of our optima differ from the published ones by over 10⁻⁶.\n"
    )


def portfolios(data: Path, scratch: Path, limit: float) -> str:
    """With short sales every asset is held, so the answer is as long as it can be."""
    rows, path = [], scratch / "model.mps"
    for assets in (50, 100, 200, 350, 500):
        for least in (0, -1):
            write(_portfolio(assets, least), path)
            run, peer = own.run(path, limit, sized=True), clarabel_on(path, limit)
            total = f"**{run.seconds:.2f}**" if run.verdict == "optimal" else run.verdict
            size = f"{run.result_bytes / 1e6:.2f}"
            rows.append([assets, "yes" if least else "no", size, *_stages(run), total, peer])
            click.echo(" ".join(map(str, rows[-1])), err=True)
    heads = ["assets", "short sales", "result, MB", "read", *_STAGES, "total", "Clarabel"]
    return markdown(heads, rows)


def methods(data: Path, scratch: Path, limit: float) -> str:
    """Milliseconds for a whole solve: medians over five portfolios."""
    sizes = (2, 4, 6, 8, 10, 12, 16, 24, 32)
    rows = []
    for method in ("deep-cut", "multi-cut"):
        times = [
            [_milliseconds(_portfolio(n, 0, seed), method) for seed in range(5)] for n in sizes
        ]
        rows.append([f"`{method}`", *(f"{median(each):.1f}" for each in times)])
    return markdown(["variables", *map(str, sizes)], rows)


def _portfolio(assets: int, least: int, seed: int = 0) -> Problem:
    mean, covariance = market(np.random.default_rng(seed), assets, 3 * assets)
    budget = np.ones((1, assets))
    return Problem(Q=10 * covariance, c=-mean, A=budget, relations="=", b=[1], bounds=[least, None])


def _milliseconds(problem: Problem, method: str) -> float:
    started = time.process_time()
    solve(problem, method=method)
    return 1000 * (time.process_time() - started)


def _stages(run: own.Run) -> list[str]:
    return [f"{seconds:.2f}" for seconds in (run.reading, *map(run.stage, _STAGES))]


_TABLES = {"public": public_set, "portfolios": portfolios, "methods": methods}


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("tables", nargs=-1, type=click.Choice(list(_TABLES)))
@click.option("--limit", default=30.0, show_default=True, help="Seconds for each solve.")
def main(data: Path, tables: tuple[str, ...], limit: float) -> None:
    """Measure the TABLES, or all of them, with the public problems in the folder DATA."""
    warm_up()
    with TemporaryDirectory() as scratch, threadpool_limits(1):
        for name in tables or _TABLES:
            write_section(_PAGE, name, _TABLES[name](data, Path(scratch), limit))


if __name__ == "__main__":
    main()
