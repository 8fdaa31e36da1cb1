"""A result as a person reads it. Long vectors and numbers are cut short; --json has them whole."""

from collections.abc import Iterator
from fractions import Fraction

from gmpy2 import mpfr, mpq

from ellipsolve.problem import Problem
from ellipsolve.rational import to_text
from ellipsolve.result import Conflict, Interval, Result, Vector
from ellipsolve.service.cli.terminal import printable
from ellipsolve.tables.moves import moves, summary_of

_MOST_LINES = 50
_LONGEST_NUMBER = 40
_LONGEST_OBJECTIVE = 200
_MEANINGS = {
    "feasible": "this point meets every row and bound",
    "infeasible": "no point meets every row and bound",
    "unbounded": "the objective improves without end along the ray",
    "unattained": "the objective comes ever closer to its limit, but a strict row keeps it away",
    "time_limit": "the time limit was reached",
    "iteration_limit": "the iteration limit was reached",
    "precision_lost": "the working precision was too low (precision_lost)",
    "tree_limit": "the branching tree reached its size limit",
    "not_convex": "the objective is not convex for its sense",
    "interrupted": "the solve was interrupted",
}
_VECTORS = {
    "x": ("variable", "value"),
    "limit_point": ("variable", "limit point"),
    "ray": ("variable", "ray"),
    "duals": ("row", "dual"),
    "reduced_costs": ("variable", "reduced cost"),
    "farkas": ("row", "Farkas weight"),
}


def headlines(problem: Problem, result: Result) -> Iterator[str]:
    meaning = _MEANINGS.get(result.reason or result.verdict)
    if result.verdict == "feasible" and result.bound is not None:
        meaning = "this point is within the gap, and no point is better than the bound"
    yield f"{result.verdict}: {meaning}" if meaning else result.verdict
    for name, value in (("objective", result.objective), ("bound", result.bound)):
        if value is not None:
            yield f"{name}: {' '.join(_cells(value, _LONGEST_OBJECTIVE))}".rstrip()
    if result.objective is not None and result.bound is not None:
        gap = abs(result.objective - result.bound) / max(Fraction(1), abs(result.objective))
        yield f"gap: {_decimal(100 * gap, 3)}%"
    if moved := list(moves(problem, result)):
        yield summary_of(moved)


def claim(problem: Problem, result: Result) -> str:
    """What a result amounts to once the checker has accepted it."""
    facts = [] if result.x is None else ["x is feasible"]
    if result.bound is not None and result.tree:
        facts.append(f"no point is better than {_brief(result.bound)}")
    if result.verdict == "unknown":
        claimed = f"only that {' and '.join(facts)}" if facts else "nothing"
        words = f"but the verdict is unknown, which claims {claimed}"
    else:
        words = f"the verdict {result.verdict} is proved"
        words += f", and {facts[-1]}" if len(facts) == 2 else ""
    moved = list(moves(problem, result))
    return f"{words}. {summary_of(moved)}" if moved else words


def report(problem: Problem, result: Result) -> Iterator[str]:
    yield from headlines(problem, result)
    for field, heading in _VECTORS.items():
        yield from _vector(heading, getattr(result, field) or {}, with_zeros=field == "x")
    yield from _moves(problem, result)
    if result.conflict:
        yield from _conflict(result.conflict)
    if result.ranges:
        yield from _ranges("variable", "cost", result.ranges.c)
        yield from _ranges("row", "right side", result.ranges.b)
    if result.unexplained:
        yield from ("", f"Not explained: {result.unexplained}")
    yield ""
    yield _footer(problem, result)


def _decimal(value: Fraction | mpq, digits: int = 10) -> str:
    """Through MPFR, whose exponents reach far beyond a float's."""
    return f"{mpfr(mpq(value), 80):.{digits}g}".removesuffix(".0")


def _cells(value: Fraction, longest: int = _LONGEST_NUMBER) -> list[str]:
    text = to_text(value)
    if len(text) > longest:
        return [f"≈ {_decimal(value)}", f"({len(text):,} characters in full)"]
    if value.denominator == 1:
        return [text, ""]
    decimal = _decimal(value)
    return [text, f"{'=' if Fraction(decimal) == value else '≈'} {decimal}"]


def _brief(value: Fraction) -> str:
    return _cells(value)[0]


def _vector(heading: tuple[str, str], vector: Vector, *, with_zeros: bool) -> Iterator[str]:
    short = with_zeros and len(vector) <= _MOST_LINES
    entries = [(name, value) for name, value in vector.items() if value or short]
    rows = [[name, *_cells(value)] for name, value in entries[:_MOST_LINES]]
    yield from _table([*heading, ""], rows, len(entries))
    if with_zeros and len(entries) < len(vector):
        yield f"({len(vector) - len(entries):,} variables are 0)"


def _ranges(kind: str, what: str, ranges: dict[str, Interval]) -> Iterator[str]:
    rows = [
        [name, *_end(low, "-inf"), *_end(high, "inf")]
        for name, (low, high) in list(ranges.items())[:_MOST_LINES]
    ]
    yield from _table([kind, f"{what} from", "", "to", ""], rows, len(ranges))


def _end(value: Fraction | None, endless: str) -> list[str]:
    if value is None:
        return [endless, ""]
    text = to_text(value)
    return [_decimal(value), f"({text})" if "/" in text and len(text) <= _LONGEST_NUMBER else ""]


def _moves(problem: Problem, result: Result) -> Iterator[str]:
    moved = sorted(moves(problem, result), key=lambda move: -abs(move.change))
    rows = [
        [move.datum, move.name, _decimal(move.written, 17), _decimal(move.change, 3)]
        for move in moved[:_MOST_LINES]
    ]
    yield from _table(["moved", "of", "as written", "by"], rows, len(moved))


def _conflict(conflict: Conflict) -> Iterator[str]:
    yield ""
    yield "These cannot hold together, though any fewer can:"
    yield from (f"  row {name}" for name in conflict.rows)
    yield from (f"  the bounds of {name}" for name in conflict.bounds)
    if conflict.relaxation:
        amount = " ".join(_cells(conflict.relaxation)).rstrip()
        yield f"Loosening every row by {amount} would make the problem feasible."
    elif conflict.relaxation is not None:
        yield "Only the strictness of its rows makes the problem infeasible."


def _table(heading: list[str], rows: list[list[str]], count: int) -> Iterator[str]:
    if not rows:
        return
    lines = [list(map(printable, row)) for row in (heading, *rows)]
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
    yield ""
    for line in lines:
        cells = zip(line, widths, strict=True)
        yield "  ".join(cell + " " * (width - _width(cell)) for cell, width in cells).rstrip()
    if count > len(rows):
        yield f"… and {count - len(rows):,} more; --json gives them all"


def _width(text: str) -> int:
    if text.replace("≈", "").isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def _footer(problem: Problem, result: Result) -> str:
    size, stats = problem.size, result.stats
    counts = {
        "rows": size["rows"],
        "variables": size["variables"],
        "iterations": stats.get("iterations"),
        "pivots": stats.get("pivots"),
        "tree nodes": result.tree and len(result.tree),
    }
    facts = [f"{what} {count:,}" for what, count in counts.items() if count is not None]
    proof = "" if result.verdict == "unknown" and not result.tree else "Proof checked. "
    return f"{proof}{result.method}, {stats.get('seconds', 0):.3g} s; {', '.join(facts)}."
