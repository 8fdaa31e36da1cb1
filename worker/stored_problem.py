"""A problem in the form that the store keeps: lossless JSON, or for a scenario, its changes."""

import json
import zlib
from dataclasses import replace
from typing import Any

from ellipsolve.formats.json.writer import as_json
from ellipsolve.limits import UNLIMITED
from ellipsolve.problem import Problem
from ellipsolve.worker.store.records import StoredProblem

# Convexity is left to the solve, which has a time limit.
_ACCEPTED = replace(UNLIMITED, max_convexity_work=0)
# The one that this process read last. Scenarios come in runs on one base, and reading it again
# would take longer than solving them.
_last: dict[bytes, Problem] = {}


def pack_problem(problem: Problem) -> bytes:
    return _packed(problem.to_json())


def pack_changes(changes: Any) -> bytes:
    return _packed(as_json(changes))


def _packed(document: Any) -> bytes:
    # The quickest level: names repeat so much that the others gain little.
    return zlib.compress(json.dumps(document, separators=(",", ":")).encode(), 1)


def unpack_problem(stored: StoredProblem) -> Problem:
    """It was accepted once, so limits that have been lowered since do not apply."""
    if stored.packed not in _last:
        _last.clear()
        _last[stored.packed] = Problem.from_json(_unpacked(stored.packed), _ACCEPTED)
    problem = _last[stored.packed]
    return problem.with_changes(_unpacked(stored.changes)) if stored.changes else problem


def _unpacked(packed: bytes) -> Any:
    return json.loads(zlib.decompress(packed))
