"""The JSON bodies of requests. Problems and results are left to their own readers to check."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field, SkipValidation

from ellipsolve.formats.schema import ProblemSchema, ResultSchema
from ellipsolve.options import Options

Label = Annotated[str, Field(max_length=1000, description="Any text that helps you find the job.")]
WebhookUrl = Annotated[
    str, Field(max_length=2000, description="Receives a signed POST when the job ends.")
]


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Submission(Body):
    problem: SkipValidation[ProblemSchema]
    options: SkipValidation[Options | None] = None
    label: Label | None = None
    webhook_url: WebhookUrl | None = None


class BatchSubmission(Body):
    """All of the jobs are queued, or none."""

    jobs: list[SkipValidation[Submission]] = Field(min_length=1)


class CheckRequest(Body):
    problem: SkipValidation[ProblemSchema]
    result: SkipValidation[ResultSchema]
