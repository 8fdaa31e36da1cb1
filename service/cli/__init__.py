"""The `ellipsolve` command. A subcommand is imported only when it is run, to start at once."""

from importlib import import_module

import click

# Each is the function of that name in the module of that name.
_COMMANDS = {
    "serve": "Run the service: web, workers and store.",
    "worker": "Solve jobs for a service that runs elsewhere.",
    "solve": "Solve a JSON, MPS or LP file, here or on a server.",
    "check": "Check a saved result against its problem.",
}


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"{__name__}.{cmd_name}"), cmd_name)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(_COMMANDS.items()))


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="ellipsolve")
def main() -> None:
    """Linear programs solved by the ellipsoid method, with exact verdicts and proofs."""
