"""The command, run in this process."""

from pathlib import Path

from click.testing import CliRunner

from ellipsolve.service.cli import main

EXAMPLES = Path(__file__).parent.parent.parent / "examples"
TEXTBOOK = EXAMPLES / "textbook.json"


def run(*arguments, **settings):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False, **settings)
