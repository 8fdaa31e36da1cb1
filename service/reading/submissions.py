"""From the body of a submission or a batch to jobs that are fit to queue."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from ellipsolve.errors import (
    MAX_FAULTS,
    Fault,
    InvalidProblem,
    LimitExceeded,
    pointer_to,
)
from ellipsolve.formats import (
    decode,
    detect_format,
    is_bare_problem,
    parse_json,
    problem_at,
    read_problem,
)
from ellipsolve.formats.json.options import options_from_json
from ellipsolve.formats.validation import validated
from ellipsolve.options import Options
from ellipsolve.problem import Problem
from ellipsolve.service.reading.requests import BatchSubmission, Submission
from ellipsolve.service.settings import Settings
from ellipsolve.service.webhooks.addresses import Undeliverable, parse_destination
from ellipsolve.worker.store.records import NewJob
from ellipsolve.worker.stored_problem import pack_problem

T = TypeVar("T")

_WRAP = 'Put it in the query, or send {"problem": {…}, "options": {…}, "label": …}.'


def read_job(body: bytes, query: dict[str, Any], settings: Settings) -> NewJob:
    """What the query gives takes the place of what the body does."""
    text = decode(body, settings.limits)
    format = query.get("format") or detect_format(text)
    if format == "json":
        return _from_json(parse_json(text, settings.limits), query, settings, "")
    submission = Submission.model_validate({"problem": text})
    return _job(
        lambda: read_problem(text, format, settings.limits), submission, query, settings, ""
    )


def read_batch(body: bytes, settings: Settings) -> list[NewJob]:
    document = parse_json(decode(body, settings.limits), settings.limits)
    submissions = validated(BatchSubmission, document, "").jobs
    most = min(settings.max_batch_jobs, settings.max_queued_jobs)
    if len(submissions) > most:
        message = f"The batch has more than {most:,} jobs."
        raise LimitExceeded(Fault(message, "Split it into smaller batches.", "/jobs"))
    faults: list[Fault] = []
    jobs = []
    for position, submission in enumerate(submissions):
        try:
            jobs.append(_from_json(submission, {}, settings, f"/jobs/{position}"))
        except InvalidProblem as error:
            faults += error.faults
            if len(faults) >= MAX_FAULTS:
                break
    if faults:
        raise InvalidProblem(faults[:MAX_FAULTS])
    return jobs


def _from_json(document: Any, query: dict[str, Any], settings: Settings, pointer: str) -> NewJob:
    problem_pointer = f"{pointer}/problem"
    if is_bare_problem(document):
        _refuse_misplaced(
            document, (*Options.model_fields, *Submission.model_fields), _WRAP, pointer
        )
        document, problem_pointer = {"problem": document}, pointer
    elif isinstance(document, dict):
        _refuse_misplaced(document, Options.model_fields, 'Move it into "options".', pointer)
    submission = validated(Submission, document, pointer)

    def read() -> Problem:
        return problem_at(submission.problem, settings.limits, problem_pointer)

    return _job(read, submission, query, settings, pointer)


def _refuse_misplaced(
    document: dict[str, Any], names: Iterable[str], fix: str, pointer: str
) -> None:
    faults = [
        Fault(f"'{name}' does not belong here.", fix, pointer_to(pointer, name))
        for name in names
        if name in document
    ]
    if faults:
        raise InvalidProblem(faults)


def _job(
    read: Callable[[], Problem],
    submission: Submission,
    query: dict[str, Any],
    settings: Settings,
    pointer: str,
) -> NewJob:
    faults: list[Fault] = []

    def noting_faults(step: Callable[[], T]) -> T | None:
        try:
            return step()
        except InvalidProblem as error:
            faults.extend(error.faults)
            return None

    problem = noting_faults(read)
    options_at = f"{pointer}/options"
    options = noting_faults(lambda: _options(submission.options, query, settings, options_at))
    webhook_url = query.get("webhook_url", submission.webhook_url)
    if webhook_url is not None:
        noting_faults(lambda: _require_deliverable(webhook_url, settings, f"{pointer}/webhook_url"))
    if problem is None or options is None or faults:
        raise InvalidProblem(faults)
    problem.require_supported(options, options_at)
    return NewJob(
        problem=pack_problem(problem),
        options=_in_force(options, settings).model_dump(),
        sent_options=options.model_dump(exclude_defaults=True),
        size=problem.size,
        warnings=problem.warnings,
        label=query.get("label", submission.label),
        webhook_url=webhook_url,
        priority=query.get("priority", submission.priority or 0),
    )


def _options(given: Any, query: dict[str, Any], settings: Settings, pointer: str) -> Options:
    if given is None or isinstance(given, dict):
        given = (given or {}) | {
            name: query[name] for name in Options.model_fields if name in query
        }
    options = options_from_json(given, pointer)
    if options.time_limit is not None and options.time_limit > settings.max_time_limit:
        message = f"This server allows a time_limit of at most {settings.max_time_limit:g} s."
        fix = "Ask for less, or have the operator raise ELLIPSOLVE_MAX_TIME_LIMIT."
        raise InvalidProblem(Fault(message, fix, f"{pointer}/time_limit"))
    return options


def _in_force(options: Options, settings: Settings) -> Options:
    default = min(settings.default_time_limit, settings.max_time_limit)
    return options.model_copy(update={"time_limit": options.time_limit or default})


def _require_deliverable(url: str, settings: Settings, pointer: str) -> None:
    if not settings.webhooks:
        fix = "Leave it out, and use `wait` or the event stream."
        raise InvalidProblem(Fault("This server sends no webhooks.", fix, pointer))
    try:
        parse_destination(url, settings.webhook_allow)
    except Undeliverable as error:
        raise InvalidProblem(Fault(error.message, error.fix, pointer)) from None
