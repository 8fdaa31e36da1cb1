"""The routes of the service as methods."""

import math
import os
import time
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from typing import Any, Self
from urllib.parse import quote

from ellipsolve.checker import check_result
from ellipsolve.client.errors import ClientError, ProofRejected, StateConflict, WaitTimeout
from ellipsolve.client.jobs import Batch, Job
from ellipsolve.client.questions import ProblemLike, question_of, questions_of
from ellipsolve.client.rounds import JobChain
from ellipsolve.client.transport import Overdue, Transport
from ellipsolve.errors import Fault, InputError, InvalidProblem
from ellipsolve.formats import result_from_json
from ellipsolve.formats.json.options import combined, options_from_json
from ellipsolve.limits import DEFAULT_LIMITS, UNLIMITED
from ellipsolve.options import Options
from ellipsolve.problem import Problem
from ellipsolve.progress import LogEntry, Observer, Stopped
from ellipsolve.result import Result
from ellipsolve.separation.oracle import Oracle, Separate
from ellipsolve.separation.rounds import Backend, solve_with_oracle

DEFAULT_URL = "http://127.0.0.1:8000"

_LONG_POLL = 30.0
_LOG_POLL = 0.25
_LOG_PAGE = 1000
# A reply is as large as the service allows, but a few of its bytes must not stand for gigabytes.
_REPLY_LIMITS = replace(
    UNLIMITED,
    max_exponent=DEFAULT_LIMITS.max_exponent,
    max_expanded_digits=DEFAULT_LIMITS.max_expanded_digits,
)


