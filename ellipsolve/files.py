"""Problems to and from files."""

import os
from pathlib import Path
from typing import IO

from ellipsolve.errors import Fault, InvalidProblem, ParseError, quoted
from ellipsolve.formats.archives import named_format, packed
from ellipsolve.formats.dispatch import detect_format, read_problem, write_problem
from ellipsolve.formats.encoding import decode
from ellipsolve.limits import DEFAULT_LIMITS, Limits
from ellipsolve.problem import Problem

_CHUNK = 2**24


def read(
    path: str | os.PathLike[str], format: str | None = None, *, limits: Limits = DEFAULT_LIMITS
) -> Problem:
    """Read a JSON, MPS or LP file, plain or compressed. By default, content tells the format."""
    with open(path, "rb") as stream:
        text = read_text(stream, limits)
    return read_problem(text, format or format_of(text, path), limits)


def write(problem: Problem, path: str | os.PathLike[str], format: str | None = None) -> None:
    """Write in the format that the name ends with: .json, .mps or .lp. A further .gz, .bz2, .xz or
    .zip compresses it."""
    path = Path(path)
    format = format or named_format(path.name)
    if format is None:
        message = f"The name {quoted(path.name)} tells no format."
        raise InvalidProblem(Fault(message, "End it with .json, .mps or .lp, or pass `format`."))
    data = write_problem(problem, format).encode()
    path.write_bytes(packed(data, path.name))


def read_text(stream: IO[bytes], limits: Limits = DEFAULT_LIMITS) -> str:
    chunks, size = [], 0
    while size <= limits.max_bytes and (chunk := stream.read(_CHUNK)):
        chunks.append(chunk)
        size += len(chunk)
    return decode(b"".join(chunks), limits)


def format_of(text: str, path: str | os.PathLike[str]) -> str:
    """By content; failing that by name, so that the right reader says what is wrong."""
    try:
        return detect_format(text)
    except ParseError:
        if format := named_format(Path(path).name):
            return format
        raise
