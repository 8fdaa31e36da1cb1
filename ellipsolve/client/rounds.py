"""The rounds of a solve with an oracle as jobs, each a scenario on the one before."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from ellipsolve.client.errors import ClientError, NotFound
from ellipsolve.client.jobs import Job
from ellipsolve.model import Model, Row
from ellipsolve.options import Options
from ellipsolve.problem import Problem
from ellipsolve.progress import Observer
from ellipsolve.result import Result
from ellipsolve.separation.rows import as_addition


@dataclass
class JobChain:
    """Only the newest job stays on the service."""

    submit: Callable[..., Job]
    result_of: Callable[[Job, Observer | None], Result]
    delete: Callable[[Job], None]
    _newest: Job | None = None

    def solve(self, problem: Problem, options: Options, observer: Observer | None) -> Result:
        base, self._newest = self._newest, self._submitted(problem, options)
        if base is not None:
            # A job that cannot be deleted expires by itself.
            with suppress(ClientError):
                self.delete(base)
        return self.result_of(self._newest, observer)

    def _submitted(self, problem: Problem, options: Options) -> Job:
        base = self._newest
        if base and base.problem and (rows := _further_rows(base.problem.model, problem.model)):
            changes = {"add": as_addition(problem.model, rows)}
            # The base may have expired while the oracle was at work.
            with suppress(NotFound):
                return self.submit(None, options, base=base, changes=changes)
        return self.submit(problem, options)


def _further_rows(old: Model, new: Model) -> list[Row]:
    """Empty unless they are the only difference. Between rounds, the objective never changes."""
    count = len(old.rows)
    is_extension = old.variables == new.variables and old.rows == new.rows[:count]
    return new.rows[count:] if is_extension else []
