"""A problem in the form that the store keeps: lossless JSON."""

import json
import zlib
from dataclasses import replace

from ellipsolve.limits import UNLIMITED
from ellipsolve.problem import Problem

# Convexity is left to the solve, which has a time limit.
_ACCEPTED = replace(UNLIMITED, max_convexity_work=0)


def pack_problem(problem: Problem) -> bytes:
    # The quickest level: names repeat so much that the others gain little.
    return zlib.compress(json.dumps(problem.to_json(), separators=(",", ":")).encode(), 1)


def unpack_problem(packed: bytes) -> Problem:
    """It was accepted once, so limits that have been lowered since do not apply."""
    return Problem.from_json(json.loads(zlib.decompress(packed)), _ACCEPTED)
