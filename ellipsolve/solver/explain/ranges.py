"""How far each cost and right-hand side can move alone while the basis stays optimal."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain

import numpy as np
from gmpy2 import mpq

from ellipsolve.model import Limit, Model, Terms
from ellipsolve.rational import ZERO, to_fraction
from ellipsolve.result import Interval, Ranges, Result
from ellipsolve.solver.arrays.rationals import Rationals
from ellipsolve.solver.claims import Claims
from ellipsolve.solver.compiled import Integers
from ellipsolve.solver.explain.blocking import Rooms, candidates
from ellipsolve.solver.explain.entries import exact_entries, residue_tableaus
from ellipsolve.solver.explain.lines import tableau_of
from ellipsolve.solver.finish import with_basis
from ellipsolve.solver.finish.basis import Basis
from ellipsolve.solver.linear.residues import residues_of
from ellipsolve.solver.linear.triangles import sparse_zeros
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.program import Optimum, Program, same
from ellipsolve.solver.reporting import result_of
from ellipsolve.solver.scaling import WIDEST_EXPONENT, Scaled

# The error assumed in a line of floats, as a share of its largest entry. Where an exact entry shows
# more than a tenth of that, the line is done again with the next.
_ERRORS = (1e-10, 1e-6, math.inf)


def with_ranges(model: Model, result: Result, monitor: Monitor) -> Result:
    """The point and duals become the basis's own. With strict rows they stay, and the ranges are
    those of the problem with the rows closed."""
    program, claims = Program.from_model(model), Claims(model)
    given, scaled = claims.by_variable(result.x, "x"), Scaled(program)
    x = [given.get(j, ZERO) for j in range(program.width)]
    duals = {i: model.sign * y for i, y in claims.by_row(result.duals, "duals").items()}
    stated = claims.by_variable(result.reduced_costs, "reduced_costs")
    reduced_costs = {j: model.sign * price for j, price in stated.items()}
    known = Optimum(x, duals, _own_nonbasic(model, program, result, x), reduced_costs)
    optimum, nonbasic = with_basis(scaled, known, monitor)
    ranging = _Ranging(scaled, Basis(program, nonbasic, monitor.poll), optimum, monitor.poll)
    costs = {v.name: ranging.cost(j, model.sign) for j, v in enumerate(model.variables)}
    sides = {row.name: ranging.side(k) for k, row in enumerate(model.rows, program.width)}
    if optimum is not known and not model.has_strict_rows:
        result = result_of(model, optimum)
    return replace(result, ranges=Ranges(costs, sides))


def _own_nonbasic(model: Model, program: Program, result: Result, x: list[mpq]) -> Terms | None:
    """The basis on which the solve ended, if that was a solve of this very model."""
    basis = result.basis
    if basis is None or basis.kept is None or basis.kept.answer.model is not model:
        return None
    sides = {"l": program.lower, "u": program.upper, "n": x}
    return {k: sides[place][k] for k, place in enumerate(basis.places) if place != "b"}


class _Ranging:
    """A basic variable's cost moves the prices along its row of the tableau, and a tight row's side
    moves the values along its column. Both are held by each other quantity's two `rooms`: for a
    basic one its distances from its sides, and for a nonbasic one its price and minus its price,
    where it can rise and fall."""

    def __init__(
        self, scaled: Scaled, basis: Basis, optimum: Optimum, poll: Callable[[], None]
    ) -> None:
        self._scaled, self._basis, self._poll = scaled, basis, poll
        self._program = program = scaled.program
        n, held = program.width, basis.is_held.tolist()
        activities = program.matrix.times(Rationals.of(optimum.x))
        self._values = optimum.x + [ZERO] * len(program.rows)
        slack = np.flatnonzero(~basis.is_held[n:])
        for k, value in chain(
            zip((n + slack).tolist(), activities[slack].tolist(), strict=True),
            basis.nonbasic.items(),
        ):
            self._values[k] = value
        prices = (optimum.reduced_costs or {}) | {n + i: y for i, y in optimum.duals.items()}
        falling, rising = (part.tolist() for part in basis.room)
        self._rooms: tuple[list[Limit], list[Limit]] = [], []
        for k, (value, lower, upper) in enumerate(
            zip(self._values, program.lower, program.upper, strict=True)
        ):
            if held[k]:
                price = prices.get(k, ZERO)
                rooms = price if rising[k] else None, -price if falling[k] else None
            else:
                rooms = (
                    None if lower is None else value - lower,
                    None if upper is None else upper - value,
                )
            self._rooms[0].append(rooms[0])
            self._rooms[1].append(rooms[1])
        # By line: how far δ can fall and rise, where something stops it.
        self._limits: tuple[dict[int, mpq], dict[int, mpq]] = {}, {}
        for k, other, entry in self._blocking(
            np.flatnonzero(basis.is_held != (np.arange(len(held)) < n))
        ):
            for end, rooms_at_end in enumerate(self._rooms):
                if (room := rooms_at_end[other]) is not None:
                    limits, step = self._limits[(entry > 0) != end], room / abs(entry)
                    limits[k] = min(step, limits.get(k, step))

    def cost(self, j: int, sign: int) -> Interval:
        if self._basis.is_held[j]:
            fall, rise = self._rooms[0][j], self._rooms[1][j]
        else:
            fall, rise = self._limits[0].get(j), self._limits[1].get(j)
        cost = self._program.cost.get(j, ZERO)
        return _interval(cost, fall, rise) if sign > 0 else _interval(-cost, rise, fall)

    def side(self, k: int) -> Interval:
        """Of two sides, the nearer is ranged."""
        self._poll()
        lower, upper, value = self._program.lower[k], self._program.upper[k], self._values[k]
        is_upper = lower is None or (upper is not None and upper - value <= value - lower)
        side, is_fixed = upper if is_upper else lower, same(lower, upper)
        assert side is not None
        if not (self._basis.is_held[k] and value == side):
            room = abs(side - value)
            return _interval(
                side,
                room if is_upper or is_fixed else None,
                room if is_fixed or not is_upper else None,
            )
        limits = [self._limits[0].get(k), self._limits[1].get(k)]
        if lower is not None and upper is not None and not is_fixed:
            inward = limits[not is_upper]
            limits[not is_upper] = upper - lower if inward is None else min(inward, upper - lower)
        return _interval(side, *limits)

    def _blocking(self, lines: Integers) -> Iterator[tuple[int, int, mpq]]:
        """Each line with the other quantities that may end its range, and their exact entries."""
        scaled, basic = self._scaled, np.flatnonzero(~self._basis.is_held)
        matrix, exponents = self._program.matrix, scaled.exponents
        residues = next(residue_tableaus(matrix, basic, self._poll))
        floats = tableau_of(scaled.by_row, scaled.width, basic, 0.0)
        rooms, rooms_fit = self._float_rooms(int(residues.modulus))
        for error in _ERRORS if floats and scaled.fits_floats and rooms_fit else _ERRORS[-1:]:
            spare = floats or residues._replace(line=sparse_zeros(len(exponents)))
            found = candidates((spare, residues), rooms, lines, error, self._poll)
            pairs = np.stack((found.lines, found.others))
            entries = exact_entries(residue_tableaus(matrix, basic, self._poll), pairs, self._poll)
            fractions, sizes = Rationals.of(entries).split()
            sizes += (exponents[found.lines] - exponents[found.others]) * np.where(
                found.lines < scaled.width, -1, 1
            )
            misses = np.abs(np.ldexp(fractions, np.clip(sizes, -1000, 1000)) - found.entries)
            yield from zip(*pairs.tolist(), entries, strict=True)
            lines = np.unique(found.lines[~(misses <= found.errors / 10)])
            if not len(lines):
                return

    def _float_rooms(self, prime: int) -> tuple[Rooms, bool]:
        """And whether they are all within the range of floats."""
        floats, residues, fit = [], [], True
        for part in self._rooms:
            exact, present = Rationals.of_limits(part)
            by_kind = (self._scaled.shrunk_all(exact, dual=dual) for dual in (True, False))
            sizes = np.where(self._basis.is_held, *by_kind)
            fit &= bool((np.abs(np.frexp(sizes)[1]) < WIDEST_EXPONENT).all())
            floats.append(np.where(present, sizes, np.inf))
            residues.append(residues_of(exact, prime))
        return Rooms(np.array(floats), np.array(residues)), fit


def _interval(at: mpq, fall: Limit, rise: Limit) -> Interval:
    return (
        None if fall is None else to_fraction(at - fall),
        None if rise is None else to_fraction(at + rise),
    )
