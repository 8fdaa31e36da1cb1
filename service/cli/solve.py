"""`ellipsolve solve`. What takes time to import is imported late, so that --help is instant."""

import json
import sys
from typing import TYPE_CHECKING, Any

import click

from ellipsolve.limits import DEFAULT_LIMITS, UNLIMITED, Limits
from ellipsolve.service.cli.flags import option_flags, reading_flags, service_flags
from ellipsolve.service.cli.terminal import Exit, emit, fail, reading, say, warn

if TYPE_CHECKING:
    from ellipsolve.options import Options
    from ellipsolve.problem import Problem
    from ellipsolve.result import Result
    from ellipsolve.service.cli.inputs import Submission


@click.command()
@click.argument("file", type=click.Path(allow_dash=True))
@service_flags
@option_flags
@reading_flags
@click.option("--json", "as_json", is_flag=True, help="Print the whole result, with its proof.")
@click.option("--csv", "as_csv", is_flag=True, help="Print every variable and row as CSV.")
@click.option(
    "--vipr",
    type=click.Path(dir_okay=False, writable=True),
    metavar="FILE",
    help="Also save the proof as a VIPR certificate.",
)
def solve(
    file: str,
    url: str | None,
    api_key: str | None,
    format: str | None,
    no_limits: bool,
    as_json: bool,
    as_csv: bool,
    vipr: str | None,
    **flags: Any,
) -> None:
    """Solve a JSON, MPS or LP file, plain or compressed; - is standard input.

    A JSON file holds a problem or a whole submission, whose options the flags override.

    Exit codes: 0 a verdict is proved (infeasible and unbounded too), 1 the service's proof fails,
    2 bad input, 3 the verdict is unknown, 4 trouble with the service, 130 interrupted.
    """
    from ellipsolve.service.cli.inputs import read_submission
    from ellipsolve.service.cli.progress import Progress

    if as_json and as_csv:
        raise click.UsageError("Give --json or --csv, not both.")
    limits, progress = UNLIMITED if no_limits else DEFAULT_LIMITS, Progress()
    try:
        with reading(file):
            submission = read_submission(file, format, limits)
            problem = submission.problem
            options = _options(submission, flags, limits, hands_over_proof=as_json)
            problem.require_supported(options)
        if vipr:
            from ellipsolve.service.cli.certificate import require_savable

            require_savable(problem, vipr, file)
        warn(problem.warnings)
        if url:
            from ellipsolve.service.cli.remote import solve_there

            with reading(file):
                result = solve_there(url, api_key, submission, options, progress)
        else:
            from ellipsolve.service.cli.local import solve_here

            result = solve_here(problem, options, progress)
        _print(problem, result, as_json=as_json, as_csv=as_csv)
        if vipr:
            from ellipsolve.service.cli.certificate import save

            save(problem, result, vipr)
    except KeyboardInterrupt:
        fail(Exit.INTERRUPTED, "Interrupted.")
    if progress.is_interrupted:
        sys.exit(Exit.INTERRUPTED)
    sys.exit(Exit.UNKNOWN if result.verdict == "unknown" else Exit.PROVED)


def _options(
    submission: "Submission", flags: dict[str, Any], limits: Limits, *, hands_over_proof: bool
) -> "Options":
    from ellipsolve.formats.json.options import combined, options_from_json
    from ellipsolve.service.cli.inputs import read_start

    in_file = options_from_json(submission.options)
    fields = flags | {"explain": flags["explain"] or None}
    if flags["start"]:
        with reading(flags["start"]):
            fields["start"] = read_start(flags["start"], limits)
    # Whoever is handed the proof may have a checker that knows only version 1.
    is_open = flags["proof_version"] is None and "proof_version" not in in_file.model_fields_set
    if is_open and submission.problem.model.has_integers and not hands_over_proof:
        fields["proof_version"] = 2
    return combined(in_file, fields)


def _print(problem: "Problem", result: "Result", *, as_json: bool, as_csv: bool) -> None:
    from ellipsolve.service.cli.report import headlines, report

    surprises = problem.warnings_for(result)
    if as_json:
        emit(json.dumps(result.to_json() | {"warnings": problem.warnings + surprises}) + "\n")
    elif as_csv:
        from ellipsolve.tables import solution_csv

        emit(solution_csv(problem, result).encode())
        for line in headlines(problem, result):
            say(line, err=True)
    else:
        for line in report(problem, result):
            say(line)
    warn(surprises)
