"""The sections of an MPS file that state the rows: ROWS, COLUMNS, RHS and RANGES."""

from collections.abc import Iterator

from gmpy2 import mpq

from ellipsolve.errors import did_you_mean, quoted
from ellipsolve.formats.draft import INFINITY, Draft
from ellipsolve.formats.mps.cards import Cards
from ellipsolve.formats.numbers import BadNumber
from ellipsolve.model import Limit, Terms
from ellipsolve.rational import ZERO

_BLANK_NAME_INDENT = 8
_QUOTES = "'\"‘’"


class Matrix:
    def __init__(self, cards: Cards, draft: Draft) -> None:
        self.objective: str | None = None
        # The columns between INTORG and INTEND markers.
        self.marked: set[int] = set()
        self._cards, self._draft = cards, draft
        self._kinds: dict[str, str] = {}
        self._terms: dict[str, Terms] = {}
        self._sides: dict[str, mpq] = {}
        self._ranges: dict[str, mpq] = {}
        self._in_markers = False

    def read_rows(self) -> None:
        draft = self._draft
        for fields in self._cards.section():
            kind, name = fields[0].upper(), fields[-1]
            if kind == "N" and len(fields) == 6:
                draft.refuse("Multiple objectives")
            if len(fields) != 2 or kind not in ("N", "L", "G", "E"):
                message = f"{quoted(' '.join(fields))} is neither a row nor a section."
                draft.fail(message, "Write a type (N, L, G or E) and then a name.")
            if name in self._kinds:
                draft.fail(f"The row {quoted(name)} is declared twice.", "Give each its own name.")
            draft.check_row(name, len(self._kinds))
            self._kinds[name], self._terms[name] = kind, {}
            if kind == "N" and self.objective is None:
                self.objective = name

    def read_columns(self) -> None:
        """Nearly all of a file is read here. Anything out of the ordinary goes to `_record`."""
        cards, draft = self._cards, self._draft
        rows, numbers, columns = self._terms, draft.numbers, draft.columns
        quick, max_nonzeros = not cards.fixed, draft.limits.max_nonzeros
        current, j, entries = None, -1, 0
        cards.header = []
        for number, line in cards.lines:
            cards.number = number
            words = line.split(None, 5)
            count = len(words)
            if (
                (count == 5 or count == 3)
                and quick
                and (words[0] == current or not ("$" in line or "*" in line))
            ):
                try:
                    first = rows[words[1]]
                    if words[0] != current:
                        current = words[0]
                        j = columns[current] if current in columns else self._new_column(current)
                        if entries > max_nonzeros + len(columns):
                            draft.enforce("max_nonzeros", entries, "non-zeros")
                    if count == 3:
                        if j not in first:
                            first[j] = numbers[words[2]]
                            entries += 1
                            continue
                    elif (
                        j not in first
                        and j not in (second := rows[words[3]])
                        and second is not first
                    ):
                        first[j], second[j] = numbers[words[2]], numbers[words[4]]
                        entries += 2
                        continue
                except (KeyError, BadNumber):
                    pass
            if fields := cards.fields(line, rows):
                current = self._record(fields, line, current)
                j, entries = columns.get(current or "", -1), entries + len(fields) // 2
                draft.enforce("max_nonzeros", entries - len(columns) - 1, "non-zeros")
            elif cards.header:
                break

    def _new_column(self, name: str) -> int:
        j = self._draft.add_column(name)
        if self._in_markers:
            self.marked.add(j)
        return j

    def _record(self, fields: list[str], line: str, current: str | None) -> str | None:
        """Read one line of COLUMNS with every check, and return its column."""
        draft = self._draft
        if len(fields) >= 3 and _is_marker(fields[-2]) and fields[-2] not in self._terms:
            self._marker(fields[-1].strip(_QUOTES).upper())
            return None
        nameless = line[:_BLANK_NAME_INDENT].expandtabs()[:_BLANK_NAME_INDENT].isspace()
        if len(fields) % 2 and len(fields) <= 5 and (len(fields) > 1 or "$" in line):
            current, *fields = fields
        elif current is None or not nameless or len(fields) not in (2, 4):
            draft.fail(
                f"{quoted(' '.join(fields))} is neither a record of COLUMNS nor a section.",
                "Write a column, a row and a value, and at most one more row and value.",
            )
        j = draft.columns[current] if current in draft.columns else self._new_column(current)
        for row, text in self._pairs(fields):
            if j in self._terms[row]:
                message = f"The column {quoted(current)} has a second entry in row {quoted(row)}."
                draft.fail(message, "Give one entry, their sum if both are meant.")
            self._terms[row][j] = draft.numbers[text]
        return current

    def _marker(self, kind: str) -> None:
        if kind.startswith("SOS"):
            self._draft.refuse("SOS constraints")
        if kind not in ("INTORG", "INTEND"):
            self._draft.fail(f"There is no marker {quoted(kind)}.", "Use 'INTORG' or 'INTEND'.")
        self._in_markers = kind == "INTORG"

    def _pairs(self, fields: list[str]) -> Iterator[tuple[str, str]]:
        for row, text in zip(fields[::2], fields[1::2], strict=True):
            if row not in self._terms:
                fix = did_you_mean(row, self._terms, "Declare it under ROWS.")
                self._draft.fail(f"There is no row {quoted(row)}.", fix)
            yield row, text

    def read_vector(self, section: str) -> None:
        """RHS or RANGES. Of several named sets, the first counts."""
        draft, values = self._draft, self._sides if section == "RHS" else self._ranges
        first = current = None
        for fields in self._cards.section(self._terms):
            if not 2 <= len(fields) <= 5:
                draft.fail(
                    f"{quoted(' '.join(fields))} is neither a record of {section} nor a section.",
                    "Write a set's name, a row and a value, and at most one more row and value.",
                )
            if len(fields) % 2:
                current = fields.pop(0)
                first = first or current
            for row, text in self._pairs(fields):
                if current != first:
                    draft.warn(f"Only the first set in {section} was used, not", str(current))
                    continue
                free = self._kinds[row] == "N"
                value = draft.numbers[text] if free else draft.extended(text, row)
                if values.setdefault(row, value) != value:
                    draft.fail(f"The row {quoted(row)} has two values in {section}.", "Give one.")
                if section == "RHS" and abs(value) == INFINITY:
                    self._limits(row)

    def finish(self) -> None:
        draft = self._draft
        for name, terms in self._terms.items():
            if name == self.objective:
                draft.cost, draft.offset = terms, -self._sides.get(name, ZERO)
            else:
                draft.add_row(name, terms, *self._limits(name))

    def has_free_row(self, name: str) -> bool:
        return self._kinds.get(name) == "N"

    def _limits(self, name: str) -> tuple[Limit, Limit]:
        side, width = self._sides.get(name, ZERO), self._ranges.get(name)
        return row_limits(self._draft, name, self._kinds[name], side, width)


def row_limits(
    draft: Draft, name: str, kind: str, side: mpq, width: mpq | None
) -> tuple[Limit, Limit]:
    if kind == "N":
        return None, None
    if width is None and abs(side) != INFINITY:
        return None if kind == "L" else side, None if kind == "G" else side
    if width is not None and kind == "E":
        kind = "G" if width >= 0 else "L"
    lower = None if kind == "L" else draft.side(side, -1, name)
    upper = None if kind == "G" else draft.side(side, 1, name)
    if width is None or INFINITY in (abs(width), abs(side)):
        return lower, upper
    return (side - abs(width), side) if kind == "L" else (side, side + abs(width))


def _is_marker(field: str) -> bool:
    return field.strip(_QUOTES).upper() == "MARKER"
