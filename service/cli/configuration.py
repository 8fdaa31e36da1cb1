"""Settings for the commands that run the service: the environment, with flags laid over it."""

import os
from typing import TypeVar

import click
from pydantic import ValidationError

from ellipsolve.worker.settings import ENV_PREFIX, WorkerSettings

Model = TypeVar("Model", bound=WorkerSettings)


def load_settings(model: type[Model], flags: dict[str, object]) -> Model:
    """Flags go into the environment, which is also how child processes come to see them."""
    for name, value in flags.items():
        if value is not None and value is not False:
            os.environ[ENV_PREFIX + name.upper()] = str(value)
    try:
        return model()
    except ValidationError as error:
        # Without the values, some of which are secrets.
        lines = [
            "".join(f"{ENV_PREFIX}{str(name).upper()}: " for name in detail["loc"][:1])
            + detail["msg"].removeprefix("Value error, ")
            for detail in error.errors()
        ]
        raise click.UsageError("\n".join(lines)) from None
