"""A sparse LU of the basis: singletons first, then the rest a column at a time."""

from ellipsolve.solver.compiled import Floats, Integers, kernel_part
from ellipsolve.solver.integer.simplex.state import (
    AT_LOWER,
    BASIC,
    ROOM_FOR_UPDATES,
    Factors,
    Lines,
    Lp,
    Statuses,
)

_NEGLIGIBLE = 1e-14
_SINGULAR = 1e-9
# A pivot has to be at least this share of its column's largest open entry.
_THRESHOLD = 0.1
_CLOSED = -1


@kernel_part
def solve_column(factors: Factors, etas: int, x: Floats) -> None:
    """x ← B⁻¹x."""
    for e in range(etas):
        eta = factors.etas[e]
        value = x[eta["pivot"]]
        if abs(value) > _NEGLIGIBLE:
            value *= eta["inverse"]
            x[eta["pivot"]] = value
            for p in range(eta["begin"], eta["end"]):
                x[factors.at[p]] -= factors.value[p] * value
        else:
            x[eta["pivot"]] = 0.0


@kernel_part
def solve_row(factors: Factors, etas: int, y: Floats) -> None:
    """y ← B⁻ᵀy."""
    for e in range(etas - 1, -1, -1):
        eta = factors.etas[e]
        value = y[eta["pivot"]]
        for p in range(eta["begin"], eta["end"]):
            value -= factors.value[p] * y[factors.at[p]]
        y[eta["pivot"]] = value * eta["inverse"] if abs(value) > _NEGLIGIBLE else 0.0


@kernel_part
def add_line(lines: Lines, line: int, factor: float, target: Floats) -> None:
    for p in range(lines.start[line], lines.start[line + 1]):
        target[lines.at[p]] += factor * lines.value[p]


@kernel_part
def _set_eta(factors: Factors, e: int, begin: int, end: int, pivot: int, inverse: float) -> None:
    eta = factors.etas[e]
    eta["begin"], eta["end"], eta["pivot"], eta["inverse"] = begin, end, pivot, inverse


@kernel_part
def update(factors: Factors, etas: int, begin: int, row: int, column: Floats) -> int:
    """Add the eta of an exchange in `row`, and return where the entries now end."""
    end = begin
    for i in range(len(column)):
        if abs(column[i]) > _NEGLIGIBLE and i != row:
            factors.at[end], factors.value[end] = i, column[i]
            end += 1
    _set_eta(factors, etas, begin, end, row, 1 / column[row])
    return end


@kernel_part
def factor(lp: Lp) -> None:
    """From the statuses, whatever they are: dependent variables leave, and rows fill the gaps."""
    factors, tally, status, basic = lp.factors, lp.tally[0], lp.vertex.status, lp.vertex.basic
    n, m, counts, x = len(lp.cost), len(basic), factors.open_entries, lp.spare[0]
    waiting, singletons, pattern = factors.lists[0], factors.lists[1], factors.lists[2]
    columns = _count_entries(lp.columns, status, counts, waiting)
    queued = 0
    for k in range(n + m):
        if counts[k] == 1:
            singletons[queued] = k
            queued += 1
    for i in range(m):
        x[i], basic[i] = 0.0, n + i
    # U's etas wait at the top of the array, since they apply in reverse, after all of L's.
    lowers, uppers, end, first_filling = 0, 3 * m, 0, -1
    while queued or columns:
        row = -1
        if queued:
            queued -= 1
            j = singletons[queued]
            if counts[j] != 1:
                continue
            if j >= n:
                row, j = j - n, _open_column(lp.rows, j - n, counts)
        else:
            j, columns = _shortest(waiting, columns, counts)
            if j < 0:
                break
            first_filling = lowers if first_filling < 0 else first_filling
        counts[j], size = _CLOSED, 0
        for p in range(lp.columns.start[j], lp.columns.start[j + 1]):
            i = int(lp.columns.at[p])
            x[i], pattern[size] = -lp.columns.value[p], i
            size += 1
            if counts[n + i] > 0:
                counts[n + i] -= 1
                if counts[n + i] == 1 and first_filling < 0:
                    singletons[queued] = n + i
                    queued += 1
        if first_filling >= 0:
            size = _eliminate(factors, first_filling, lowers, x, pattern, size)
            tally["work"] += 2 * (lowers + columns)
        row = _pivot_row(x, pattern, size, counts[n:]) if row < 0 else row
        if (
            row < 0
            or abs(x[row]) < _SINGULAR
            or end + size > len(factors.at) - ROOM_FOR_UPDATES * m
        ):
            status[j], tally["is_priced"] = AT_LOWER, 0
        else:
            inverse, x[row], basic[row] = 1 / x[row], 0.0, j
            middle = end
            for place in range(size):
                i = pattern[place]
                if counts[n + i] == _CLOSED and abs(x[i]) > _NEGLIGIBLE:
                    factors.at[middle], factors.value[middle] = i, x[i]
                    middle += 1
            uppers -= 1
            _set_eta(factors, uppers, end, middle, row, inverse)
            end = middle
            for place in range(size):
                i = pattern[place]
                if counts[n + i] != _CLOSED and abs(x[i]) > _NEGLIGIBLE:
                    factors.at[end], factors.value[end] = i, x[i] * inverse
                    end += 1
            if end > middle:
                _set_eta(factors, lowers, middle, end, row, 1.0)
                lowers += 1
            counts[n + row] = _CLOSED
            for p in range(lp.rows.start[row], lp.rows.start[row + 1]):
                k = int(lp.rows.at[p])
                if counts[k] > 0:
                    counts[k] -= 1
                    if counts[k] == 1:
                        singletons[queued] = k
                        queued += 1
        for place in range(size):
            x[pattern[place]] = 0.0
    for e in range(uppers, 3 * m):
        factors.etas[lowers] = factors.etas[e]
        lowers += 1
    for i in range(m):
        if status[basic[i]] != BASIC:
            status[basic[i]], tally["is_priced"] = BASIC, 0
    tally["etas"], tally["entries"], tally["factored"] = lowers, end, end
    tally["updates"], tally["is_factored"] = 0, 1
    tally["work"] += 10 * end + 40 * m + 4 * n + len(lp.rows.at)


