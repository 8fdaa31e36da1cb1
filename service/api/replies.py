"""The shapes of replies, for the OpenAPI document. `rendering` takes its fields from them."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field

from ellipsolve.formats.schema import ResultSchema
from ellipsolve.options import Options
from ellipsolve.result import Verdict
from ellipsolve.worker.store.records import Status


class LogEntry(BaseModel):
    """One iteration. Its numbers are floats, for watching; they prove nothing."""

    seq: int = Field(description="1, 2, … with no gaps.")
    attempt: int
    phase: int = Field(description="One run of shrinking ellipsoids, counted within the attempt.")
    goal: str = Field(description="What the phase looks for.")
    iteration: int
    log10_volume: float | None
    cut: str | None = Field(description="A row's or bound's name, `objective`, or `all`.")
    objective: float | None = Field(description="The best so far.")
    bound: float | None
    seconds: float
    center: list[float] | None = Field(None, description="With at most 10 variables.")
    shape: list[list[float]] | None = Field(None, description="The matrix B, with 2 variables.")
    nodes: int | None = Field(None, description="Solved so far, in branch and bound.")
    gap: float | None = Field(None, description="Between `objective` and `bound`, relative.")


class LogPage(BaseModel):
    entries: list[LogEntry]
    next: int = Field(description="Pass it as `after` to read on.")


class Webhook(BaseModel):
    """How the delivery to `webhook_url` is going."""

    url: str
    status: Literal["pending", "delivered", "abandoned"]
    attempts: int
    error: str | None = Field(description="What went wrong with the last attempt.")


class JobSummary(BaseModel):
    """A job without its result."""

    id: str
    status: Status = Field(description="`failed` means the service broke; a limit is `finished`.")
    label: str | None
    priority: int
    batch: str | None
    base: str | None = Field(description="Of a scenario. That job may be gone by now.")
    request_id: str | None = Field(description="The `X-Request-Id` of its submission.")
    created_at: datetime
    started_at: datetime | None = Field(description="Of the first attempt.")
    ended_at: datetime | None
    attempts: int
    options: Options
    size: dict[str, int] = Field(description="`rows`, `variables`, `nonzeros` and more.")
    warnings: list[str]
    progress: LogEntry | None = Field(description="The newest log entry.")
    verdict: Verdict | None = Field(description="That of the result.")
    error: str | None = Field(description="Why the job `failed`.")
    error_code: Literal["crashed", "memory_limit", "internal_error"] | None
    webhook: Webhook | None


class Job(JobSummary):
    result: ResultSchema | None = Field(
        description="With `explain`, the proved verdict shows here while the job still runs."
    )


class JobPage(BaseModel):
    jobs: list[JobSummary]
    next: str | None = Field(description="Pass it as `cursor` for older jobs; null at the end.")


class Batch(BaseModel):
    id: str
    status: Literal["queued", "running", "finished"] = Field(
        description="`finished` once every job has ended, in whatever way."
    )
    created_at: datetime
    counts: dict[Status, int]
    jobs: list[Job | JobSummary] = Field(description="In the order sent, less those deleted.")


class Check(BaseModel):
    valid: bool
    reason: str | None = Field(description="The first thing that does not hold.")


class Usage(BaseModel):
    """What your key takes of the service, and may take. Null is no limit."""

    queued_jobs: int
    max_queued_jobs: int
    running_jobs: int
    max_running_jobs: int | None
    stored_bytes: int
    max_stored_bytes: int | None


class WebhookSecret(BaseModel):
    secret: str = Field(description="`whsec_`, then the key in base64.")


class WebhookEvent(BaseModel):
    type: Literal["job.finished", "job.failed", "job.canceled"]
    timestamp: datetime
    data: JobSummary


class Health(BaseModel):
    status: Literal["ok"]


class Readiness(Health):
    workers: int


class Fault(BaseModel):
    message: str
    fix: str = Field(description="How to mend it.")
    pointer: str | None = Field(None, description="Its place in a JSON body (RFC 6901).")
    line: int | None = Field(None, description="Its line in the body, from 1.")
    parameter: str | None = Field(None, description="The query parameter at fault.")
    header: str | None = Field(None, description="The header at fault.")


class Error(BaseModel):
    """Problem details (RFC 9457)."""

    type: str
    title: str
    status: int
    detail: str
    errors: list[Fault]
