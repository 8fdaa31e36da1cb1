"""From the body of a submission or a batch to jobs that are fit to queue."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple, TypeVar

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
from ellipsolve.formats.schema import ChangesSchema
from ellipsolve.formats.validation import validated
from ellipsolve.options import Options
from ellipsolve.problem import Problem
from ellipsolve.service.reading.bases import Bases
from ellipsolve.service.reading.requests import BatchSubmission, Submission
from ellipsolve.service.settings import Settings
from ellipsolve.service.webhooks.addresses import Undeliverable, parse_destination
from ellipsolve.worker.store.records import NewJob
from ellipsolve.worker.stored_problem import pack_changes, pack_problem

S = TypeVar("S")
T = TypeVar("T")

_WRAP = 'Put it in the query, or send {"problem": {…}, "options": {…}, "label": …}.'


class _Base(NamedTuple):
    id: str
    pointer: str


class _Asked(NamedTuple):
    """A submission whose own fields are sound. Its problem or changes are yet to be read."""

    submission: Submission
    pointer: str
    # A scenario has a base, and any other submission a way to read its problem.
    source: _Base | Callable[[], Problem]

    @property
    def base(self) -> str | None:
        return self.source.id if isinstance(self.source, _Base) else None


def read_job(
    body: bytes, query: dict[str, Any], settings: Settings, bases: Bases | None = None
) -> NewJob:
    """What the query gives takes the place of what the body does."""
    bases = bases or Bases({})
    text = decode(body, settings.limits)
    format = query.get("format") or detect_format(text)
    if format == "json":
        asked = _asked(parse_json(text, settings.limits), settings, "", None)
    else:
        asked = _Asked(Submission(), "", lambda: read_problem(text, format, settings.limits))
    bases.require(_places_of_bases([asked]))
    return _job(asked, query, settings, bases)


def read_batch(body: bytes, settings: Settings, bases: Bases) -> list[NewJob]:
    document = parse_json(decode(body, settings.limits), settings.limits)
    batch = validated(BatchSubmission, document, "")
    most = min(settings.max_batch_jobs, settings.max_queued_jobs)
    if len(batch.jobs) > most:
        message = f"The batch has more than {most:,} jobs."
        raise LimitExceeded(Fault(message, "Split it into smaller batches.", "/jobs"))
    shared = None if batch.base is None else _Base(batch.base, "/base")
    faults: dict[int, list[Fault]] = {}

    def each(items: Iterable[tuple[int, S]], step: Callable[[int, S], T]) -> dict[int, T]:
        done = {}
        for position, item in items:
            try:
                done[position] = step(position, item)
            except InvalidProblem as error:
                faults[position] = error.faults
                if sum(map(len, faults.values())) >= MAX_FAULTS:
                    break
        return done

    asked = each(enumerate(batch.jobs), lambda i, job: _asked(job, settings, f"/jobs/{i}", shared))
    bases.require(_places_of_bases(asked.values()))
    by_base = sorted(asked.items(), key=lambda item: item[1].base or "")
    jobs = each(by_base, lambda _, job: _job(job, {}, settings, bases))
    if faults:
        raise InvalidProblem([fault for i in sorted(faults) for fault in faults[i]][:MAX_FAULTS])
    return [jobs[position] for position in sorted(jobs)]


def _places_of_bases(asked: Iterable[_Asked]) -> dict[str, str]:
    places: dict[str, str] = {}
    for each in asked:
        if isinstance(each.source, _Base):
            places.setdefault(*each.source)
    return places


def _asked(document: Any, settings: Settings, pointer: str, shared: _Base | None) -> _Asked:
    """`shared` is the base of the batch."""
    problem_pointer = f"{pointer}/problem"
    if isinstance(document, dict) and (shared or "base" in document or "changes" in document):
        _refuse_misplaced(document, ChangesSchema.model_fields, 'Move it into "changes".', pointer)
    if is_bare_problem(document):
        _refuse_misplaced(
            document, (*Options.model_fields, *Submission.model_fields), _WRAP, pointer
        )
        document, problem_pointer = {"problem": document}, pointer
    elif isinstance(document, dict):
        _refuse_misplaced(document, Options.model_fields, 'Move it into "options".', pointer)
    submission = validated(Submission, document, pointer)
    if fault := _fault_of_source(submission, pointer, shared):
        raise InvalidProblem(fault)
    base = shared if submission.base is None else _Base(submission.base, f"{pointer}/base")
    if submission.problem is None and base is not None:
        return _Asked(submission, pointer, base)
    read = partial(problem_at, submission.problem, settings.limits, problem_pointer)
    return _Asked(submission, pointer, read)


def _fault_of_source(submission: Submission, pointer: str, shared: _Base | None) -> Fault | None:
    has_problem, has_changes = submission.problem is not None, submission.changes is not None
    if has_problem and submission.base is not None:
        fix = "Leave out `problem` to change the base's, or `base` to solve this one."
        return Fault("There is both a `problem` and a `base`.", fix, f"{pointer}/base")
    has_base = not has_problem and (submission.base is not None or shared is not None)
    if has_changes and not has_base:
        fix = "Give the id of a finished job as `base`, and no `problem`."
        return Fault("`changes` needs a `base`.", fix, f"{pointer}/changes")
    if not has_problem and not has_base:
        fix = "Add it, as an object or the text of a file, or give a finished job as `base`."
        return Fault("The field 'problem' is missing.", fix, f"{pointer}/problem")
    return None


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


def _job(asked: _Asked, query: dict[str, Any], settings: Settings, bases: Bases) -> NewJob:
    submission, pointer, source = asked
    changes = {} if submission.changes is None else submission.changes
    faults: list[Fault] = []

    def noting_faults(step: Callable[[], T]) -> T | None:
        try:
            return step()
        except InvalidProblem as error:
            faults.extend(error.faults)
            return None

    def read() -> Problem:
        if not isinstance(source, _Base):
            return source()
        return bases.problem(source.id).with_changes(changes, settings.limits, f"{pointer}/changes")

    problem = noting_faults(read)
    inherited = _inherited(bases.options(asked.base), settings) if asked.base else {}
    options_at = f"{pointer}/options"
    options = noting_faults(
        lambda: _options(inherited, submission.options, query, settings, options_at)
    )
    webhook_url = query.get("webhook_url", submission.webhook_url)
    if webhook_url is not None:
        noting_faults(lambda: _require_deliverable(webhook_url, settings, f"{pointer}/webhook_url"))
    if problem is None or options is None or faults:
        raise InvalidProblem(faults)
    problem.require_supported(options, options_at)
    return NewJob(
        problem=pack_changes(changes) if asked.base else pack_problem(problem),
        options=_in_force(options, settings).model_dump(),
        sent_options=options.model_dump(exclude_defaults=True),
        size=problem.size,
        warnings=problem.warnings,
        label=query.get("label", submission.label),
        webhook_url=webhook_url,
        priority=query.get("priority", submission.priority or 0),
        base=asked.base,
    )


def _inherited(options: dict[str, Any], settings: Settings) -> dict[str, Any]:
    """The operator may have lowered the limit since the base ran. `start` is not among these."""
    return options | {"time_limit": min(options["time_limit"], settings.max_time_limit)}


def _options(
    inherited: dict[str, Any], given: Any, query: dict[str, Any], settings: Settings, pointer: str
) -> Options:
    if given is None or isinstance(given, dict):
        overrides = {name: query[name] for name in Options.model_fields if name in query}
        given = inherited | (given or {}) | overrides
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