class Client:
    """Talks to one service. Safe to share between threads; close it, or use it in `with`.

    `url` and `api_key` default to ELLIPSOLVE_URL and ELLIPSOLVE_API_KEY. A request that gets no
    reply within `timeout` seconds, or finds the service busy, is repeated up to `retries` times.
    Submissions carry an idempotency key, so a repeat never makes a second job.
    """

    def __init__(
        self,
        url: str | None = None,
        api_key: str | None = None,
        *,
        timeout: float = 60,
        retries: int = 6,
    ) -> None:
        url = url or os.environ.get("ELLIPSOLVE_URL") or DEFAULT_URL
        api_key = api_key or os.environ.get("ELLIPSOLVE_API_KEY")
        self._transport = Transport(url, api_key, timeout, retries)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._transport.close()

    def solve(
        self,
        problem: ProblemLike | None = None,
        options: Options | None = None,
        *,
        base: Job | str | None = None,
        changes: Mapping[str, Any] | None = None,
        observer: Observer | None = None,
        separate: Oracle | Separate | None = None,
        label: str | None = None,
        priority: int | None = None,
        **option_fields: Any,
    ) -> Result:
        """As `ellipsolve.solve`, but on the service. Ctrl-C or the observer cancels the job.

        The oracle `separate` runs in this process, and each of its rounds is a job.
        """
        submit = partial(self.submit, label=label, priority=priority)
        if separate is None:
            job = submit(problem, options, base=base, changes=changes, **option_fields)
            return self._result_of(job, observer)
        if problem is None or base is not None or changes is not None:
            fix = "Give a problem, such as client.problem(job).changed(**changes), and no base."
            raise InvalidProblem(Fault("`separate` needs the problem itself.", fix))
        backend = Backend(JobChain(submit, self._result_of, self.delete).solve)
        options = combined(options, option_fields)
        problem = problem if isinstance(problem, Problem) else Problem.from_json(dict(problem))
        return solve_with_oracle(problem, separate, options, observer, backend)

    def submit(
        self,
        problem: ProblemLike | None = None,
        options: Options | None = None,
        *,
        base: Job | str | None = None,
        changes: Mapping[str, Any] | None = None,
        label: str | None = None,
        webhook_url: str | None = None,
        idempotency_key: str | None = None,
        priority: int | None = None,
        **option_fields: Any,
    ) -> Job:
        """Queue a job. Give your own `idempotency_key` to make a rerun of your program safe too.

        In place of a problem, give a finished job as `base`, and `changes` as `Problem.changed`
        takes them. The base's options then hold, but for those that you give.
        """
        question = question_of(problem, base, changes, options, option_fields)
        body = question.submission(label=label, webhook_url=webhook_url, priority=priority)
        key = idempotency_key or uuid.uuid4().hex
        reply = self._transport.request("POST", "/v1/jobs", body, idempotency_key=key)
        return self._checked(reply, question.job(reply))

    def submit_batch(
        self,
        problems: Iterable[ProblemLike] | None = None,
        options: Options | None = None,
        *,
        base: Job | str | None = None,
        changes: Iterable[Mapping[str, Any]] | None = None,
        labels: Iterable[str | None] | None = None,
        webhook_url: str | None = None,
        idempotency_key: str | None = None,
        priority: int | None = None,
        **option_fields: Any,
    ) -> Batch:
        """Queue all the problems or none, with the same options.

        In place of problems, give a `base` and a list of `changes`, one for each scenario.
        """
        questions = questions_of(problems, base, changes, options, option_fields)
        labels = [None] * len(questions) if labels is None else labels
        jobs = [
            question.submission(label=label, webhook_url=webhook_url, priority=priority)
            for question, label in zip(questions, labels, strict=True)
        ]
        key = idempotency_key or uuid.uuid4().hex
        reply = self._transport.request("POST", "/v1/batches", {"jobs": jobs}, idempotency_key=key)
        replies = zip(questions, reply["jobs"], strict=True)
        return Batch(reply["id"], [question.job(each) for question, each in replies])

    def get(self, job: Job | str) -> Job:
        """The job as it is now."""
        return self._checked(self._transport.request("GET", _path(job)), job)

    def wait(self, job: Job | str, timeout: float | None = None) -> Job:
        """The job once it has ended, in whatever way. Raises `WaitTimeout` after `timeout` s."""
        deadline = _deadline(timeout)
        while True:
            hold = min(max(deadline - time.monotonic(), 0), _LONG_POLL)
            with _waiting_for("job", _id(job)):
                reply = self._poll(job, hold, deadline)
            current = Job.from_json(reply, None)
            if current.has_ended:
                return self._checked(reply, job)
            if time.monotonic() >= deadline:
                raise WaitTimeout(f"Job {current.id} is still {current.status}.", current.id)

    def wait_batch(self, batch: Batch | str, timeout: float | None = None) -> Batch:
        """The batch once all its jobs have ended, with their results."""
        deadline = _deadline(timeout)
        if isinstance(batch, str):
            path = f"/v1/batches/{quote(batch, safe='')}"
            with _waiting_for("batch", batch):
                reply = self._transport.request("GET", path, deadline=deadline, results="false")
            batch = Batch(reply["id"], [Job.from_json(job, None) for job in reply["jobs"]])
        return Batch(batch.id, [self.wait(job, deadline - time.monotonic()) for job in batch.jobs])

    def follow(self, job: Job | str, after: int = 0) -> Iterator[LogEntry]:
        """The log's entries after `seq` number `after`, as they come, until the job ends."""
        for entries in self._log_pages(job, after):
            yield from entries

    def cancel(self, job: Job | str) -> Job:
        """Stop the job and keep its log. One that has already ended is returned as it is."""
        try:
            reply = self._transport.request("POST", f"{_path(job)}/cancel")
        except StateConflict:
            return self.get(job)
        return self._checked(reply, job)

    def delete(self, job: Job | str) -> None:
        """Stop the job and forget it."""
        self._transport.request("DELETE", _path(job))

    def jobs(self, status: str | None = None) -> Iterator[Job]:
        """Newest first, without results, fetched a page at a time."""
        cursor = None
        while True:
            page = self._transport.request("GET", "/v1/jobs", status=status, cursor=cursor)
            yield from (Job.from_json(job, None) for job in page["jobs"])
            if not (cursor := page.get("next")):
                return

    def problem(self, job: Job | str) -> Problem:
        """The problem as the service understood it."""
        reply = self._transport.request("GET", f"{_path(job)}/problem", format="json")
        return Problem.from_json(reply, _REPLY_LIMITS)

    def _result_of(self, job: Job, observer: Observer | None) -> Result:
        try:
            if observer is not None:
                for entries in self._log_pages(job, 0):
                    for entry in entries:
                        observer.record(entry)
                    if observer.should_stop():
                        raise Stopped
            return self.wait(job).require_result()
        except (KeyboardInterrupt, Stopped):
            with suppress(ClientError):
                self.cancel(job)
            raise

    def _poll(self, job: Job | str, hold: float, deadline: float = math.inf) -> dict[str, Any]:
        started = time.monotonic()
        reply = self._transport.request(
            "GET", _path(job), deadline=deadline, wait=round(hold, 3) or None
        )
        if not Job.from_json(reply, None).has_ended:
            # A crowded service answers at once, and must not be asked again at once.
            time.sleep(max(min(hold, 1.0) - (time.monotonic() - started), 0))
        return reply

    def _log_pages(self, job: Job | str, after: int) -> Iterator[list[LogEntry]]:
        """Pages come several times a second, empty if there is nothing new."""
        ended = False
        while True:
            page = self._transport.request("GET", f"{_path(job)}/log", after=after, limit=_LOG_PAGE)
            entries = page["entries"]
            yield entries
            if entries:
                after = entries[-1]["seq"]
            elif ended:
                return
            if not ended and len(entries) < _LOG_PAGE:
                ended = Job.from_json(self._poll(job, _LOG_POLL), None).has_ended

    def _checked(self, reply: dict[str, Any], known: Job | str) -> Job:
        """Against what this process submitted, or failing that, what the service says was."""
        problem, tolerance = (
            (None, 0) if isinstance(known, str) else (known.problem, known.tolerance)
        )
        job = Job.from_json(reply, problem, tolerance)
        if reply.get("result") is None:
            return job
        try:
            result = result_from_json(reply["result"], _REPLY_LIMITS, "/result")
            if problem is None:
                tolerance = options_from_json({"tolerance": job.options.get("tolerance")}).tolerance
        except InputError as error:
            raise ProofRejected(f"The result of job {job.id} is unsound: {error}", job.id) from None
        problem = problem or self.problem(job)
        check = check_result(problem.model, result, tolerance)
        if not check:
            raise ProofRejected(f"The proof of job {job.id} fails: {check.reason}.", job.id)
        return replace(job, result=replace(result, problem=problem))


def _deadline(timeout: float | None) -> float:
    return math.inf if timeout is None else time.monotonic() + timeout


@contextmanager
def _waiting_for(kind: str, name: str) -> Iterator[None]:
    try:
        yield
    except Overdue as overdue:
        raise WaitTimeout(f"The wait for {kind} {name} ran out: {overdue}.", name) from overdue


def _id(job: Job | str) -> str:
    return job.id if isinstance(job, Job) else job


def _path(job: Job | str) -> str:
    return "/v1/jobs/" + quote(_id(job), safe="")
