"""The flags of `solve`, some of which `check` shares."""

from collections.abc import Callable
from typing import Any

import click

Command = Callable[..., Any]


def _setting(flag: str, **attributes: Any) -> Callable[[Command], Command]:
    variable = "ELLIPSOLVE_" + flag.removeprefix("--").replace("-", "_").upper()
    return click.option(flag, envvar=variable, show_envvar=True, **attributes)


def _together(*flags: Callable[[Command], Command]) -> Callable[[Command], Command]:
    def add(command: Command) -> Command:
        for flag in reversed(flags):
            command = flag(command)
        return command

    return add


service_flags = _together(
    _setting(
        "--url", metavar="URL", help="Solve on this service; the proof is still checked here."
    ),
    _setting("--api-key", metavar="KEY", help="The key for that service."),
)
option_flags = _together(
    _setting(
        "--method",
        type=click.Choice(["auto", "khachiyan", "deep-cut", "multi-cut"], case_sensitive=False),
        help="The ellipsoid method to use.",
    ),
    _setting("--time-limit", type=float, metavar="SECONDS", help="Then the verdict is unknown."),
    _setting("--iteration-limit", type=int, metavar="STEPS", help="Then the verdict is unknown."),
    _setting("--precision-bits", type=int, metavar="BITS", help="Fix the working precision."),
    _setting("--explain", is_flag=True, help="Add the conflict, or the ranges of the optimum."),
    _setting("--tolerance", type=float, help="Let rounded data move this much, such as 1e-7."),
    _setting("--gap", type=float, help="Stop an integer search this near its bound: 0.01 is 1%."),
    _setting("--absolute-gap", type=float, help="The same, in the objective's own units."),
    _setting(
        "--proof-version",
        type=click.IntRange(1, 2),
        help="2 allows cuts in an integer proof. It is the default, except with --json.",
    ),
    click.option(
        "--start",
        type=click.Path(allow_dash=True),
        metavar="FILE",
        help="Start an integer search from a saved result, or from JSON values by name.",
    ),
)
reading_flags = _together(
    click.option(
        "--format",
        type=click.Choice(["json", "mps", "lp"], case_sensitive=False),
        help="The problem's format, which its content otherwise tells.",
    ),
    click.option(
        "--no-limits", is_flag=True, help="Read input of any size. For files that you trust."
    ),
)
