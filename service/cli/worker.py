"""`ellipsolve worker`."""

import click


@click.command()
@click.option("--redis-url", metavar="URL", help="The store that the service uses.")
def worker(**flags: object) -> None:
    """Solve the jobs of a service that runs elsewhere, one at a time.

    Run one for each core. SIGTERM or Ctrl-C hands the running job back.
    """
    from service.cli.configuration import load_settings
    from worker.main import run_worker
    from worker.settings import WorkerSettings

    settings = load_settings(WorkerSettings, flags)
    if settings.redis_url is None:
        raise click.UsageError("Name the store with --redis-url or ELLIPSOLVE_REDIS_URL.")
    run_worker(settings.redis_url, settings)
