"""From the last centre to an exact solution with short numbers."""

from gmpy2 import mpq

from ellipsolve.rational import ONE, ZERO
from ellipsolve.solver.khachiyan.system import System


def round_to_solution(system: System, center: list[mpq]) -> list[mpq]:
    """The caller checks the point: with too few bits, the centre was not what it seemed."""
    if not system.strict:
        return _onto_a_least_face(system, center)
    longest = max((value.denominator.bit_length() for value in center), default=0)
    for bits in (0, *(2**power for power in range(longest.bit_length()))):
        short = [mpq(round(value * 2**bits), 2**bits) for value in center]
        if system.holds_at(short):
            return short
    return center


def _onto_a_least_face(system: System, x: list[mpq]) -> list[mpq]:
    """Gács and Lovász's rounding of a point with Ax < b + 2^−L.

    Move, without changing any row that is already met or passed, until such rows span all others.
    Their equalities then give a solution of Ax ≤ b, which is a vertex if there is one.
    """
    n = system.dimension
    solution = [ZERO] * n
    # A basis of the directions that change none of the rows taken so far.
    directions = [[ONE if i == j else ZERO for j in range(n)] for i in range(n)]
    while directions:
        movable = [row for row in system.rows if any(map(row.rate, directions))]
        if not movable:
            break
        row = next((row for row in movable if row.rate(x) >= row.side), None)
        if row is None:
            way = next(filter(movable[0].rate, directions))
            steps = [((r.side - r.rate(x)) / r.rate(way), r) for r in movable if r.rate(way)]
            step, row = min(steps, key=lambda pair: abs(pair[0]))
            x = _moved(x, step, way)
        way = next(filter(row.rate, directions))
        rate = row.rate(way)
        solution = _moved(solution, (row.side - row.rate(solution)) / rate, way)
        directions = [_moved(d, -row.rate(d) / rate, way) for d in directions if d is not way]
    return solution


def _moved(start: list[mpq], step: mpq, way: list[mpq]) -> list[mpq]:
    return [value + step * change for value, change in zip(start, way, strict=True)]
