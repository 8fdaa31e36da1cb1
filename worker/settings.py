"""What an operator can set for a worker. Each field X is the variable ELLIPSOLVE_X."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from ellipsolve.worker.store.address import connection_pool

ENV_PREFIX = "ELLIPSOLVE_"


class WorkerSettings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix=ENV_PREFIX, env_ignore_empty=True, frozen=True, allow_inf_nan=False
    )

    redis_url: str | None = Field(None, repr=False)
    solve_memory_mb: int = Field(4096, ge=1)
    solver_threads: int | None = Field(None, ge=1)
    niceness: int = Field(10, ge=0, le=19)
    drain_seconds: float = Field(0, ge=0, le=1e7)
    log_level: Annotated[
        Literal["debug", "info", "warning", "error"], BeforeValidator(str.lower)
    ] = "info"
    log_format: Literal["auto", "json", "text"] = "auto"

    @field_validator("redis_url")
    @classmethod
    def _is_a_redis_url(cls, url: str | None) -> str | None:
        if url is not None:
            connection_pool(url)
        return url
