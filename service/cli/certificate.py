"""`--vipr`: saving the proof as a VIPR certificate."""

from pathlib import Path

from ellipsolve.formats.vipr import NotExportable, require_exportable
from ellipsolve.functions.vipr import vipr
from ellipsolve.problem import Problem
from ellipsolve.result import Result
from ellipsolve.service.cli.terminal import Exit, fail, reading, warn


def require_savable(problem: Problem, path: str, source: str) -> None:
    """Refuses before the solve whatever can be known by then."""
    try:
        require_exportable(problem.model)
    except NotExportable as error:
        fail(Exit.BAD_INPUT, f"--vipr: {error}")
    target = Path(path)
    if not target.parent.is_dir():
        fail(Exit.BAD_INPUT, f"--vipr: There is no folder {target.parent}.")
    if target.resolve() == Path(source).resolve():
        fail(Exit.BAD_INPUT, "--vipr: That file holds the problem. Give another name.")


def save(problem: Problem, result: Result, path: str) -> None:
    try:
        text = vipr(problem, result)
    except NotExportable as error:
        message = f"{path} was not written: {error}"
        # `unknown` has an exit code of its own. Any other would pass for a certificate saved.
        if result.verdict != "unknown":
            fail(Exit.BAD_INPUT, message)
        warn([message])
    else:
        with reading(path):
            Path(path).write_bytes(text.encode())
