"""What an operator can set. Each field X is the variable ELLIPSOLVE_X; see docs/operations.md."""

import os
import re
from dataclasses import fields
from functools import cached_property
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, create_model, field_validator, model_validator
from pydantic_settings import NoDecode

from ellipsolve.limits import Limits
from ellipsolve.service.cores import usable_cores
from ellipsolve.service.webhooks.signing import secret_bytes
from ellipsolve.worker.settings import WorkerSettings

_KEY_ENTRY = re.compile(r"([\w.@-]{1,64})\s*:\s*([!-~]+)", re.ASCII)


def _items(value: Any) -> Any:
    if isinstance(value, str):
        return [item.strip() for item in value.split(",") if item.strip()]
    return value


def _owners_by_key(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    owners: dict[str, str] = {}
    for position, entry in enumerate(_items(value), 1):
        # The messages leave the entry out, since it may hold a key.
        match = _KEY_ENTRY.fullmatch(entry)
        if match is None:
            raise ValueError(
                f"entry {position} is not name:key, with a name of letters, digits and _.@- "
                "and a key of ASCII without spaces"
            )
        name, key = match.groups()
        if owners.setdefault(key, name) != name:
            raise ValueError(f"{owners[key]} and {name} have the same key")
    return owners


def _networks(value: Any) -> Any:
    return [ip_network(item, strict=False) for item in _items(value)]


def _default_data_dir() -> Path:
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / "ellipsolve"


# Every limit of the readers is a setting of the same name.
_limit_fields: dict[str, Any] = {
    limit.name: (int, Field(limit.default, ge=1)) for limit in fields(Limits)
}
_WithLimits: type[WorkerSettings] = create_model(
    "_WithLimits", __base__=WorkerSettings, **_limit_fields
)


class Settings(_WithLimits):
    host: str = "127.0.0.1"
    port: int = Field(8000, ge=0, le=65535)
    workers: int = Field(default_factory=lambda: min(usable_cores(), 4), ge=0)
    web_processes: int = Field(2, ge=1)
    data_dir: Path = Field(default_factory=_default_data_dir)
    store_memory_mb: int = Field(4096, ge=1)
    retention_seconds: float = Field(7 * 24 * 3600, gt=0, le=1e10)

    # From each key to the name of its owner.
    api_keys: Annotated[dict[str, str], NoDecode, BeforeValidator(_owners_by_key)] = Field(
        {}, repr=False
    )
    allow_anonymous: bool = False
    allowed_hosts: Annotated[tuple[str, ...], NoDecode, BeforeValidator(_items)] = ()
    rate_limit: int = Field(12_000, ge=0)
    max_queued_jobs: int = Field(10_000, ge=1)
    max_running_jobs: int = Field(0, ge=0)
    max_stored_bytes: int | None = Field(None, ge=0, le=2**50)
    max_batch_jobs: int = Field(1000, ge=1)
    max_waiting: int = Field(200, ge=0)

    default_time_limit: float = Field(600, gt=0)
    max_time_limit: float = Field(86_400, gt=0)
    read_time_limit: float = Field(60, gt=0, le=86_400)
    check_time_limit: float = Field(20, gt=0, le=86_400)
    read_memory_mb: int = Field(3072, ge=1)

    webhooks: bool = True
    webhook_allow: Annotated[
        tuple[IPv4Network | IPv6Network, ...], NoDecode, BeforeValidator(_networks)
    ] = ()
    # All of them sign, and callers are told the first.
    webhook_secret: Annotated[tuple[str, ...], NoDecode, BeforeValidator(_items)] = Field(
        (), repr=False
    )

    access_log: bool = False

    @field_validator("webhook_secret")
    @classmethod
    def _are_signing_secrets(cls, secrets: tuple[str, ...]) -> tuple[str, ...]:
        for secret in secrets:
            secret_bytes(secret)
        return secrets

    @model_validator(mode="after")
    def _default_is_within_limit(self) -> Self:
        if "default_time_limit" in self.model_fields_set and (
            self.default_time_limit > self.max_time_limit
        ):
            raise ValueError("ELLIPSOLVE_DEFAULT_TIME_LIMIT is above ELLIPSOLVE_MAX_TIME_LIMIT")
        return self

    @cached_property
    def names(self) -> set[str]:
        return set(self.api_keys.values())

    @cached_property
    def limits(self) -> Limits:
        return Limits(**{name: getattr(self, name) for name in _limit_fields})
