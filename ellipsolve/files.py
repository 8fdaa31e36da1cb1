"""Problems to and from files."""

import gzip
import os
from pathlib import Path
from typing import IO

from ellipsolve.errors import Fault, InvalidProblem, ParseError, quoted
from ellipsolve.formats import decode, detect_format, read_problem, write_problem
from ellipsolve.limits import DEFAULT_LIMITS, Limits
from ellipsolve.problem import Problem

_SUFFIXES = {".json": "json", ".mps": "mps", ".qps": "mps", ".lp": "lp"}
_CHUNK = 2**24


def read(
    path: str | os.PathLike[str], format: str | None = None, *, limits: Limits = DEFAULT_LIMITS
) -> Problem:
    """Read a JSON, MPS or LP file, plain or gzipped. Unless given, its content tells the format."""
    with open(path, "rb") as stream:
        text = read_text(stream, limits)
    return read_problem(text, format or format_of(text, path), limits)


def write(problem: Problem, path: str | os.PathLike[str], format: str | None = None) -> None:
    """Write in the format that the name ends with: .json, .mps or .lp, with .gz to compress."""
    path = Path(path)
    format = format or _named_format(path)
    if format is None:
        message = f"The name {quoted(path.name)} tells no format."
        raise InvalidProblem(Fault(message, "End it with .json, .mps or .lp, or pass `format`."))
    data = write_problem(problem, format).encode()
    path.write_bytes(gzip.compress(data) if path.suffix.lower() == ".gz" else data)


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
        if format := _named_format(Path(path)):
            return format
        raise


def _named_format(path: Path) -> str | None:
    return _SUFFIXES.get(Path(path.name.lower().removesuffix(".gz")).suffix)
