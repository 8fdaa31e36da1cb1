"""`ellipsolve check`."""

import json
import sys

import click

from ellipsolve.limits import DEFAULT_LIMITS, UNLIMITED
from ellipsolve.service.cli.flags import reading_flags
from ellipsolve.service.cli.terminal import Exit, emit, reading, say


@click.command()
@click.argument("problem_file", metavar="PROBLEM", type=click.Path(allow_dash=True))
@click.argument("result_file", metavar="RESULT", type=click.Path(allow_dash=True))
@reading_flags
@click.option(
    "--tolerance",
    type=float,
    default=0,
    help="Accept a result for a nearby problem, if nothing moved further than this allows.",
)
@click.option("--json", "as_json", is_flag=True, help='Print {"valid": …, "reason": …}.')
def check(
    problem_file: str,
    result_file: str,
    format: str | None,
    no_limits: bool,
    tolerance: float,
    as_json: bool,
) -> None:
    """Check a saved result against its problem, in exact arithmetic and without the solver.

    RESULT is the output of `ellipsolve solve --json`, or a job from the service. Either file may
    be - for standard input.

    Exit codes: 0 the proof holds, 1 it does not, 2 bad input.
    """
    from ellipsolve.allowances import LARGEST_TOLERANCE
    from ellipsolve.checker import check_result
    from ellipsolve.service.cli.inputs import read_result, read_submission
    from ellipsolve.service.cli.report import claim

    if not 0 <= tolerance <= LARGEST_TOLERANCE:
        raise click.BadParameter(f"Give 0 to {LARGEST_TOLERANCE}.", param_hint="--tolerance")
    limits = UNLIMITED if no_limits else DEFAULT_LIMITS
    with reading(problem_file):
        problem = read_submission(problem_file, format, limits).problem
    with reading(result_file):
        result = read_result(result_file, limits)
    outcome = check_result(problem.model, result, tolerance)
    if as_json:
        emit(json.dumps({"valid": outcome.valid, "reason": outcome.reason}) + "\n")
    elif not outcome:
        say(f"invalid: {outcome.reason}")
        if result.nearby and not tolerance:
            say("The result is for a nearby problem. To accept that, give --tolerance.", err=True)
    else:
        say(f"valid: {claim(problem, result)}")
    sys.exit(Exit.PROVED if outcome else Exit.PROOF_FAILS)
