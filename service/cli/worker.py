"""`ellipsolve worker`."""

import socket
from contextlib import closing

import click


@click.command()
@click.option("--redis-url", metavar="URL", help="The store that the service uses.")
@click.option(
    "--health-check",
    is_flag=True,
    help="Start nothing; succeed if a worker on this host is in touch with the store.",
)
def worker(health_check: bool, **flags: object) -> None:
    """Solve the jobs of a service that runs elsewhere, one at a time.

    Run one for each core. SIGTERM or Ctrl-C hands the running job back; SIGUSR1 lets it end first.
    """
    from ellipsolve.service.cli.configuration import load_settings
    from ellipsolve.worker.main import run_worker
    from ellipsolve.worker.settings import WorkerSettings

    settings = load_settings(WorkerSettings, flags)
    if settings.redis_url is None:
        raise click.UsageError("Name the store with --redis-url or ELLIPSOLVE_REDIS_URL.")
    if health_check:
        _require_local_worker(settings.redis_url)
    else:
        _require_access(settings.redis_url)
        run_worker(settings.redis_url, settings)


def _require_access(redis_url: str) -> None:
    from ellipsolve.worker.store.connection import Database

    with closing(Database(redis_url)) as database:
        if denial := database.denial():
            raise click.ClickException(denial)


def _require_local_worker(redis_url: str) -> None:
    from redis import RedisError

    from ellipsolve.worker.store import Store

    try:
        if not Store(redis_url).gauges.has_worker_on(socket.gethostname()):
            raise click.ClickException("No worker on this host has a recent heartbeat.")
    except RedisError as error:
        raise click.ClickException(f"The store is unavailable: {error}") from None
