"""Linear complementarity problems, solved as convex quadratic programs."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ellipsolve.errors import Fault, InvalidProblem
from ellipsolve.functions.solve import solve
from ellipsolve.problem import Problem
from ellipsolve.result import Result


@dataclass(frozen=True)
class Complementarity:
    """`z` and `w` are None unless `result`, the quadratic program's, is `optimal`.

    `unbounded` proves that there is no solution: its ray d ≥ 0 has Md = 0 and q·d < 0, so
    d·w < 0 whatever z is. `ellipsolve.check(problem, result)` confirms either verdict.
    """

    z: list[Fraction] | None
    w: list[Fraction] | None
    problem: Problem
    result: Result


def solve_complementarity(M: Any, q: Any, **options: Any) -> Complementarity:
    """Find z ≥ 0 with w = Mz + q ≥ 0 and zᵀw = 0, for a symmetric positive semidefinite M.

    These are the optimality conditions of minimising ½ zᵀMz + qᵀz over z ≥ 0, with w as the
    reduced costs. A positive definite M gives exactly one solution. M and q take the forms that
    `Problem` takes for Q and c, and `options` are those of `solve`.
    """
    names = [f"z{j + 1}" for j in range(len(q))]
    try:
        problem = Problem(A=[], b=[], c=q, Q=M, bounds=[0, None], variables=names)
        result = solve(problem, **options)
    except InvalidProblem as error:
        raise InvalidProblem([_in_callers_terms(fault) for fault in error.faults]) from None
    if result.verdict != "optimal" or result.x is None or result.reduced_costs is None:
        return Complementarity(None, None, problem, result)
    w = [result.reduced_costs.get(name, Fraction(0)) for name in names]
    return Complementarity([result.x[name] for name in names], w, problem, result)


def _in_callers_terms(fault: Fault) -> Fault:
    pointer = (fault.pointer or "").replace("/Q", "/M", 1).replace("/c", "/q", 1)
    return Fault(fault.message.replace("Q", "M"), fault.fix.replace("Q", "M"), pointer)
