"""Runs the solver beside its peers on linear programs, and rewrites the benchmark pages' tables.

python -m benchmarks.solver DATA_FOLDER [SET ...]
"""

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import click
from threadpoolctl import threadpool_limits

from benchmarks import deep_cut, peers, suites
from benchmarks.pages import BENCHMARKS, DOCS, PROBLEMS, write_section, write_summary
from benchmarks.suites import Section, Setting
from ellipsolve.solver import warm_up

_SETS: dict[str, Callable[[Setting], Section]] = {
    "netlib": suites.netlib,
    "large": suites.large,
    "planning": suites.planning,
    "infeasible": suites.infeasible,
    "dense": suites.dense,
    "growth": suites.growth,
    "ranges": suites.ranges,
    "deep-cut": lambda setting: Section(deep_cut.tables()),
}


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("sets", nargs=-1, type=click.Choice(list(_SETS)))
@click.option("--limit", default=120.0, show_default=True, help="Seconds for each solve.")
def main(data: Path, sets: tuple[str, ...], limit: float) -> None:
    """Measure the SETS, or all of them, on the public problems in the folder DATA."""
    peers.require_programs()
    warm_up()
    with TemporaryDirectory() as scratch, threadpool_limits(1):
        setting = Setting(data, Path(scratch), DOCS / "netlib.png", limit)
        for name in sets or _SETS:
            section = _SETS[name](setting)
            for page, text in ((PROBLEMS, section.details), (BENCHMARKS, section.text)):
                if text:
                    write_section(page, name, text)
            for title, times in section.summary:
                write_summary(title, times)


if __name__ == "__main__":
    main()
