"""The JSON bodies of requests. Problems and results are left to their own readers to check."""

from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, PlainValidator

from ellipsolve.formats.schema import ProblemSchema, ResultSchema
from ellipsolve.options import Options

Label = Annotated[str, Field(max_length=1000, description="Any text that helps you find the job.")]
WebhookUrl = Annotated[
    str, Field(max_length=2000, description="Receives a signed POST when the job ends.")
]


def _described_as(shape: Any) -> PlainValidator:
    """Like `SkipValidation`, but the OpenAPI document refers to the model instead of copying it."""
    return PlainValidator(lambda value: value, json_schema_input_type=shape)


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Submission(Body):
    problem: Annotated[Any, _described_as(ProblemSchema)]
    options: Annotated[Any, _described_as(Options | None)] = None
    label: Label | None = None
    webhook_url: WebhookUrl | None = None


class BatchSubmission(Body):
    """All of the jobs are queued, or none."""

    jobs: list[Annotated[Any, _described_as(Submission)]] = Field(min_length=1)


class CheckRequest(Body):
    problem: Annotated[Any, _described_as(ProblemSchema)]
    result: Annotated[Any, _described_as(ResultSchema)]
