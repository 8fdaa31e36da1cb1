"""Runs the solver beside its peers, and rewrites the tables and the plot in docs/benchmarks.md.

python -m benchmarks.solver DATA_FOLDER [SET ...]
"""

import re
from pathlib import Path
from tempfile import TemporaryDirectory

import click
from threadpoolctl import threadpool_limits

from benchmarks import deep_cut, peers, suites
from ellipsolve.solver import warm_up

_PAGE = Path(__file__).resolve().parent.parent / "docs" / "benchmarks.md"
_SETS = {
    "deep-cut": lambda setting: deep_cut.tables(),
    "dense": suites.dense,
    "netlib": suites.netlib,
    "infeasible": suites.infeasible,
    "integer": suites.integer,
    "quadratic": suites.quadratic,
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
        setting = suites.Setting(data, Path(scratch), _PAGE.with_name("netlib.png"), limit)
        for name in sets or _SETS:
            section = _SETS[name](setting)
            click.echo(section)
            before, _, after = re.split(f"<!-- /?{name} -->\n", _PAGE.read_text())
            _PAGE.write_text(f"{before}<!-- {name} -->\n{section}<!-- /{name} -->\n{after}")


if __name__ == "__main__":
    main()
