"""One changed side, cost or bound, solved from the base's answer and solved afresh.

python -m benchmarks.what_if DATA_FOLDER
"""

import gc
import random
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import product
from pathlib import Path
from statistics import geometric_mean
from typing import Any, NamedTuple

import click
from threadpoolctl import threadpool_limits

from benchmarks.models import dense_problem
from benchmarks.pages import BENCHMARKS, write_section
from benchmarks.tables import markdown
from ellipsolve import Problem, Result, check, read, solve
from ellipsolve.model import Limit
from ellipsolve.rational import to_fraction
from ellipsolve.solver import warm_up

_STEP = Fraction(1, 10)
_KINDS = ("side", "cost", "bound")
# Among which data the changed one is drawn.
_DRAWS = ("any", "binding")


class Scenario(NamedTuple):
    draw: str
    kind: str
    reading: float
    fresh: float
    started: float
    # With only the basis, as from a store.
    stored: float
    solved_by: str


def _moved(value: Limit, way: int) -> Fraction | None:
    """By a tenth of itself, or by a tenth if it is zero."""
    return (
        None if value is None else to_fraction(value) + way * _STEP * (abs(to_fraction(value)) or 1)
    )


def _short(value: Fraction) -> Fraction:
    return Fraction(f"{float(value):.3g}")


def change(
    problem: Problem, base: Result, draw: str, kind: str, rng: random.Random
) -> dict[str, Any]:
    """A binding row has a dual, and a binding variable a value other than zero."""
    model, x, way = problem.model, base.x or {}, rng.choice((-1, 1))
    if kind == "side":
        rows = [row for row in model.rows if draw == "any" or row.name in (base.duals or {})]
        row = rng.choice(rows or model.rows)
        return {"b": {row.name: [_moved(row.lower, way), _moved(row.upper, way)]}}
    cost = model.cost or {}
    places = list(cost if kind == "cost" else range(len(model.variables)))
    used = [j for j in places if draw == "any" or x[model.variables[j].name]]
    j = rng.choice(used or places)
    variable = model.variables[j]
    if kind == "cost":
        return {"c": {variable.name: _moved(cost[j], way)}}
    # An upper bound a tenth below the value; or, at the lower bound, that bound a tenth higher.
    lower, upper = (None if s is None else to_fraction(s) for s in (variable.lower, variable.upper))
    value = x[variable.name]
    if value == lower:
        lower = _moved(variable.lower, 1) or Fraction()
        upper = None if upper is None else max(upper, lower)
    else:
        upper = _short(value - _STEP * (abs(value) or 1))
        upper = upper if lower is None else max(upper, lower)
    return {"bounds": {variable.name: [lower, upper]}}


def _timed(work: Callable[[], Any]) -> tuple[Any, float]:
    gc.collect(1)
    started = time.process_time()
    return work(), time.process_time() - started


def scenarios(path: Path) -> Iterator[Scenario]:
    name = path.name.removesuffix(".mps.gz")
    problem, reading = _timed(partial(read, path))
    base, rng = solve(problem), random.Random(name)
    gc.collect()
    gc.freeze()
    for draw, kind in product(_DRAWS, _KINDS):
        changes = change(problem, base, draw, kind, rng)
        result, started = _timed(partial(_solve_changed, problem, changes, base))
        bare = replace(base, basis=base.basis and replace(base.basis, kept=None))
        other, stored = _timed(partial(_solve_changed, problem, changes, bare))
        afresh, fresh = _timed(partial(_solve_changed, problem, changes, None))
        answers = {(each.verdict, each.objective) for each in (result, other, afresh)}
        if len(answers) > 1 or not check(result.problem, result):
            raise click.ClickException(f"{name}: the answers to {changes} differ, or fail")
        yield Scenario(draw, kind, reading, fresh, started, stored, result.stats["solved_by"])
    gc.unfreeze()


def _solve_changed(problem: Problem, changes: dict[str, Any], start: Result | None) -> Result:
    return solve(problem.changed(**changes), start=start)


def _line(label: str, found: list[Scenario]) -> list[str]:
    def mean(ratios: Iterable[float]) -> str:
        return f"{geometric_mean(ratios):.2f}"

    by = Counter(each.solved_by for each in found)
    return [
        label,
        *(mean(s.started / s.fresh for s in found if s.kind == kind) for kind in _KINDS),
        f"**{mean(s.started / s.fresh for s in found)}**",
        f"{max(s.started / s.fresh for s in found):.1f}",
        mean(s.started / (s.fresh + s.reading) for s in found),
        mean(s.stored / s.fresh for s in found),
        f"{by['start']} / {by['pivots']} / {by['ellipsoids']}",
    ]


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
def main(data: Path) -> None:
    """Measure the Netlib and large problems in the folder DATA."""
    warm_up()
    solve(dense_problem(60, 30))
    lines = []
    with threadpool_limits(1):
        for title, folder in (("Netlib", data / "netlib"), ("large", data / "large")):
            found = [s for path in sorted(folder.glob("*.mps.gz")) for s in scenarios(path)]
            lines += [
                _line(f"{title}, {draw}", [s for s in found if s.draw == draw]) for draw in _DRAWS
            ]
    heads = ["set, datum", *_KINDS, "all", "worst", "with reading", "basis alone"]
    write_section(BENCHMARKS, "what-if", markdown([*heads, "start / pivots / ellipsoids"], lines))


if __name__ == "__main__":
    main()
