"""Tells the formats apart, and hands a problem to the reader or writer of each."""

import json
import re
from typing import Any, Literal, get_args

from ellipsolve.errors import Fault, InvalidProblem, ParseError, quoted
from ellipsolve.formats.json_text import parse_json
from ellipsolve.limits import DEFAULT_LIMITS, Limits
from ellipsolve.problem import Problem

Format = Literal["json", "mps", "lp"]
FORMATS: tuple[Format, ...] = get_args(Format)

# The first line that is neither blank nor a comment of MPS or LP.
_CONTENT = re.compile(r"(?:\s++|\\\*(?s:.{0,4000}?)\*\\|[*\\$][^\n]*+)*+([^\n]{0,200})")
_MPS_START = re.compile(r"(NAME|ROWS|OBJSENSE?|OBJNAME)(\s|$)", re.IGNORECASE)
_LP_START = re.compile(
    r"((min|max)(imi[sz]e|imum)?|subject|such|st|s\.t\.?|problem|bounds)(\W|$)", re.IGNORECASE
)


def detect_format(text: str) -> Format:
    match = _CONTENT.match(text, text.startswith("\ufeff"))
    assert match
    start = match[1]
    if _MPS_START.match(start):
        return "mps"
    if _LP_START.match(start):
        return "lp"
    if start.startswith(("{", "[", '"')) or re.fullmatch(r"(null|true|false|-?\d[\d.]*)\s*", start):
        return "json"
    message = f"No known format begins with {quoted(start)}." if start else "There is no problem."
    fix = "JSON begins with {, an MPS file with NAME or ROWS, an LP file with Minimize or Maximize."
    raise ParseError(Fault(message, fix, line=text.count("\n", 0, match.start(1)) + 1))


def read_problem(text: str, format: str | None = None, limits: Limits = DEFAULT_LIMITS) -> Problem:
    """JSON may be a bare problem or a whole submission, whose other fields are passed over."""
    format = _known(format) if format else detect_format(text)
    if format == "json":
        return problem_in(parse_json(text, limits), limits)
    raise InvalidProblem(Fault(f"{format} files cannot be read yet.", "Send JSON.", line=1))


def problem_in(document: Any, limits: Limits = DEFAULT_LIMITS) -> Problem:
    if isinstance(document, dict) and "problem" in document:
        return Problem.from_json(document["problem"], limits, "/problem")
    return Problem.from_json(document, limits)


def write_problem(problem: Problem, format: str) -> str:
    """Raises `InvalidProblem` where the format cannot hold the problem exactly."""
    if _known(format) == "json":
        return json.dumps(problem.to_json()) + "\n"
    raise InvalidProblem(Fault(f"{format} files cannot be written yet.", "Ask for JSON."))


def _known(format: str) -> str:
    if format.lower() not in FORMATS:
        raise InvalidProblem(Fault(f"There is no format {quoted(format)}.", "Use json, mps or lp."))
    return format.lower()
