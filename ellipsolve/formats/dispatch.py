"""Tells the formats apart, and hands a problem to the reader or writer of each."""

import json
import re
from dataclasses import replace
from typing import Any, Literal, get_args

from ellipsolve.collector import collection_paused
from ellipsolve.errors import Fault, InputError, InvalidProblem, ParseError, quoted
from ellipsolve.formats.draft import Draft
from ellipsolve.formats.encoding import plain_lines
from ellipsolve.formats.json.text import parse_json
from ellipsolve.formats.notes import restored
from ellipsolve.limits import DEFAULT_LIMITS, Limits
from ellipsolve.problem import Problem

Format = Literal["json", "mps", "lp"]
FORMATS: tuple[Format, ...] = get_args(Format)

# The first line that is neither blank nor a comment of MPS or LP.
_CONTENT = re.compile(r"(?:\s++|[*\\$][^\n]*+)*+([^\n]{0,200})")
_NOT_TEXT = re.compile(r"[\0\ud800-\udfff]")
_MPS_START = re.compile(r"(NAME|ROWS|OBJSENSE?|OBJNAME)(\s|$)", re.IGNORECASE)
_LP_START = re.compile(
    r"((min|max)(imi[sz]e|imum)?|subject|such|st|s\.t\.?|problem|bounds)(\W|$)", re.IGNORECASE
)
_COMMENTED_JSON = re.compile(r"(?:\s++|//[^\n]*+|/\*(?>[\s\S]*?\*/))++\{")
_RUN_TOGETHER = re.compile(r"(?i)end|;")


def detect_format(text: str) -> Format:
    text = plain_lines(text)
    match = _CONTENT.match(text)
    assert match
    start = match[1]
    if _MPS_START.match(start):
        return "mps"
    if _COMMENTED_JSON.match(text):
        return "json"
    if _LP_START.match(start) or (not start.startswith(("{", "[", '"')) and _is_lp_solve(text)):
        return "lp"
    if start.startswith(("{", "[", '"')) or re.fullmatch(r"(null|true|false|-?\d[\d.]*)\s*", start):
        return "json"
    message = (
        f"No known format begins with {quoted(start)}."
        if start
        else "The input is empty, or all comment."
    )
    fix = "JSON begins with {, an MPS file with NAME or ROWS, an LP file with Minimize or Maximize."
    error = ParseError(Fault(message, fix, line=text.count("\n", 0, match.start(1)) + 1))
    raise _with_advice(error, text)


def _is_lp_solve(text: str) -> bool:
    from ellipsolve.formats.lp.lpsolve import is_lp_solve

    return is_lp_solve(text)


def _with_advice(error: ParseError, text: str) -> ParseError:
    """curl's -d takes the line ends out of a file."""
    if "\n" in text or not _RUN_TOGETHER.search(text):
        return error
    advice = "The text has no line ends: with curl, send a file by --data-binary, not -d."
    return ParseError([replace(fault, fix=f"{fault.fix} {advice}") for fault in error.faults])


def read_problem(text: str, format: str | None = None, limits: Limits = DEFAULT_LIMITS) -> Problem:
    """JSON may be a bare problem or a whole submission, whose other fields are passed over."""
    format = _known(format) if format and text and not text.isspace() else detect_format(text)
    if format == "json":
        return problem_in(parse_json(text, limits), limits)
    limits.enforce("max_bytes", len(text), "bytes", line=1)
    text = plain_lines(text)
    if match := _NOT_TEXT.search(text) if "\0" in text or not text.isascii() else None:
        message = f"The character {quoted(match[0])} is no text."
        line = text.count("\n", 0, match.start()) + 1
        raise ParseError(Fault(message, "Save the file as plain text in UTF-8.", line=line))
    with collection_paused():
        try:
            draft = _draft(text, format, limits)
        except ParseError as error:
            raise _with_advice(error, text) from None
        model = restored(draft.model(), text, limits.max_name_length)
    try:
        return Problem.from_model(model, draft.warnings, limits)
    except InputError as error:
        # What is left to refuse in a file is its quadratic objective, or its size as a whole.
        line = draft.quadratic_line or draft.line()
        faults = [replace(fault, pointer=None, line=line) for fault in error.faults]
        raise type(error)(faults) from None


def _draft(text: str, format: str, limits: Limits) -> Draft:
    """A format's patterns take time to compile, so its modules load when it is first met."""
    if format == "mps":
        from ellipsolve.formats.mps.reader import read_mps

        return read_mps(text, limits)
    from ellipsolve.formats.lp.reader import read_lp

    return read_lp(text, limits)


def problem_in(document: Any, limits: Limits = DEFAULT_LIMITS) -> Problem:
    if isinstance(document, dict) and "problem" in document:
        return problem_at(document["problem"], limits, "/problem")
    return Problem.from_json(document, limits)


def problem_at(value: Any, limits: Limits = DEFAULT_LIMITS, pointer: str = "") -> Problem:
    """What a document holds at `pointer`: a problem's fields, or the text of an LP or MPS file."""
    if not isinstance(value, str):
        return Problem.from_json(value, limits, pointer)
    try:
        if (format := detect_format(value)) == "json":
            fix = "Give the object itself, without quotes, or the text of an LP or MPS file."
            raise InvalidProblem(Fault("The problem is JSON inside a string.", fix))
        return read_problem(value, format, limits)
    except InputError as error:
        raise type(error)([replace(fault, pointer=pointer) for fault in error.faults]) from None


def is_bare_problem(document: Any) -> bool:
    """Whether it is a problem's own fields, rather than a submission that holds them."""
    fields = ("A", "b", "c", "A_ub", "A_eq")
    return (
        isinstance(document, dict)
        and "problem" not in document
        and any(field in document for field in fields)
    )


def write_problem(problem: Problem, format: str) -> str:
    """Raises `InvalidProblem` where the format cannot hold the problem exactly."""
    format = _known(format)
    if format == "json":
        return json.dumps(problem.to_json()) + "\n"
    from ellipsolve.formats.lp.writer import write_lp
    from ellipsolve.formats.mps.writer import write_mps

    with collection_paused():
        return (write_mps if format == "mps" else write_lp)(problem.model)


def _known(format: str) -> str:
    if format.lower() not in FORMATS:
        raise InvalidProblem(Fault(f"There is no format {quoted(format)}.", "Use json, mps or lp."))
    return format.lower()
