"""The optima published with the public test sets."""

import csv
from fractions import Fraction
from pathlib import Path

# The published value leaves out the constant in the objective.
_OMITTED_CONSTANTS = {"e226": Fraction("7.113")}
_DIGITS = 28


def published(folder: Path) -> dict[str, dict[str, str]]:
    """The rows of the folder's `expected.tsv`, by their first field."""
    with (folder / "expected.tsv").open() as table:
        return {next(iter(row.values())): row for row in csv.DictReader(table, delimiter="\t")}


def matches_published(name: str, objective: Fraction, row: dict[str, str]) -> bool:
    """Whether a Netlib optimum agrees to 28 digits, or to as many as are published."""
    expected = Fraction(row["optimum"]) + _OMITTED_CONSTANTS.get(name, 0)
    digits: int = min(_DIGITS, int(row["significant_digits"]))
    return bool(abs(objective - expected) * 10**digits <= abs(expected))
