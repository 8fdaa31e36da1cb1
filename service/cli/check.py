"""`ellipsolve check`."""

import json
import sys

import click

from ellipsolve.limits import DEFAULT_LIMITS, UNLIMITED
from ellipsolve.service.cli.solve import format_option, no_limits_option
from ellipsolve.service.cli.terminal import Exit, reading, say


@click.command()
@click.argument("problem_file", metavar="PROBLEM", type=click.Path(allow_dash=True))
@click.argument("result_file", metavar="RESULT", type=click.Path(allow_dash=True))
@format_option
@no_limits_option
@click.option("--json", "as_json", is_flag=True, help='Print {"valid": …, "reason": …}.')
def check(
    problem_file: str, result_file: str, format: str | None, no_limits: bool, as_json: bool
) -> None:
    """Check a saved result against its problem, in exact arithmetic and without the solver.

    RESULT is the output of `ellipsolve solve --json`, or a job from the service. Either file may
    be - for standard input.

    Exit codes: 0 the proof holds, 1 it does not, 2 bad input.
    """
    from ellipsolve.checker import check_result
    from ellipsolve.service.cli.inputs import read_result, read_submission

    limits = UNLIMITED if no_limits else DEFAULT_LIMITS
    with reading(problem_file):
        problem = read_submission(problem_file, format, limits).problem
    with reading(result_file):
        result = read_result(result_file, limits)
    outcome = check_result(problem.model, result)
    if as_json:
        click.echo(json.dumps({"valid": outcome.valid, "reason": outcome.reason}))
    elif not outcome:
        say(f"invalid: {outcome.reason}")
    elif result.verdict == "unknown":
        claim = "nothing" if result.x is None else "only that x is feasible"
        say(f"valid: but the verdict is unknown, which claims {claim}")
    else:
        say(f"valid: the verdict {result.verdict} is proved")
    sys.exit(Exit.PROVED if outcome else Exit.PROOF_FAILS)
