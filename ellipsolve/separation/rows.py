"""The oracle's rows on their way into a problem, and out again if the proof has no use for them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ellipsolve.formats.json.writer import model_to_json
from ellipsolve.model import Model, Row
from ellipsolve.problem import Problem
from ellipsolve.result import Leaf, Result


def as_addition(model: Model, rows: list[Row]) -> dict[str, Any]:
    """In the form of `add`."""
    fields = model_to_json(Model(model.variables, rows), with_bounds=False)
    return {name: fields[name] for name in ("A", "relations", "b", "rows")}


def with_rows_used(result: Result, problem: Problem, added: list[Row]) -> Result:
    """`problem` has the `added` rows. They all stay where no weights pick among them, in a solve
    that may be taken up again, and with a conflict, whose `relaxation` is about them all."""
    weighs_rows = not (result.duals is None and result.farkas is None and result.tree is None)
    if weighs_rows and result.verdict != "unknown" and result.conflict is None:
        used = set(_rows_named(result))
        problem = problem.changed(remove=[row.name for row in added if row.name not in used])
    return replace(result, problem=problem)


def _rows_named(result: Result) -> Iterator[str]:
    leaves = [node for node in result.tree or () if isinstance(node, Leaf)]
    for part in (Leaf(result.farkas, result.duals), *leaves):
        yield from part.duals or ()
        yield from part.farkas or ()
    if result.nearby is not None:
        yield from result.nearby.rows
