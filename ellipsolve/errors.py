"""Refusals of input: each names its faults, where they are and how to mend them."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice
from string import ascii_letters, digits
from typing import TYPE_CHECKING, ClassVar

if TYPE_CHECKING:
    from pydantic import ValidationError

MAX_FAULTS = 100
_QUOTED_LENGTH = 60
_NAMES_COMPARED = 500
_NAMES_SHOWN = 3


@dataclass(frozen=True, slots=True)
class Fault:
    """Its place is a JSON pointer or a line of a file, counted from 1; or both, for a file's
    text inside JSON."""

    message: str
    fix: str
    pointer: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        place = ", ".join(filter(None, (self.pointer, f"line {self.line}" if self.line else None)))
        return f"{place}: {self.message} {self.fix}" if place else f"{self.message} {self.fix}"

    def to_json(self) -> dict[str, str | int]:
        place = {"pointer": self.pointer, "line": self.line}
        known = {key: value for key, value in place.items() if value is not None}
        return {"message": self.message, "fix": self.fix, **known}


class InputError(ValueError):
    """Takes faults, or lists of them. `status` is the HTTP status that reports it."""

    status: ClassVar[int] = 400

    def __init__(self, *faults: Fault | Iterable[Fault]) -> None:
        super().__init__(*faults)
        self.faults: list[Fault] = []
        for item in faults:
            self.faults += [item] if isinstance(item, Fault) else item

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class ParseError(InputError):
    """The text is not JSON, MPS or LP."""

    status = 400


class InvalidProblem(InputError):
    """The text parses, but states nothing that can be solved or checked."""

    status = 422


class LimitExceeded(InputError):
    """The input is past one of the `Limits`."""

    status = 413


def quoted(text: str) -> str:
    """A user's text, short and printable enough for a message."""
    return repr(text) if len(text) <= _QUOTED_LENGTH else repr(text[:_QUOTED_LENGTH]) + "…"


def some_of(names: Iterable[str]) -> str:
    """The first few, and how many more there are."""
    distinct = list(dict.fromkeys(names))
    shown = ", ".join(map(quoted, distinct[:_NAMES_SHOWN]))
    more = len(distinct) - _NAMES_SHOWN
    return f"{shown} and {more:,} more" if more > 0 else shown


def pointer_to(pointer: str, *steps: object) -> str:
    """Extend a JSON pointer (RFC 6901), which stays printable and short whatever the keys hold."""
    for step in steps:
        text = str(step)[:1000].replace("~", "~0").replace("/", "~1")
        pointer += "/" + text.encode(errors="backslashreplace").decode()
    return pointer


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` most likely misspells."""
    compared = list(islice(known, _NAMES_COMPARED))
    if isinstance(known, Mapping) and len(known) > _NAMES_COMPARED:
        compared += filter(known.__contains__, _one_slip_from(name[:_QUOTED_LENGTH]))
    by_lower = {each[:_QUOTED_LENGTH].lower(): each for each in compared}
    matches = get_close_matches(name[:_QUOTED_LENGTH].lower(), by_lower, n=1, cutoff=0.6)
    return by_lower[matches[0]] if matches else None


def _one_slip_from(name: str) -> Iterator[str]:
    """Looking these up takes no longer in a large model than in a small one."""
    yield from (name.lower(), name.upper(), name.strip())
    for at in range(len(name) + 1):
        head, tail = name[:at], name[at:]
        yield from (head + tail[1:], head + tail[1:2] + tail[:1] + tail[2:])
        for letter in ascii_letters + digits + "_":
            yield from (head + letter + tail, head + letter + tail[1:])


def did_you_mean(name: str, known: Iterable[str], otherwise: str) -> str:
    match = nearest(name, known)
    return f"Did you mean {quoted(match)}?" if match else otherwise


# What other tools call the same things, which spelling alone would not find.
_SYNONYMS = {
    "objective": "c",
    "obj": "c",
    "cost": "c",
    "costs": "c",
    "rhs": "b",
    "matrix": "A",
    "constraints": "A",
    "direction": "sense",
    "maximize": "sense",
    "minimize": "sense",
    "senses": "relations",
    "lb": "bounds",
    "ub": "bounds",
    "names": "variables",
    "integrality": "integer",
    "constant": "offset",
    "p": "Q",
    "timeout": "time_limit",
    "maxiter": "iteration_limit",
}


def unknown_field(name: str, known: Collection[str], pointer: str) -> Fault:
    synonym = _SYNONYMS.get(name.lower(), "")
    listing = f"The fields are {', '.join(known)}." if known else "Remove it."
    fix = did_you_mean(synonym if synonym in known else name, known, listing)
    return Fault(f"There is no field {quoted(name)}.", fix, pointer)


def faults_from_validation(
    error: "ValidationError", pointer: str = "", known: Collection[str] = ()
) -> list[Fault]:
    """Restate pydantic's errors. `known` holds the field names to offer for an unknown one."""
    faults = []
    for detail in error.errors(include_url=False)[:MAX_FAULTS]:
        place = pointer_to(pointer, *detail["loc"])
        name = str(detail["loc"][-1]) if detail["loc"] else ""
        given, message = detail["input"], detail["msg"].removeprefix("Value error, ")
        subject = f"The value of {quoted(name)}" if name else "The value"
        match detail["type"]:
            case "extra_forbidden":
                faults.append(unknown_field(name, known, place))
            case "missing":
                faults.append(Fault(f"The field {quoted(name)} is missing.", "Add it.", place))
            case "model_type" | "dict_type" | "model_attributes_type":
                fix = "Write it as {…}, with its fields by name."
                faults.append(Fault(f"{subject} is not an object.", fix, place))
            case "string_unicode":
                message = "A key or string holds half of a surrogate pair, which is no text."
                faults.append(Fault(message, "Complete the pair or remove the escape.", place))
            case "literal_error" if isinstance(given, str):
                choices = detail["ctx"]["expected"]
                guess = did_you_mean(given, choices.split("'")[1::2], "")
                fix = f"Use {choices}. {guess}"
                faults.append(Fault(f"{subject} cannot be {quoted(given)}.", fix.strip(), place))
            case _:
                faults.append(Fault(f"{subject} is not valid.", message.rstrip(".") + ".", place))
    return faults
