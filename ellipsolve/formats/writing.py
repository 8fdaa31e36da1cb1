"""What the MPS and LP writers have in common."""

from gmpy2 import mpq, mpz, remove

from ellipsolve.errors import Fault, InvalidProblem, quoted
from ellipsolve.formats.draft import INFINITY
from ellipsolve.model import Model

_USE_JSON = "Use JSON, which holds every problem."
_MOST_ZEROS = 6


class Decimals(dict[mpq, str]):
    """`decimals[value]` is its exact text: a decimal where there is one, otherwise a fraction."""

    has_fractions = False

    def __missing__(self, value: mpq) -> str:
        rest, twos = remove(value.denominator, 2)
        rest, fives = remove(rest, 5)
        if rest != 1:
            self.has_fractions = True
        text = self[value] = (
            str(value) if rest != 1 or not value else _decimal(value, max(twos, fives))
        )
        return text


def _decimal(value: mpq, places: int) -> str:
    sign, digits = "-" if value < 0 else "", str(abs(value * mpz(10) ** places))
    significant = digits.rstrip("0")
    zeros = len(digits) - len(significant)
    if zeros > _MOST_ZEROS or places - len(digits) > _MOST_ZEROS:
        return f"{sign}{significant}e{zeros - places}"
    digits = digits.zfill(places + 1)
    return f"{sign}{digits[:-places]}.{digits[-places:]}" if places else sign + digits


def require_writable(model: Model, format: str) -> None:
    for row in model.rows:
        if row.strict:
            message = f"{format} cannot hold the strict row {quoted(row.name)}."
            raise InvalidProblem(Fault(message, _USE_JSON))
    for parts in (model.rows, model.variables):
        for part in parts:
            if max(abs(part.lower or 0), abs(part.upper or 0)) >= INFINITY:
                raise too_large(part.name, format)


def too_large(name: str, format: str) -> InvalidProblem:
    message = f"{format} cannot hold the limits of {quoted(name)}: there, 1e30 or more is infinite."
    return InvalidProblem(Fault(message, _USE_JSON))


def file_text(lines: list[str], comment: str, notes: list[str], decimals: Decimals) -> str:
    """The notes go first, each after the sign that starts a `comment`."""
    if decimals.has_fractions:
        notes = ["Some numbers are exact fractions, which floating-point readers misread.", *notes]
    return "\n".join([*(f"{comment} {note}" for note in notes), *lines, ""])
