"""How `solve` and `check` speak, and how they end."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum
from typing import NoReturn

import click

from ellipsolve.errors import InputError


class Exit(IntEnum):
    PROVED = 0
    PROOF_FAILS = 1
    # Also what click gives for a mistake in the command line.
    BAD_INPUT = 2
    UNKNOWN = 3
    SERVICE_TROUBLE = 4
    INTERRUPTED = 130


def printable(text: str) -> str:
    """Names come from files, so a terminal must not take any of their characters for commands."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def say(line: str, *, err: bool = False) -> None:
    stream = sys.stderr if err else sys.stdout
    if isinstance(stream, io.TextIOWrapper) and stream.errors != "backslashreplace":
        stream.reconfigure(errors="backslashreplace")
    click.echo(printable(line), err=err)


def fail(code: Exit, *lines: str) -> NoReturn:
    for line in lines:
        say(f"error: {line}", err=True)
    sys.exit(code)


@contextmanager
def reading(path: str) -> Iterator[None]:
    """Ends the command with the faults of this input, if it has any."""
    source = "standard input" if path == "-" else click.format_filename(path)
    try:
        yield
    except InputError as error:
        fail(Exit.BAD_INPUT, *(f"{source}: {fault}" for fault in error.faults))
    except OSError as error:
        fail(Exit.BAD_INPUT, f"{source}: {error.strerror}.")
