"""`ellipsolve serve`."""

import json
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from ellipsolve.service.settings import Settings


@click.command()
@click.option("--host", metavar="H", help="The address to listen on.  [default: 127.0.0.1]")
@click.option("--port", metavar="P", type=int, help="0 picks a free one.  [default: 8000]")
@click.option(
    "--workers",
    metavar="N",
    type=int,
    help="Jobs solved at once; 0 leaves them to other hosts.  [default: the cores, up to 4]",
)
@click.option(
    "--data-dir",
    metavar="DIR",
    help="Where the embedded store keeps jobs.  [default: ~/.local/share/ellipsolve]",
)
@click.option("--redis-url", metavar="URL", help="Use this Redis or Valkey, not an embedded one.")
@click.option("--allow-anonymous", is_flag=True, help="Listen beyond loopback without API keys.")
def serve(**flags: object) -> None:
    """Run the service: web, workers and store. Ctrl-C stops all of them.

    SIGUSR1 lets running jobs end first.

    Each option is also a variable, such as ELLIPSOLVE_PORT. ELLIPSOLVE_API_KEYS (name:key,…) makes
    callers show a key. docs/operations.md lists every setting.
    """
    from ellipsolve.service.cli.configuration import load_settings
    from ellipsolve.service.launch import serve as launch
    from ellipsolve.service.launch.supervisor import LaunchError
    from ellipsolve.service.settings import Settings

    settings = load_settings(Settings, flags)
    try:
        launch.serve(settings, lambda url, store: click.echo(_greeting(settings, url, store)))
    except LaunchError as error:
        raise click.ClickException(str(error)) from None


def _greeting(settings: "Settings", url: str, store_url: str | None) -> str:
    from ellipsolve.formats.schema import TEXTBOOK

    body = json.dumps({"problem": TEXTBOOK}, separators=(",", ":"))
    key = ' -H "Authorization: Bearer $KEY"' if settings.api_keys else ""
    lines = [f"ellipsolve is listening on {url}"]
    if store_url is not None:
        lines += [f"  data     {settings.data_dir}", f"  store    {store_url}"]
    lines.append(f"  workers  {settings.workers}")
    if settings.workers:
        lines[-1] += " (after an install they first compile for a minute or so; jobs wait)"
    lines += [
        "",
        "Open that address in a browser, or try:",
        f"  curl '{url}/v1/jobs?wait=60'{key} -d '{body}'",
        "",
    ]
    return "\n".join(lines)
