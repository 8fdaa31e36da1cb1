"""Writes free MPS, laid out in the fixed columns wherever names and numbers fit them."""

import re
from collections.abc import Iterator

from ellipsolve.formats.draft import INFINITY
from ellipsolve.formats.mps.cards import SECTIONS_ALONE, SECTIONS_WITH_WORD
from ellipsolve.formats.notes import Names, with_stand_ins
from ellipsolve.formats.writing import Decimals, file_text, require_writable, too_large
from ellipsolve.model import Model, Row, Variable

_NAME = re.compile(r"(?![$*'\"])[!-~]{1,255}")
_RESERVED = SECTIONS_ALONE | SECTIONS_WITH_WORD | {"MARKER", "RNG", "BND"}


def write_mps(model: Model) -> str:
    require_writable(model, "MPS")
    model, notes = with_stand_ins(model, for_constant=False)
    writer = _Writer(model)
    lines = list(writer.lines())
    return file_text(lines, "*", notes + writer.columns.notes + writer.rows.notes, writer.decimals)


def _allowed(name: str) -> bool:
    return bool(_NAME.fullmatch(name)) and name.upper() not in _RESERVED


def _card(kind: str, first: str, second: str, value: str = "") -> str:
    return f" {kind:2} {first:8}  {second:8}  {value}".rstrip()


class _Writer:
    def __init__(self, model: Model) -> None:
        self._model = model
        self.decimals = Decimals()
        self.columns = Names("variable", (v.name for v in model.variables), _allowed)
        self.rows = Names("row", (row.name for row in model.rows), _allowed)
        self._objective = self.rows.unused("obj")

    def lines(self) -> Iterator[str]:
        model = self._model
        yield "NAME          PROBLEM"
        if model.maximize:
            yield from ("OBJSENSE", "    MAX")
        yield from ("ROWS", f" N  {self._objective}")
        for name, row in zip(self.rows.written, model.rows, strict=True):
            yield f" {_kind(row)}  {name}"
        yield "COLUMNS"
        yield from self._columns()
        yield "RHS"
        yield from self._sides()
        for section, cards in (
            ("RANGES", list(self._ranges())),
            ("BOUNDS", list(self._bounds())),
            ("QUADOBJ", list(self._quadratic())),
        ):
            if cards:
                yield section
                yield from cards
        yield "ENDATA"

    def _columns(self) -> Iterator[str]:
        model, decimals = self._model, self.decimals
        entries: list[list[str]] = [[] for _ in model.variables]
        every = [model.cost or {}, *(row.terms for row in model.rows)]
        for name, terms in zip([self._objective, *self.rows.written], every, strict=True):
            field = f"{name:8}  "
            for j, value in terms.items():
                entries[j].append(field + decimals[value])
        whole = False
        for name, variable, own in zip(self.columns.written, model.variables, entries, strict=True):
            if variable.integer != whole:
                whole = variable.integer
                yield _marker("INTORG" if whole else "INTEND")
            start = f"    {name:8}  "
            own = own or [f"{self._objective:8}  0"]
            cards = [f"{a:22}   {b}" for a, b in zip(own[::2], own[1::2], strict=False)]
            yield start + f"\n{start}".join(cards + own[2 * len(cards) :])
        if whole:
            yield _marker("INTEND")

    def _sides(self) -> Iterator[str]:
        if self._model.offset:
            yield _card("", "RHS", self._objective, self.decimals[-self._model.offset])
        for name, row in zip(self.rows.written, self._model.rows, strict=True):
            if side := row.upper if row.lower is None else row.lower:
                yield _card("", "RHS", name, self.decimals[side])

    def _ranges(self) -> Iterator[str]:
        for name, row in zip(self.rows.written, self._model.rows, strict=True):
            if row.lower is not None and row.upper is not None and row.lower != row.upper:
                if row.upper - row.lower >= INFINITY:
                    raise too_large(row.name, "MPS")
                yield _card("", "RNG", name, self.decimals[row.upper - row.lower])

    def _bounds(self) -> Iterator[str]:
        for name, variable in zip(self.columns.written, self._model.variables, strict=True):
            for kind, value in self._bounds_of(variable):
                yield _card(kind, "BND", name, value)

    def _bounds_of(self, variable: Variable) -> Iterator[tuple[str, str]]:
        """Whatever readers would settle by differing customs is spelled out."""
        lower, upper = variable.lower, variable.upper
        if lower == upper:
            yield ("FR", "") if lower is None else ("FX", self.decimals[lower])
            return
        if lower is None:
            yield "MI", ""
        elif lower or (upper is not None and upper < 0):
            yield "LO", self.decimals[lower]
        if upper is not None:
            yield "UP", self.decimals[upper]
        elif variable.integer:
            yield "PL", ""

    def _quadratic(self) -> Iterator[str]:
        names = self.columns.written
        for i, terms in sorted(self._model.quadratic.items()):
            for j, value in sorted(terms.items()):
                if j >= i:
                    yield _card("", names[i], names[j], self.decimals[value])


def _kind(row: Row) -> str:
    if row.lower is None:
        return "L"
    return "E" if row.lower == row.upper else "G"


def _marker(kind: str) -> str:
    return f"    MARKER    'MARKER'                 '{kind}'"
