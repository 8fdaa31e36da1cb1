"""Integer programs beside HiGHS and exact SCIP. A whole run rewrites its figures in the docs.

python -m benchmarks.integer DATA_FOLDER [NAME ...]
"""

from pathlib import Path

import click
from threadpoolctl import threadpool_limits

from benchmarks import own, peers
from benchmarks.pages import DOCS, OURS, PROBLEMS, Times, write_section, write_summary
from benchmarks.published import published
from benchmarks.tables import Timing, markdown, standing
from ellipsolve.solver import warm_up

# The published optima are rounded.
_AGREEMENT = 1e-5
_VERSIONS = (2, 1)


def _details(run: own.Run) -> list[str]:
    return [
        f"{run.stats.get('nodes', 0):,}",
        f"{run.stats.get('cuts_in_proof', 0):,}",
        f"{run.result_bytes / 1000:,.0f}",
        f"{run.stage('check'):.2f}",
    ]


def _timing(run: own.Run, limit: float) -> Timing:
    proved = run.verdict == "optimal"
    return Timing(min(run.seconds, limit) if proved else limit, proved)


def _peers_times(path: Path, limit: float) -> dict[str, Timing]:
    times = {"HiGHS": peers.highs(path, limit)[0]}
    return times | ({"SCIP": peers.scip_exact(path, limit)} if peers.is_installed("scip") else {})


def _findings(runs: dict[int, list[own.Run]], theirs: Times, limit: float) -> str:
    lines = [f"Each solve has {limit:g} s.", *map(standing, theirs, theirs.values())]
    for version, each in runs.items():
        if proved := [run for run in each if run.verdict == "optimal"]:
            share = sum(run.stage("check") for run in proved) / sum(run.seconds for run in proved)
            lines.append(f"Checking takes {share:.0%} of the time of version {version}'s proofs.")
    return "".join(f"- {line}\n" for line in lines)


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("names", nargs=-1)
@click.option("--limit", default=30.0, show_default=True, help="Seconds for each solve.")
@click.option("--version", "versions", type=click.IntRange(1, 2), multiple=True, default=_VERSIONS)
def main(data: Path, names: tuple[str, ...], limit: float, versions: tuple[int, ...]) -> None:
    """Measure the NAMES, or all the problems in DATA/integer. The first version is detailed.

    With NAMES or other versions, the figures are only printed."""
    files = {file.split(".")[0]: (file, row) for file, row in published(data / "integer").items()}
    if unknown := sorted(set(names) - set(files)):
        raise click.BadParameter(f"{', '.join(unknown)}: choose from {', '.join(files)}")
    warm_up()
    runs: dict[int, list[own.Run]] = {version: [] for version in versions}
    rows, theirs = [], dict[str, list[Timing]]()
    for name in names or files:
        file, expected = files[name]
        path, optimum, times = data / "integer" / file, float(expected["optimum"]), []
        with threadpool_limits(1):
            for version in versions:
                runs[version].append(run := own.run(path, limit, sized=True, proof_version=version))
                times.append(f"{run.seconds:.2f}" if run.verdict == "optimal" else run.verdict)
                error = abs(float(run.objective or 0) - optimum) / max(1, abs(optimum))
                if run.verdict == "optimal" and error > _AGREEMENT:
                    raise SystemExit(f"{name}: {run.objective} is not the published {optimum}")
            for peer, timing in _peers_times(path, limit).items():
                theirs.setdefault(peer, []).append(timing)
                times.append(str(timing))
        rows.append([name, *_details(runs[versions[0]][-1]), *times])
        click.echo(" ".join(rows[-1]), err=True)
    heads = ["problem", "nodes", "cuts in the proof", "result, kB", "check, s"]
    solvers = [*(f"version {version}" for version in versions), *theirs]
    table = markdown([*heads, *(f"{solver}, s" for solver in solvers)], rows)
    ours = {version: [_timing(run, limit) for run in runs[version]] for version in versions}
    findings = _findings(runs, theirs, limit)
    if names or versions != _VERSIONS:
        click.echo(f"{table}\n{findings}", nl=False)
        for version, timings in ours.items():
            click.echo(f"- {standing(f'Version {version}', timings)}")
        return
    write_section(PROBLEMS, "integer", table)
    write_section(DOCS / "integers.md", "integer", findings)
    for version, timings in ours.items():
        write_summary(f"integer, version {version}", {OURS: timings} | theirs)


if __name__ == "__main__":
    main()
