"""The jobs that a request names as bases. The web process fetches them once a reader asks."""

import json
from collections.abc import Iterator, Mapping
from copy import copy
from typing import Any

from ellipsolve.formats import result_from_json
from ellipsolve.limits import UNLIMITED
from ellipsolve.problem import Problem
from ellipsolve.start import Start
from ellipsolve.worker.child import Message, joined, parts_of
from ellipsolve.worker.store.bases import StoredBase
from ellipsolve.worker.store.records import BaseCopy, StoredProblem
from ellipsolve.worker.stored_problem import pack_problem, unpack_problem


class BasesNeeded(Exception):
    """`places` has the pointer at which each id first appears."""

    def __init__(self, places: dict[str, str]) -> None:
        super().__init__(places)
        self.places = places


class Bases:
    """Only the one in use is unpacked, so take the scenarios of each base together."""

    def __init__(self, stored: Mapping[str, StoredBase]) -> None:
        self._stored = stored
        self._in_use: dict[str, Problem] = {}
        # Of those that were used.
        self.copies: dict[str, BaseCopy] = {}

    def require(self, places: dict[str, str]) -> None:
        if not places.keys() <= self._stored.keys():
            raise BasesNeeded(places)

    def options(self, job_id: str) -> dict[str, Any]:
        return self._stored[job_id].options

    def problem(self, job_id: str) -> Problem:
        if job_id not in self._in_use:
            self._in_use.clear()
            base = self._stored[job_id]
            problem = self._in_use[job_id] = copy(unpack_problem(base.problem))
            problem.warnings = base.warnings
            # Written out, so that a chain of scenarios costs no more at its end than at its start.
            packed = pack_problem(problem) if base.problem.changes else base.problem.packed
            self.copies[job_id] = BaseCopy(packed, _start(base))
        return self._in_use[job_id]


def _start(base: StoredBase) -> bytes:
    start = Start.of(result_from_json(json.loads(base.result), UNLIMITED)) if base.result else None
    return base.start if start is None else start.packed()


def bases_to_message(bases: Mapping[str, StoredBase], body: bytes) -> Message:
    """The arguments to add to a task, and its body."""
    parts = [part for base in bases.values() for part in (*base.problem, base.start, base.result)]
    lengths, body = joined([body, *parts])
    described = {job_id: [base.options, base.warnings] for job_id, base in bases.items()}
    return {"bases": described, "lengths": lengths}, body


def bases_from_message(arguments: dict[str, Any], body: bytes) -> tuple[Bases, bytes]:
    """Takes what `bases_to_message` added out of `arguments`, and gives the body without it."""
    parts: Iterator[bytes] = parts_of(body, arguments.pop("lengths", [len(body)]))
    body, stored = next(parts), {}
    for job_id, (options, warnings) in arguments.pop("bases", {}).items():
        problem = StoredProblem(next(parts), next(parts))
        stored[job_id] = StoredBase(options, warnings, problem, next(parts), next(parts))
    return Bases(stored), body
