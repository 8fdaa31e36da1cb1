"""`ellipsolve solve`. What takes time to import is imported late, so that --help is instant."""

import json
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

from ellipsolve.limits import DEFAULT_LIMITS, UNLIMITED
from ellipsolve.service.cli.terminal import Exit, fail, reading, say

if TYPE_CHECKING:
    from ellipsolve.options import Options
    from ellipsolve.result import Result
    from ellipsolve.service.cli.inputs import Submission
    from ellipsolve.service.cli.progress import Progress

Command = Callable[..., Any]


def _setting(flag: str, **attributes: Any) -> Callable[[Command], Command]:
    variable = "ELLIPSOLVE_" + flag.removeprefix("--").replace("-", "_").upper()
    return click.option(flag, envvar=variable, show_envvar=True, **attributes)


format_option = click.option(
    "--format",
    type=click.Choice(["json", "mps", "lp"], case_sensitive=False),
    help="The problem's format, which its content otherwise tells.",
)
no_limits_option = click.option(
    "--no-limits", is_flag=True, help="Read input of any size. For files that you trust."
)


@click.command()
@click.argument("file", type=click.Path(allow_dash=True))
@_setting("--url", metavar="URL", help="Solve on this service; the proof is still checked here.")
@_setting("--api-key", metavar="KEY", help="The key for that service.")
@_setting(
    "--method",
    type=click.Choice(["auto", "khachiyan", "deep-cut", "multi-cut"], case_sensitive=False),
    help="The ellipsoid method to use.",
)
@_setting("--time-limit", type=float, metavar="SECONDS", help="Then the verdict is unknown.")
@_setting("--iteration-limit", type=int, metavar="STEPS", help="Then the verdict is unknown.")
@_setting("--precision-bits", type=int, metavar="BITS", help="Fix the working precision.")
@_setting("--explain", is_flag=True, help="Add the conflict, or the ranges of the optimum.")
@format_option
@no_limits_option
@click.option("--json", "as_json", is_flag=True, help="Print the whole result, with its proof.")
def solve(
    file: str,
    url: str | None,
    api_key: str | None,
    format: str | None,
    no_limits: bool,
    as_json: bool,
    **flags: Any,
) -> None:
    """Solve a JSON, MPS or LP file, plain or gzipped; - is standard input.

    A JSON file holds a problem or a whole submission, whose options the flags override.

    Exit codes: 0 a verdict is proved (infeasible and unbounded too), 1 the service's proof fails,
    2 bad input, 3 the verdict is unknown, 4 trouble with the service, 130 interrupted.
    """
    from ellipsolve.formats.json.options import combined, options_from_json
    from ellipsolve.service.cli.inputs import read_submission
    from ellipsolve.service.cli.progress import Progress
    from ellipsolve.service.cli.report import report

    try:
        with reading(file):
            submission = read_submission(file, format, UNLIMITED if no_limits else DEFAULT_LIMITS)
            problem = submission.problem
            flags["explain"] = flags["explain"] or None
            options = combined(options_from_json(submission.options), flags)
            problem.require_supported(options)
        _warn(problem.warnings)
        if url:
            result = _solve_there(url, api_key, file, submission, options, Progress())
        else:
            result = _solve_here(submission, options, Progress())
    except KeyboardInterrupt:
        fail(Exit.INTERRUPTED, "Interrupted.")
    surprises = problem.warnings_for(result)
    if as_json:
        click.echo(json.dumps(result.to_json() | {"warnings": problem.warnings + surprises}))
    else:
        for line in report(problem, result):
            say(line)
    _warn(surprises)
    sys.exit(Exit.UNKNOWN if result.verdict == "unknown" else Exit.PROVED)


def _warn(warnings: list[str]) -> None:
    for warning in warnings:
        say(f"warning: {warning}", err=True)


def _solve_here(submission: "Submission", options: "Options", progress: "Progress") -> "Result":
    with progress.shown("Loading the solver. The first run compiles it, in about half a minute."):
        from ellipsolve.functions.solve import solve
        from ellipsolve.solver import warm_up

        # Compiling must not count against a time limit, and takes long enough to need a word.
        if options.time_limit or progress.is_visible:
            warm_up()
        progress.describe("Solving.")
        return solve(submission.problem, options, observer=progress.observer)


def _solve_there(
    url: str,
    api_key: str | None,
    file: str,
    submission: "Submission",
    options: "Options",
    progress: "Progress",
) -> "Result":
    from ellipsolve.client import Client, ClientError, ProofRejected

    problem, _, label = submission
    try:
        with (
            reading(file),
            progress.shown("Waiting for the service."),
            Client(url, api_key) as client,
        ):
            return client.solve(problem, options, observer=progress.observer, label=label)
    except ProofRejected as error:
        fail(Exit.PROOF_FAILS, str(error))
    except ClientError as error:
        fail(Exit.SERVICE_TROUBLE, str(error))
