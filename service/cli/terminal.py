"""How `solve` and `check` speak, and how they end."""

import io
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from enum import IntEnum
from typing import NoReturn

import click

from ellipsolve.errors import InputError

# How the library's messages advise an option.
_ADVICE = re.compile(r'"(tolerance|proof_version)": (\d(?:\.?\d)*(?:e-\d+)?)')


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
    emit(printable(line) + "\n", err=err)


def emit(output: str | bytes, *, err: bool = False) -> None:
    """A reader such as `head` may leave early, which changes nothing about the verdict."""
    try:
        click.echo(output, err=err, nl=False)
    except BrokenPipeError:
        # Python flushes the stream once more as it exits.
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), (sys.stderr if err else sys.stdout).fileno())


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(f"warning: {_with_flag(warning)}", err=True)


def _with_flag(message: str) -> str:
    advice = _ADVICE.search(message)
    return f"{message} Here: --{advice[1].replace('_', '-')} {advice[2]}" if advice else message


def fail(code: Exit, *lines: str) -> NoReturn:
    for line in lines:
        say(f"error: {_with_flag(line)}", err=True)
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
