"""The files that `solve` and `check` are given. `-` is standard input."""

from typing import Any, NamedTuple

import click

from ellipsolve.errors import Fault, InvalidProblem, nearest, unknown_field
from ellipsolve.files import format_of, read_text
from ellipsolve.formats import parse_json, read_problem, result_from_json
from ellipsolve.formats.dispatch import problem_in
from ellipsolve.limits import Limits
from ellipsolve.problem import Problem
from ellipsolve.result import Result

_SUBMISSION_FIELDS = ("problem", "options", "label", "webhook_url", "priority")
_OPTIONS_NOT_NESTED = ("method", "time_limit", "iteration_limit", "precision_bits", "explain")
# Files have had notes under these names since before they were options.
_PERHAPS_OPTIONS = ("tolerance", "gap", "absolute_gap", "start", "proof_version")


class Submission(NamedTuple):
    problem: Problem
    # As parsed, and not yet checked.
    options: Any = None
    label: str | None = None
    priority: Any = None


def read_submission(path: str, format: str | None, limits: Limits) -> Submission:
    text = _text(path, limits)
    format = format or format_of(text, path)
    if format != "json":
        return Submission(read_problem(text, format, limits))
    document = parse_json(text, limits)
    problem = problem_in(document, limits)
    if "problem" not in document:
        return Submission(problem)
    # A file may carry notes of its own, but an option that goes astray must not go unnoticed.
    for name in sorted(document.keys() - set(_SUBMISSION_FIELDS)):
        if name in _OPTIONS_NOT_NESTED:
            raise InvalidProblem(
                Fault(f"'{name}' is an option.", 'Move it into "options".', f"/{name}")
            )
        if name in _PERHAPS_OPTIONS:
            problem.warnings.append(f"'{name}' has no effect outside \"options\".")
        if nearest(name, ["options"]) and name.lower().startswith("o"):
            raise InvalidProblem(unknown_field(name, _SUBMISSION_FIELDS, ""))
    label = document.get("label")
    label = label if isinstance(label, str) else None
    return Submission(problem, document.get("options"), label, document.get("priority"))


def read_result(path: str, limits: Limits) -> Result:
    """A result by itself, or a job that holds one."""
    return _result_in(parse_json(_text(path, limits), limits), limits)


def read_start(path: str, limits: Limits) -> Any:
    """The point of a saved result or job, or else values by name, which `Options` checks."""
    document = parse_json(_text(path, limits), limits)
    is_saved = isinstance(document, dict) and (
        isinstance(document.get("result"), dict) or str(document.get("verdict", "")).isalpha()
    )
    if not is_saved:
        return document
    if (x := _result_in(document, limits).x) is None:
        raise InvalidProblem(Fault("This result has no point.", "Start from one that has `x`."))
    return x


def _result_in(document: Any, limits: Limits) -> Result:
    if not isinstance(document, dict) or "result" not in document:
        return result_from_json(document, limits)
    if document["result"] is None:
        fix = "Fetch it again once its status is finished."
        raise InvalidProblem(Fault("This job has no result.", fix, "/result"))
    return result_from_json(document["result"], limits, "/result")


def _text(path: str, limits: Limits) -> str:
    with click.open_file(path, "rb") as stream:
        return read_text(stream, limits)
