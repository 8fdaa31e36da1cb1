"""Solves in any of the three modelling tools: by ellipsolve, or by the reference at no gap."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import cvxpy as cp
import numpy as np
import pulp
import scipy.optimize

import ellipsolve
import ellipsolve.plugins.cvxpy
import ellipsolve.plugins.pulp
from benchmarks.practice.data import Array

_LINPROG_STATUSES = ("optimal", "limit", "infeasible", "unbounded", "numerical trouble")


class Answer(NamedTuple):
    status: str
    objective: float = math.nan
    # The most by which the point misses a constraint as it was written.
    violation: float = math.nan


@dataclass(frozen=True)
class Solvers:
    reference: bool

    def cvxpy(
        self, objective: Any, constraints: Sequence[Any] = (), *, trust_highs: bool = True
    ) -> Answer:
        problem = cp.Problem(objective, list(constraints))
        if not self.reference:
            problem.solve(solver=ellipsolve.plugins.cvxpy.Ellipsolve())
        elif trust_highs and problem.is_lp():
            problem.solve(solver=cp.HIGHS, mip_rel_gap=0)
        else:
            problem.solve(solver=cp.CLARABEL, tol_gap_abs=1e-12, tol_gap_rel=1e-10)
        if problem.status != cp.OPTIMAL:
            return Answer(problem.status)
        misses = [constraint.violation() for constraint in constraints]
        misses += [abs(x.value - x.project(x.value)) for x in problem.variables()]
        return Answer("optimal", objective.value, max(map(np.max, misses)))

    def pulp(self, problem: pulp.LpProblem) -> Answer:
        ours = ellipsolve.plugins.pulp.Ellipsolve
        status = problem.solve(pulp.HiGHS(msg=False, gapRel=0) if self.reference else ours())
        if status != pulp.LpStatusOptimal:
            return Answer(pulp.LpStatus[status].lower())
        return Answer("optimal", problem.objective.value(), problem.infeasibilityGap())

    def linprog(self, c: Array, A_eq: Array, b_eq: Array) -> Answer:
        """Over x ≥ 0."""
        linprog = scipy.optimize.linprog if self.reference else ellipsolve.linprog
        result = linprog(c, A_eq=A_eq, b_eq=b_eq, bounds=(0, np.inf))
        if not result.success:
            return Answer(_LINPROG_STATUSES[result.status])
        x = result.x
        return Answer("optimal", c @ x, max(-x.min(), abs(A_eq @ x - b_eq).max()))
