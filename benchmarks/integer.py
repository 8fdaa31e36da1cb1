"""Integer programs beside HiGHS. Prints the tables of docs/integers.md.

python -m benchmarks.integer DATA_FOLDER [NAME ...]
"""

from pathlib import Path

import click
from threadpoolctl import threadpool_limits

from benchmarks import own, peers
from benchmarks.published import published
from benchmarks.tables import markdown, shifted_mean
from ellipsolve.solver import warm_up

# The published optima are rounded.
_AGREEMENT = 1e-5


def _details(run: own.Run) -> list[str]:
    return [
        f"{run.stats.get('nodes', 0):,}",
        f"{run.stats.get('cuts_in_proof', 0):,}",
        f"{run.result_bytes / 1000:,.0f}",
        f"{run.stage('check'):.2f}",
    ]


def _summary(version: int, runs: list[own.Run], theirs: list[float], limit: float) -> list[object]:
    proved = [run for run in runs if run.verdict == "optimal"]
    mean = shifted_mean([min(run.seconds, limit) if run in proved else limit for run in runs])
    checking = sum(run.stage("check") for run in proved) / (sum(run.seconds for run in proved) or 1)
    return [
        version,
        len(proved),
        f"{mean:.2f}",
        f"{mean / shifted_mean(theirs):.1f}",
        f"{checking:.0%}",
    ]


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("names", nargs=-1)
@click.option("--limit", default=30.0, show_default=True, help="Seconds for each solve.")
@click.option("--version", "versions", type=click.IntRange(1, 2), multiple=True, default=(2, 1))
def main(data: Path, names: tuple[str, ...], limit: float, versions: tuple[int, ...]) -> None:
    """Measure the NAMES, or all the problems in DATA/integer. The first version is detailed."""
    warm_up()
    runs: dict[int, list[own.Run]] = {version: [] for version in versions}
    rows, theirs = [], []
    for file, expected in published(data / "integer").items():
        if (name := file.split(".")[0]) not in names and names:
            continue
        path, optimum, times = data / "integer" / file, float(expected["optimum"]), []
        with threadpool_limits(1):
            for version in versions:
                runs[version].append(run := own.run(path, limit, proof_version=version))
                times.append(f"{run.seconds:.2f}" if run.verdict == "optimal" else run.verdict)
                error = abs(float(run.objective or 0) - optimum) / max(1, abs(optimum))
                if run.verdict == "optimal" and error > _AGREEMENT:
                    raise SystemExit(f"{name}: {run.objective} is not the published {optimum}")
            peer = peers.highs(path, limit)[0]
        theirs.append(peer.seconds)
        rows.append([name, *_details(runs[versions[0]][-1]), *times, str(peer)])
        click.echo(" ".join(rows[-1]), err=True)
    heads = ["`proof_version`", f"proved, of {len(rows)}", "mean, s", "÷ HiGHS", "checking"]
    click.echo(markdown(heads, [_summary(v, runs[v], theirs, limit) for v in versions]))
    heads = ["problem", "nodes", "cuts in the proof", "result, kB", "check, s"]
    click.echo(markdown([*heads, *(f"version {v}, s" for v in versions), "HiGHS, s"], rows))


if __name__ == "__main__":
    main()
