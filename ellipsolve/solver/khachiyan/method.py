"""Decides a program by runs on its systems, doubling the precision when rounding breaks one."""

import gmpy2
from gmpy2 import mpq

from ellipsolve.solver.khachiyan.ellipsoid import Breakdown
from ellipsolve.solver.khachiyan.formulation import Formulation
from ellipsolve.solver.khachiyan.run import Run
from ellipsolve.solver.khachiyan.system import System
from ellipsolve.solver.monitor import Monitor, Undecided
from ellipsolve.solver.program import Empty, Frame, Optimum, Outcome, Program, Unbounded

# B's eigenvalues come to span about 4L bits, and each has to keep some digits of its own.
_FIRST_BITS_PER_L = 8
# The theory asks for errors below exp(−10nL) at worst.
_MOST_BITS_PER_NL = 15
# A large system starts with fewer bits and stops sooner, so that B fits in memory.
_FIRST_BITS_IN_B, _MOST_BITS_IN_B = 2**22, 2**30


class Khachiyan:
    def __init__(self, monitor: Monitor) -> None:
        self._monitor = monitor
        self._doublings = 0

    def solve(self, program: Program, *, strict: bool = False) -> Outcome:
        """`strict` reads every side as strict; the program then has no cost and no bounds."""
        with self._monitor.stage("ellipsoids"):
            formulation = Formulation(program)
            while (outcome := self._decide(program, formulation, strict=strict)) is None:
                self._double(formulation.primal_dual())
            return outcome

    def _decide(self, program: Program, forms: Formulation, *, strict: bool) -> Outcome | None:
        """None if the runs contradict each other, which only rounding can cause."""
        n, frame, primal = program.width, program.frame, forms.primal(strict=strict)
        if program.cost:
            both = self._find(forms.primal_dual(), frame, program, len(primal.rows))
            if both is not None:
                return Optimum(both[:n], forms.duals(both[n:]))
        x = self._find(primal, frame.seeking("feasible point"))
        if x is None:
            # The weights are not the user's variables, so the log shows no centre for them.
            weights = self._find(forms.alternative(strict=strict), Frame("farkas weights", {}))
            return None if weights is None else Empty(forms.duals(weights))
        if not program.cost:
            return Optimum(x, {})
        self._monitor.offer(frame, x.__getitem__)
        ray = self._find(forms.rays(), frame.seeking("ray"))
        return None if ray is None else Unbounded(x, ray)

    def _find(
        self, system: System, frame: Frame, program: Program | None = None, primal_rows: int = 0
    ) -> list[mpq] | None:
        stats = self._monitor.extra_stats
        stats.setdefault("input_size", system.input_size)
        while True:
            stats["iteration_bound"] = stats.get("iteration_bound", 0) + max(1, system.step_bound)
            bits = self._bits(system)
            self._monitor.use_precision(bits)
            try:
                with gmpy2.context(precision=bits):
                    return Run(system, self._monitor, frame, program, primal_rows).solution()
            except Breakdown:
                self._double(system)

    def _bits(self, system: System) -> int:
        affordable = _FIRST_BITS_IN_B // max(1, system.dimension) ** 2
        wanted = max(64, min(_FIRST_BITS_PER_L * system.input_size, affordable))
        first = 1 << (wanted - 1).bit_length()
        return self._monitor.options.precision_bits or first << self._doublings

    def _double(self, system: System) -> None:
        bits, n = self._bits(system), system.dimension
        enough = bits > _MOST_BITS_PER_NL * n * system.input_size
        if self._monitor.options.precision_bits or enough or 2 * bits * n * n > _MOST_BITS_IN_B:
            raise Undecided("precision_lost")
        self._doublings += 1
