"""Writes LP files in the part of the format on which readers agree."""

import re
from collections.abc import Iterable, Iterator

from gmpy2 import mpq

from ellipsolve.formats.lp.doubts import doubt, open_to_doubt
from ellipsolve.formats.lp.scanner import is_keyword
from ellipsolve.formats.notes import Names, with_stand_ins
from ellipsolve.formats.writing import Decimals, file_text, require_writable
from ellipsolve.model import Model, Row, Variable
from ellipsolve.rational import ZERO

# Some readers take a name that starts like a number (inf…, nan…) for one.
_NAME = re.compile(r"(?!inf|nan)[a-z_][\w.,(){}#$%&@~!?]{0,254}", re.ASCII | re.IGNORECASE)
_RESERVED = frozenset(("free", "subject", "such", "lazy", "user", "problem"))
_LINE_WIDTH = 90


def write_lp(model: Model) -> str:
    require_writable(model, "LP")
    model, notes = with_stand_ins(model, for_constant=True)
    writer = _Writer(model)
    lines = list(writer.lines())
    return file_text(lines, "\\", notes + writer.columns.notes + writer.rows.notes, writer.decimals)


def _allowed(name: str) -> bool:
    return bool(_NAME.fullmatch(name)) and not is_keyword(name) and name.lower() not in _RESERVED


def _wrapped(start: str, pieces: Iterable[str]) -> Iterator[str]:
    line = start
    for piece in pieces:
        if len(line) + len(piece) > _LINE_WIDTH and line != start:
            yield line
            line = "  "
        line += " " + piece
    yield line


class _Writer:
    def __init__(self, model: Model) -> None:
        self._model = model
        self.decimals = Decimals()
        names = dict.fromkeys(variable.name for variable in model.variables)
        doubted = {n for n in open_to_doubt(names) if doubt(n, names, once=True, by_program=False)}
        self.columns = Names("variable", names, lambda n: _allowed(n) and n not in doubted)
        self.rows = Names("row", (row.name for row in model.rows), _allowed)

    def lines(self) -> Iterator[str]:
        model, names = self._model, self.columns.written
        yield "Maximize" if model.maximize else "Minimize"
        yield from _wrapped(f" {self.rows.unused('obj')}:", self._objective())
        yield "Subject To"
        for name, row in zip(self.rows.written, model.rows, strict=True):
            yield from self._row(name, row)
        if bounds := list(filter(None, map(self._bound, names, model.variables))):
            yield "Bounds"
            yield from bounds
        if model.has_integers:
            yield "General"
            whole = (name for name, v in zip(names, model.variables, strict=True) if v.integer)
            yield from _wrapped("", whole)
        yield "End"

    def _term(self, value: mpq, name: str) -> str:
        text = self.decimals[value]
        sign, size = ("-", text[1:]) if text[0] == "-" else ("+", text)
        return f"{sign} {name}" if size == "1" else f"{sign} {size} {name}"

    def _objective(self) -> Iterator[str]:
        """It lists every variable, since readers number them as they first appear."""
        model, names, cost = self._model, self.columns.written, self._model.cost or {}
        yield from (self._term(cost.get(j, ZERO), name) for j, name in enumerate(names))
        if not model.quadratic:
            return
        yield "+ ["
        for i, terms in sorted(model.quadratic.items()):
            for j, value in sorted(terms.items()):
                if j == i:
                    yield self._term(value, f"{names[i]} ^ 2")
                elif j > i:
                    yield self._term(2 * value, f"{names[i]} * {names[j]}")
        yield "] / 2"

    def _row(self, name: str, row: Row) -> Iterator[str]:
        """Few readers know ranges, so a range becomes two rows."""
        names = self.columns.written
        terms = [self._term(value, names[j]) for j, value in row.terms.items()]
        terms = terms or [f"0 {first}" for first in names[:1]]
        if row.lower is not None:
            relation = "=" if row.lower == row.upper else ">="
            yield from _wrapped(f" {name}:", [*terms, f"{relation} {self.decimals[row.lower]}"])
        if row.upper is not None and row.upper != row.lower:
            name = name if row.lower is None else self.rows.alias(row.name)
            yield from _wrapped(f" {name}:", [*terms, f"<= {self.decimals[row.upper]}"])

    def _bound(self, name: str, variable: Variable) -> str | None:
        lower, upper = variable.lower, variable.upper
        if lower == upper:
            return f" {name} free" if lower is None else f" {name} = {self.decimals[lower]}"
        low = "-inf" if lower is None else self.decimals[lower]
        if upper is not None:
            return f" {low} <= {name} <= {self.decimals[upper]}"
        # Some readers take an integer variable with no bounds to be binary.
        return f" {low} <= {name} <= +inf" if lower or variable.integer else None
