"""Reads an MPS file section by section."""

import re

from ellipsolve.errors import InvalidProblem, ParseError, quoted
from ellipsolve.formats.draft import Draft, is_worth_numpy, unsupported
from ellipsolve.formats.mps.bounds import (
    SEMI_CONTINUOUS,
    apply_conventions,
    column_named,
    read_bounds,
)
from ellipsolve.formats.mps.cards import Cards
from ellipsolve.formats.mps.comments import settle_objective
from ellipsolve.formats.mps.matrix import Matrix
from ellipsolve.formats.numbers import BadNumber
from ellipsolve.limits import Limits

_UNSUPPORTED_SECTIONS = {
    "SOS": "SOS constraints",
    "SETS": "SOS constraints",
    "QCMATRIX": "Quadratic constraints (QCMATRIX)",
    "CSECTION": "Cone constraints (CSECTION)",
    "INDICATORS": "Indicator constraints",
    "GENCONS": "General constraints (GENCONS)",
    "PWLOBJ": "Piecewise-linear objectives (PWLOBJ)",
}
_UNSUPPORTED = re.compile(
    rf"\n(?:({'|'.join(_UNSUPPORTED_SECTIONS)})\b[^\n]*+\n[ \t]| ({'|'.join(SEMI_CONTINUOUS)}) )"
)


def read_mps(text: str, limits: Limits) -> Draft:
    if is_worth_numpy(len(text)):
        from ellipsolve.formats.mps.bulk import read_in_bulk

        if draft := read_in_bulk(text, limits):
            return draft
    return read_by_lines(text, limits)


def read_by_lines(text: str, limits: Limits) -> Draft:
    """Free reading also takes fixed files, unless their names hold blanks: hence a second try."""
    errors = []
    for fixed in (False, True):
        reader = _Reader(Cards(text, fixed=fixed), limits)
        try:
            return reader.read(text)
        except BadNumber as bad:
            errors.append(bad.error(ParseError, line=reader.draft.line()))
        except ParseError as error:
            errors.append(error.with_traceback(None))
        if not isinstance(errors[-1], ParseError):
            raise errors[-1]
    furthest = max(errors, key=lambda error: error.faults[0].line or 0)
    # Mending the fault would be in vain if the model cannot be solved anyway.
    if match := _UNSUPPORTED.search(text):
        feature = (_UNSUPPORTED_SECTIONS | SEMI_CONTINUOUS)[match[1] or match[2]]
        line = text.count("\n", 0, match.start()) + 2
        raise InvalidProblem(unsupported(feature, line), furthest.faults)
    raise furthest


class _Reader:
    def __init__(self, cards: Cards, limits: Limits) -> None:
        self._cards = cards
        self.draft = Draft(limits, lambda: cards.number)
        self._matrix = Matrix(cards, self.draft)
        self._maximize: bool | None = None

    def read(self, text: str) -> Draft:
        cards, draft, matrix = self._cards, self.draft, self._matrix
        self._expect_no_records()
        while cards.header[:1] != ["ENDATA"]:
            if not cards.header:
                fix = "Add that line, or if the file was cut short, send all of it."
                draft.fail("The file ends without ENDATA.", fix)
            self._section(*cards.header)
        if not cards.started:
            draft.fail("There is no ROWS section.", "Declare the rows, then COLUMNS.")
        if matrix.objective is not None and not matrix.has_free_row(matrix.objective):
            message = f"OBJNAME names {quoted(matrix.objective)}, which is no N row."
            draft.fail(message, "Name a row of type N.")
        matrix.finish()
        apply_conventions(draft, matrix.marked)
        settle_objective(draft, text, self._maximize, matrix.objective or "")
        self._read_appendix()
        return draft

    def _section(self, name: str, *words: str) -> None:
        cards, draft, matrix = self._cards, self.draft, self._matrix
        match name:
            case "NAME":
                # The name may stand on a line of its own.
                self._expect_no_records(spare=0 if words else 1)
            case "OBJSENSE" | "OBJSENS":
                sense = self._word(words).upper()
                if not re.fullmatch("(MIN|MAX)(IMI[SZ]E|IMUM)?", sense):
                    draft.fail(f"OBJSENSE cannot be {quoted(sense)}.", "Write MIN or MAX.")
                self._maximize = sense.startswith("MAX")
                self._expect_no_records()
            case "OBJNAME":
                matrix.objective = self._word(words)
                self._expect_no_records()
            case "ROWS" | "LAZYCONS" | "USERCUTS":
                matrix.read_rows()
            case "COLUMNS":
                matrix.read_columns()
            case "RHS" | "RANGES":
                matrix.read_vector(name)
            case "BOUNDS":
                read_bounds(cards, draft)
            case "QSECTION" if words and words[0] != matrix.objective:
                draft.refuse("Quadratic constraints (QSECTION of a row)")
            case "QUADOBJ" | "QMATRIX" | "QSECTION":
                self._quadratic(name)
            case _:
                line = cards.number
                if any(cards.section()):
                    raise InvalidProblem(unsupported(_UNSUPPORTED_SECTIONS[name], line))

    def _word(self, on_header: tuple[str, ...]) -> str:
        return " ".join(on_header or next(self._cards.section(), []))

    def _expect_no_records(self, spare: int = 0) -> None:
        for count, fields in enumerate(self._cards.section()):
            if count >= spare or len(fields) > 1:
                fix = "Sections are NAME, OBJSENSE, ROWS, COLUMNS, RHS, RANGES, BOUNDS and ENDATA."
                self.draft.fail(f"{quoted(' '.join(fields))} is not a section.", fix)

    def _quadratic(self, section: str) -> None:
        """QMATRIX lists both triangles and QUADOBJ one. Writers of QSECTION do either."""
        draft = self.draft
        draft.quadratic_line = self._cards.number
        if draft.quadratic:
            draft.fail("This is a second quadratic objective.", "Give Q in one section.")
        entries = {}
        for first, *rest in self._cards.section(draft.columns):
            if len(rest) not in (2, 4):
                message = f"{quoted(first)} starts neither a record of {section} nor a section."
                draft.fail(message, "Write two columns and a value.")
            for second, text in zip(rest[::2], rest[1::2], strict=True):
                i, j = column_named(draft, first), column_named(draft, second)
                if (i, j) in entries:
                    message = f"Q has a second entry for {quoted(first)} and {quoted(second)}."
                    draft.fail(message, "Give one entry, their sum if both are meant.")
                entries[i, j] = draft.numbers[text]
                draft.enforce("max_nonzeros", len(entries), "non-zeros")
                if section == "QUADOBJ" and i != j and (j, i) in entries:
                    draft.warn("QUADOBJ lists both triangles of Q, which were not added up", first)
        for (i, j), value in entries.items():
            draft.add_curvature(i, j, value)
            if section != "QMATRIX" and (j, i) not in entries:
                draft.add_curvature(j, i, value)

    def _read_appendix(self) -> None:
        """Some writers put Q in a second part after ENDATA. Other text there is passed over."""
        cards = self._cards
        while cards.header:
            if cards.header[0] in ("QUADOBJ", "QMATRIX", "QSECTION", *_UNSUPPORTED_SECTIONS):
                self._section(*cards.header)
            else:
                for _ in cards.section():
                    pass
