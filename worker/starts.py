"""Keeps the answer to one base in the solving process, for a run of scenarios on it.

The store has only a base's basis. From the answer itself, with its factors, the solver gets to a
scenario's several times sooner.
"""

from ellipsolve.options import Options
from ellipsolve.solver import solve_model
from ellipsolve.start import Start
from ellipsolve.worker.store.records import BaseCopy, StoredProblem
from ellipsolve.worker.stored_problem import unpack_problem


class Starts:
    def __init__(self) -> None:
        self._base: BaseCopy | None = None
        self._start: Start | None = None
        self._is_best = False

    def keep(self, base: BaseCopy, start: Start) -> None:
        """`start` is fresh from the solver."""
        self._base, self._start, self._is_best = base, start, True

    def forget_unless(self, base: BaseCopy) -> None:
        """Call it first, so that one job's memory does not count against the next."""
        if base != self._base:
            self._base, self._start, self._is_best = None, None, False

    def of(self, base: BaseCopy, time_limit: float | None) -> Start | None:
        """A base that was solved elsewhere has its answer worked out once it is met again."""
        if not base.start:
            return None
        if self._start is None:
            self._base, self._start = base, Start.unpacked(base.start)
        elif not self._is_best:
            self._start, self._is_best = _with_answer(base, self._start, time_limit), True
        return self._start


def _with_answer(base: BaseCopy, start: Start, time_limit: float | None) -> Start:
    model = unpack_problem(StoredProblem(base.problem)).model
    if start.basis is None or model.has_integers or model.quadratic:
        return start
    # If the basis does not give the answer, it is not worth a search.
    result = solve_model(model, Options(time_limit=time_limit, iteration_limit=1), None, start)
    return (Start.of(result) if result.verdict == "optimal" else None) or start
