"""Query parameters. These models validate them, and describe them in the OpenAPI document."""

from typing import Annotated, Literal, TypeVar

from flask import request
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from ellipsolve.errors import faults_from_validation
from ellipsolve.options import Options
from ellipsolve.service.reading.requests import Label, WebhookUrl
from ellipsolve.service.refusal import Refusal
from ellipsolve.worker.logbook import MAX_JOB_ENTRIES
from ellipsolve.worker.store.records import Status

MAX_WAIT_SECONDS = 60
MAX_PAGE = 1000

Wait = Annotated[
    float,
    Field(ge=0, description="Hold the reply this many seconds, 60 at most, or until the end."),
    AfterValidator(lambda seconds: min(seconds, MAX_WAIT_SECONDS)),
]
Format = Annotated[Literal["json", "mps", "lp"], BeforeValidator(str.lower)]
Seq = Annotated[int, Field(ge=0, le=2**53, description="Start after the entry with this `seq`.")]


class Query(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)


class JobQuery(Query):
    wait: Wait = 0


class SubmitQuery(Options):
    """Unknown names are refused here, since a misspelt option would change the answer."""

    wait: Wait = 0
    format: Format | None = Field(None, description="By default it is told from the content.")
    label: Label | None = None
    webhook_url: WebhookUrl | None = None


class BatchQuery(JobQuery):
    results: bool = Field(True, description="`false` leaves out the results, for cheap polling.")


class SubmitBatchQuery(BatchQuery):
    model_config = ConfigDict(extra="forbid")


class ListQuery(Query):
    status: Status | None = None
    cursor: int | None = Field(None, ge=0, le=2**53, description="The `next` of the page before.")
    limit: Annotated[int, AfterValidator(lambda limit: min(limit, MAX_PAGE))] = Field(
        50, ge=1, description=f"No page holds more than {MAX_PAGE}."
    )


class LogQuery(Query):
    after: Seq = 0
    limit: Annotated[int, AfterValidator(lambda limit: min(limit, MAX_JOB_ENTRIES))] = Field(
        MAX_JOB_ENTRIES, ge=1, description="By default, all that there are."
    )


class EventsQuery(Query):
    after: Seq = 0


class ProblemQuery(Query):
    format: Format = "json"


Model = TypeVar("Model", bound=BaseModel)


def read_query(model: type[Model]) -> Model:
    """A parameter with an empty value counts as absent."""
    try:
        return model.model_validate({name: text for name, text in request.args.items() if text})
    except ValidationError as error:
        faults = faults_from_validation(error, known=list(model.model_fields))
        errors = [
            {"message": fault.message, "fix": fault.fix, "parameter": (fault.pointer or "")[1:]}
            for fault in faults
        ]
        raise Refusal(422, errors) from None
