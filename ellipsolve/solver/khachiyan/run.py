"""One run of central cuts on one system, at one precision."""

import math
from typing import Any

import gmpy2
import numpy as np
from gmpy2 import mpq

from ellipsolve.solver.khachiyan.ellipsoid import Breakdown, Ellipsoid, log10_volume_ratio
from ellipsolve.solver.khachiyan.rounding import round_to_solution
from ellipsolve.solver.khachiyan.system import System
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.phase import Phase, Snapshot, log10_ball_volume
from ellipsolve.solver.program import Frame, Program


class Run:
    """Create and use it inside one MPFR context.

    With a `program`, the system's first `primal_rows` are its rows and its first variables are its
    variables, so that a centre which meets those rows has an objective to log.
    """

    def __init__(
        self,
        system: System,
        monitor: Monitor,
        frame: Frame,
        program: Program | None = None,
        primal_rows: int = 0,
    ) -> None:
        self._system, self._monitor, self._frame = system, monitor, frame
        self._program, self._primal_rows = program, primal_rows
        self._ellipsoid = Ellipsoid(system.dimension, system.input_size)
        loosening = gmpy2.mpfr(0) if system.strict else gmpy2.exp2(-system.input_size)
        self._normals = [np.array(row.normal, object) for row in system.rows]
        self._sides = [row.side + loosening for row in system.rows]
        self._steps, self._cut = 0, "all"
        self._best: Any = None

    def solution(self) -> list[mpq] | None:
        """An exact solution, or None if there is none. Raises `Breakdown`."""
        with Phase(self._monitor, self._frame, self._describe) as phase:
            found = self._shrink(phase)
            if not self._steps:
                # Trying the first centre against every row settled it.
                phase.advance(self._monitor.allowed_steps(1))
        if not found:
            return None
        with self._monitor.stage("exact"):
            x = round_to_solution(self._system, list(map(mpq, self._ellipsoid.center)))
        if not self._system.holds_at(x):
            raise Breakdown
        return x

    def _shrink(self, phase: Phase) -> bool:
        ellipsoid = self._ellipsoid
        while (violated := self._first_violated()) is not None:
            i, excess = violated
            normal = self._normals[i]
            if self._steps == self._system.step_bound or not normal.any():
                return False
            self._monitor.allowed_steps(1)
            axis = ellipsoid.axis(normal)
            if excess >= normal.dot(axis):
                # The whole ellipsoid breaks the row: the remaining steps could find nothing.
                return False
            ellipsoid.cut(axis)
            self._steps, self._cut = self._steps + 1, self._system.rows[i].name
            phase.advance()
        return True

    def _first_violated(self) -> tuple[int, Any] | None:
        center = self._ellipsoid.center
        for i, (normal, side) in enumerate(zip(self._normals, self._sides, strict=True)):
            if i == self._primal_rows and self._program is not None:
                self._note_objective(self._program)
            if (excess := normal.dot(center) - side) >= 0:
                return i, excess
        return None

    def _note_objective(self, program: Program) -> None:
        center = self._ellipsoid.center
        value = sum(cost * center[j] for j, cost in program.cost.items())
        if self._best is None or value < self._best:
            self._best = value
            self._monitor.offer(self._frame, lambda j: mpq(center[j]))

    def _describe(self, with_center: bool, with_shape: bool) -> Snapshot:
        n, ellipsoid = self._system.dimension, self._ellipsoid
        volume = log10_ball_volume(n) + n * self._system.input_size * math.log10(2)
        if self._steps:
            volume += self._steps * log10_volume_ratio(n)
        snapshot = Snapshot(volume, self._cut, self._best)
        if with_center:
            snapshot.center = ellipsoid.center.tolist()
        if with_shape:
            snapshot.shape = ellipsoid.shape.tolist()
        return snapshot
