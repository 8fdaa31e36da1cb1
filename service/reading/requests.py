"""The JSON bodies of requests. Problems and results are left to their own readers to check."""

from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, PlainValidator

from ellipsolve.formats.schema import ChangesSchema, ProblemSchema, ResultSchema
from ellipsolve.options import Options
from ellipsolve.worker.store.records import MAX_PRIORITY

Label = Annotated[str, Field(max_length=1000, description="Any text that helps you find the job.")]
WebhookUrl = Annotated[
    str, Field(max_length=2000, description="Receives a signed POST when the job ends.")
]
Priority = Annotated[
    int,
    Field(
        ge=-MAX_PRIORITY,
        le=MAX_PRIORITY,
        description="Among your own queued jobs, a higher one starts first.",
    ),
]


def _described_as(shape: Any) -> PlainValidator:
    """Like `SkipValidation`, but the OpenAPI document refers to the model instead of copying it."""
    return PlainValidator(lambda value: value, json_schema_input_type=shape)


_FileText = Annotated[str, Field(description="The text of an LP or MPS file.")]
_Problem = Annotated[Any, _described_as(ProblemSchema | _FileText)]
_JobId = Annotated[str, Field(min_length=1, max_length=200)]


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Submission(Body):
    """Give `problem`, or for a scenario, `base` and `changes`."""

    problem: _Problem = None
    base: _JobId | None = Field(
        None,
        description="A finished job of yours. This one takes its problem and options, "
        "starts from its answer, and outlives it.",
    )
    changes: Annotated[Any, _described_as(ChangesSchema | None)] = None
    options: Annotated[Any, _described_as(Options | None)] = None
    label: Label | None = None
    priority: Priority | None = None
    webhook_url: WebhookUrl | None = None


class BatchSubmission(Body):
    """All of the jobs are queued, or none."""

    jobs: list[Annotated[Any, _described_as(Submission)]] = Field(min_length=1)
    base: _JobId | None = Field(None, description="For each job with no `problem` and no `base`.")


class CheckRequest(Body):
    problem: _Problem
    result: Annotated[Any, _described_as(ResultSchema)]
    tolerance: Annotated[Any, _described_as(float | None)] = Field(
        None, description="A result with `nearby` holds only if its moves are within this."
    )
