"""Floats pick the few entries of a tableau's line that may end a range.

Along the line of quantity k, a change δ is allowed while room[0, o] − δ·entry ≥ 0 and
room[1, o] + δ·entry ≥ 0 for every other quantity o. Residues tell which entries are not zero, and
which ratios are equal, so only what floats cannot decide is left to exact arithmetic.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ellipsolve.solver.compiled import Floats, Integers, kernel
from ellipsolve.solver.explain.lines import Tableau, load_line
from ellipsolve.solver.linear.residues import reduced, times
from ellipsolve.solver.linear.triangles import drain

_LINES_BETWEEN_POLLS = 64


class Rooms(NamedTuple):
    """Two rows each. A room that sets no limit is infinite."""

    floats: Floats
    residues: Floats


class Candidates(NamedTuple):
    """Each is a line and another quantity, with the entry in floats and the error assumed."""

    lines: Integers
    others: Integers
    entries: Floats
    errors: Floats


def candidates(
    tableaus: tuple[Tableau, Tableau],
    rooms: Rooms,
    lines: Integers,
    error: float,
    poll: Callable[[], None],
) -> Candidates:
    """`tableaus` are in floats and in residues. `error` is a share of a line's largest entry."""
    size, done = 2 * rooms.floats.shape[1] + 1000, 0
    parts: list[list[np.ndarray]] = []
    out = Candidates(
        np.empty(size, np.int64), np.empty(size, np.int64), np.empty(size), np.empty(size)
    )
    while done < len(lines) or not parts:
        poll()
        taken, stored = _pick(
            *tableaus, rooms, lines[done : done + _LINES_BETWEEN_POLLS], error, out
        )
        parts.append([part[:stored].copy() for part in out])
        done += taken
    return Candidates(*map(np.concatenate, zip(*parts, strict=True)))


@kernel
def _pick(
    rough: Tableau, exact: Tableau, rooms: Rooms, lines: Integers, share: float, out: Candidates
) -> tuple[int, int]:
    """How many lines it has done, and how many candidates they have."""
    stored, prime, entries = 0, exact.modulus, rough.line.values
    for taken in range(len(lines)):
        if stored + len(entries) > len(out.lines):
            return taken, stored
        load_line(exact, lines[taken])
        count = drain(exact.line, exact.indices, exact.values, 0)
        if share < math.inf:
            load_line(rough, lines[taken])
        largest = 1.0
        for at in range(count):
            largest = max(largest, abs(entries[exact.indices[at]]))
        error = share * largest

        # For a rise and a fall: the entry that surely blocks soonest, and by when.
        rise, fall, most_rise, most_fall = -1, -1, math.inf, math.inf
        for at in range(count):
            o = exact.indices[at]
            if abs(entries[o]) > error:
                end, size = int(entries[o] < 0), abs(entries[o]) - error
                if rooms.floats[end, o] / size < most_rise:
                    rise, most_rise = at, rooms.floats[end, o] / size
                if rooms.floats[1 - end, o] / size < most_fall:
                    fall, most_fall = at, rooms.floats[1 - end, o] / size

        for at in range(count):
            o, wanted = exact.indices[at], at in (rise, fall)
            for way, best, most in ((0, rise, most_rise), (1, fall, most_fall)):
                for end in range(2):
                    # The most that this entry can use up the room, for each unit of δ.
                    rate = (entries[o] if end == way else -entries[o]) + error
                    if wanted or not (rate > 0 and rooms.floats[end, o] < most * rate):
                        continue
                    wanted = best < 0 or abs(entries[o]) <= error
                    if not wanted:
                        first = exact.indices[best]
                        first_end = way ^ int(entries[first] < 0)
                        own = times(rooms.residues[end, o], exact.values[best], prime)
                        other = times(rooms.residues[first_end, first], exact.values[at], prime)
                        wanted = (
                            reduced(own - other if end == first_end else own + other, prime) != 0
                        )
            if wanted:
                out.lines[stored], out.others[stored] = lines[taken], o
                out.entries[stored], out.errors[stored] = entries[o], error
                stored += 1
        drain(rough.line, rough.indices, rough.values, 0)
    return len(lines), stored
