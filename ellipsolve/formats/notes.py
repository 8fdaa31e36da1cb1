"""Comments in which a written MPS or LP file keeps what its format cannot say.

Other readers see an equivalent problem. This library's readers get back the very same one.
"""

import json
import re
from collections.abc import Callable, Iterable
from dataclasses import replace

from ellipsolve.model import Model, Row, Variable
from ellipsolve.rational import ONE, ZERO

_MARK = "ellipsolve:"
_NOTE = re.compile(
    rf"^[*\\] {_MARK} (?:(variable|row) (\S++) is "
    r'("(?:[ !#-\[\]-~]|\\["\\bfnrt]|\\u[0-9a-f]{4})++")'
    r"|(no objective|no rows|the last variable is the constant))[ \t]*$",
    re.MULTILINE,
)
_LONGEST_STEM = 200


class Names:
    """Gives variables or rows names that a format allows, and notes those that had to change."""

    def __init__(self, kind: str, names: Iterable[str], allowed: Callable[[str], object]) -> None:
        originals = list(names)
        self.notes: list[str] = []
        self._kind, self._allowed, self._taken = kind, allowed, set(originals)
        self.written = [name if allowed(name) else self.alias(name) for name in originals]

    def alias(self, original: str) -> str:
        name = self.unused(re.sub("[^A-Za-z0-9_]", "_", original[:_LONGEST_STEM]))
        self.notes.append(f"{_MARK} {self._kind} {name} is {json.dumps(original)}")
        return name

    def unused(self, stem: str) -> str:
        name = stem = stem if self._allowed(stem) else f"{self._kind[0]}_{stem}"
        number = len(self._taken)
        while name in self._taken:
            name, number = f"{stem}_{number}", number + 1
        self._taken.add(name)
        return name


def with_stand_ins(model: Model, *, for_constant: bool) -> tuple[Model, list[str]]:
    """Readers want an objective and a row, and in LP files few take a constant in the objective."""
    notes = []
    if model.cost is None:
        notes.append("no objective")
    if not model.rows:
        notes.append("no rows")
        model = replace(model, rows=[Row("no_rows", {}, lower=ZERO)])
    if for_constant and model.offset:
        notes.append("the last variable is the constant")
        name = Names("variable", (v.name for v in model.variables), bool).unused("constant")
        cost = (model.cost or {}) | {len(model.variables): model.offset}
        variables = [*model.variables, Variable(name, ONE, ONE)]
        model = replace(model, variables=variables, cost=cost, offset=ZERO)
    return model, [f"{_MARK} {note}" for note in notes]


def _without_stand_ins(model: Model, notes: set[str]) -> Model:
    j = len(model.variables) - 1
    if "the last variable is the constant" in notes and model.cost and j in model.cost:
        last = model.variables[j]
        elsewhere = j in model.quadratic or any(j in row.terms for row in model.rows)
        if last.lower == last.upper == ONE and not elsewhere:
            cost = dict(model.cost)
            offset = model.offset + cost.pop(j)
            model = replace(model, variables=model.variables[:j], cost=cost, offset=offset)
    if "no rows" in notes and model.rows == [Row("no_rows", {}, lower=ZERO)]:
        model = replace(model, rows=[])
    if "no objective" in notes and not model.cost and not model.quadratic:
        model = replace(model, cost=None)
    return model


def restored(model: Model, text: str, max_name_length: int) -> Model:
    """Apply the notes in `text`. Those that no longer fit, after an edit, are passed over."""
    # One character is found far more quickly than a word.
    if ":" not in text or _MARK not in text:
        return model
    originals: dict[str, dict[str, str]] = {"variable": {}, "row": {}}
    stand_ins = set()
    for match in _NOTE.finditer(text):
        if not match[4]:
            name = json.loads(match[3])
            if len(name) <= max_name_length and name.encode(errors="replace").decode() == name:
                originals[match[1]][match[2]] = name
        else:
            stand_ins.add(match[4])
    model = _without_stand_ins(model, stand_ins)
    renamed = originals["variable"]
    variables = [
        replace(v, name=renamed[v.name]) if v.name in renamed else v for v in model.variables
    ]
    if len({variable.name for variable in variables}) == len(variables):
        model = replace(model, variables=variables)
    return replace(model, rows=_restored_rows(model.rows, originals["row"]))


def _restored_rows(rows: list[Row], originals: dict[str, str]) -> list[Row]:
    """Two rows with one original name are the sides of a range."""
    by_name: dict[str, Row] = {}
    for row in rows:
        name = originals.get(row.name, row.name)
        low = by_name.get(name)
        if low is None:
            by_name[name] = replace(row, name=name)
        elif _are_sides(low, row):
            by_name[name] = replace(low, upper=row.upper)
        else:
            return rows
    return list(by_name.values())


def _are_sides(low: Row, high: Row) -> bool:
    if low.upper is not None or high.lower is not None or low.terms != high.terms:
        return False
    return low.lower is not None and high.upper is not None and low.lower <= high.upper