@kernel_part
def _count_entries(columns: Lines, status: Statuses, counts: Integers, waiting: Integers) -> int:
    """Open are the basic variables and the tight rows. Lists the former, and says how many."""
    n, listed = len(columns.start) - 1, 0
    for k in range(len(status)):
        counts[k] = 0 if (status[k] == BASIC) == (k < n) else _CLOSED
    for j in range(n):
        if status[j] == BASIC:
            waiting[listed] = j
            listed += 1
            for p in range(columns.start[j], columns.start[j + 1]):
                if counts[n + columns.at[p]] != _CLOSED:
                    counts[n + columns.at[p]] += 1
                    counts[j] += 1
    return listed


@kernel_part
def _open_column(rows: Lines, row: int, counts: Integers) -> int:
    p = int(rows.start[row])
    while counts[rows.at[p]] == _CLOSED:
        p += 1
    return int(rows.at[p])


@kernel_part
def _shortest(waiting: Integers, listed: int, counts: Integers) -> tuple[int, int]:
    """The open column with the fewest open entries; and the list's length without closed ones."""
    best, kept = -1, 0
    for place in range(listed):
        j = waiting[place]
        if counts[j] != _CLOSED:
            waiting[kept] = j
            kept += 1
            if best < 0 or counts[j] < counts[best]:
                best = j
    return best, kept


@kernel_part
def _eliminate(
    factors: Factors, first: int, last: int, x: Floats, pattern: Integers, size: int
) -> int:
    """Apply L's etas. An entry that cancels stays just off zero, so that it is listed once."""
    for e in range(first, last):
        eta = factors.etas[e]
        value = x[eta["pivot"]]
        if abs(value) > _NEGLIGIBLE:
            for p in range(eta["begin"], eta["end"]):
                i = factors.at[p]
                if x[i] == 0:
                    pattern[size] = i
                    size += 1
                entry = x[i] - factors.value[p] * value
                x[i] = entry if entry != 0 else 1e-100
    return size


@kernel_part
def _pivot_row(x: Floats, pattern: Integers, size: int, row_counts: Integers) -> int:
    """The shortest open row among those whose entry is large enough."""
    largest, best, least = 0.0, -1, 1e300
    for place in range(size):
        if row_counts[pattern[place]] != _CLOSED:
            largest = max(largest, abs(x[pattern[place]]))
    for place in range(size):
        i = pattern[place]
        if row_counts[i] != _CLOSED and abs(x[i]) >= _THRESHOLD * largest:
            merit = row_counts[i] - abs(x[i]) / largest
            if merit < least:
                best, least = i, merit
    return best
