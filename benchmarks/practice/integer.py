"""Everyday integer programs."""

# CVXPY exports its functions in a way that mypy cannot follow.
# mypy: disable-error-code="attr-defined"

from itertools import combinations, permutations, product

import cvxpy as cp
import numpy as np
import pulp
from numpy.random import Generator
from pulp import lpDot, lpSum

from benchmarks.practice.data import Array, binaries, distances, market, variables
from benchmarks.practice.solvers import Answer, Solvers


def knapsack(rng: Generator, solve: Solvers) -> Answer:
    weight = rng.uniform(1, 30, 100)
    value = weight * rng.uniform(0.7, 1.3, 100)
    take = cp.Variable(100, boolean=True)
    return solve.cvxpy(cp.Maximize(value @ take), [weight @ take <= 0.4 * weight.sum()])


def facility_location(rng: Generator, solve: Solvers) -> Answer:
    sites, customers = 10, 30
    demand, capacity = rng.uniform(5, 35, customers), rng.uniform(100, 250, sites)
    haulage = 10 * demand * distances(rng.random((sites, 2)), rng.random((customers, 2)))
    problem = pulp.LpProblem("facility_location")
    built, share = binaries(problem, "built", sites), variables(problem, "share", haulage.shape)
    problem += lpDot(rng.uniform(300, 700, sites), built) + lpSum(haulage * share)
    for j in range(customers):
        problem += lpSum(share[:, j]) == 1
    for i in range(sites):
        problem += lpDot(demand, share[i]) <= capacity[i] * built[i]
    return solve.pulp(problem)


def bin_packing(rng: Generator, solve: Solvers) -> Answer:
    items, bins = 20, 10
    size = rng.uniform(10, 50, items)
    problem = pulp.LpProblem("bin_packing")
    used, put = binaries(problem, "used", bins), binaries(problem, "put", (items, bins))
    problem += lpSum(used)
    for i in range(items):
        problem += lpSum(put[i]) == 1
    for j in range(bins):
        problem += lpDot(size, put[:, j]) <= 100 * used[j]
    return solve.pulp(problem)


def nurse_rostering(rng: Generator, solve: Solvers) -> Answer:
    nurses, days, (early, _, night) = 12, 14, range(3)
    problem = pulp.LpProblem("nurse_rostering")
    works = binaries(problem, "works", (nurses, days, 3))
    problem += lpSum(rng.random(works.shape) * works)
    for (day, shift), need in np.ndenumerate(rng.integers(2, 4, (days, 3))):
        problem += lpSum(works[:, day, shift]) >= need
    for roster in works:
        problem += lpSum(roster) >= 8
        problem += lpSum(roster) <= 10
        problem += lpSum(roster[:, night]) <= 4
        for day in range(days):
            problem += lpSum(roster[day]) <= 1
        for day in range(days - 1):
            problem += roster[day, night] + roster[day + 1, early] <= 1
        for day in range(days - 5):
            problem += lpSum(roster[day : day + 6]) <= 5
    return solve.pulp(problem)


def sudoku(rng: Generator, solve: Solvers) -> Answer:
    rows, columns = (
        (3 * rng.permutation(3)[:, None] + rng.permutation(3)).ravel() for _ in range(2)
    )
    solved = rng.permutation(9)[((3 * rows + rows // 3)[:, None] + columns) % 9]
    x = [cp.Variable((9, 9), boolean=True) for _ in range(9)]
    constraints = [sum(x) == 1]
    for digit in x:
        constraints += [cp.sum(digit, axis=axis) == 1 for axis in (0, 1)]
        corners = product((0, 3, 6), repeat=2)
        constraints += [cp.sum(digit[i : i + 3, j : j + 3]) == 1 for i, j in corners]
    clues = (divmod(int(cell), 9) for cell in rng.choice(81, 26, replace=False))
    constraints += [x[solved[clue]][clue] == 1 for clue in clues]
    return solve.cvxpy(cp.Minimize(0), constraints)


def travelling_salesman(rng: Generator, solve: Solvers) -> Answer:
    """In the form of Miller, Tucker and Zemlin."""
    n = 15
    cities = rng.uniform(0, 100, (n, 2))
    length = distances(cities, cities)
    problem = pulp.LpProblem("travelling_salesman")
    goes, rank = binaries(problem, "goes", (n, n)), variables(problem, "rank", n, 1, n - 1)
    problem += lpSum(length[arc] * goes[arc] for arc in permutations(range(n), 2))
    for i in range(n):
        problem += lpSum(np.delete(goes[i], i)) == 1
        problem += lpSum(np.delete(goes[:, i], i)) == 1
    for i, j in permutations(range(1, n), 2):
        problem += rank[i] - rank[j] + (n - 1) * goes[i, j] <= n - 2
    return solve.pulp(problem)


def unit_commitment(rng: Generator, solve: Solvers) -> Answer:
    units, hours, least_run = 10, 24, 3
    most = rng.uniform(50, 400, units)
    least = most * rng.uniform(0.2, 0.4, units)
    daily = 0.55 - 0.25 * np.cos(2 * np.pi * (np.arange(hours) - 3) / hours)
    demand = most.sum() * daily * rng.uniform(0.97, 1.03, hours)
    problem = pulp.LpProblem("unit_commitment")
    on, start = (binaries(problem, name, (units, hours)) for name in ("on", "start"))
    power = variables(problem, "power", (units, hours))
    fuel, idle, startup = rng.uniform((15, 100, 200), (45, 700, 3000), (units, 3)).T[:, :, None]
    problem += lpSum(fuel * power + idle * on + startup * start)
    for t in range(hours):
        problem += lpSum(power[:, t]) == demand[t]
        problem += lpDot(most, on[:, t]) >= 1.1 * demand[t]
    for i, t in product(range(units), range(hours)):
        problem += power[i, t] >= least[i] * on[i, t]
        problem += power[i, t] <= most[i] * on[i, t]
        problem += start[i, t] >= on[i, t] - (on[i, t - 1] if t else 0)
        problem += lpSum(start[i, max(0, t + 1 - least_run) : t + 1]) <= on[i, t]
    return solve.pulp(problem)


def cardinality_portfolio(rng: Generator, solve: Solvers) -> Answer:
    """Least variance with at most 5 of 20 assets. Neither HiGHS nor Clarabel takes an MIQP."""
    assets, most = 20, 5
    _, covariance = market(rng, assets, days=250)
    if solve.reference:
        return Answer("optimal", _least_variance_by_enumeration(covariance, most))
    w, held = cp.Variable(assets, nonneg=True), cp.Variable(assets, boolean=True)
    constraints = [cp.sum(w) == 1, w <= held, cp.sum(held) <= most]
    return solve.cvxpy(cp.Minimize(cp.quad_form(w, covariance)), constraints)


def _least_variance_by_enumeration(covariance: Array, most: int) -> float:
    """On its support, the optimum is C⁻¹1 scaled to sum to one, with variance 1 / 1ᵀC⁻¹1."""
    candidates = (
        np.linalg.solve(covariance[np.ix_(support, support)], np.ones(size))
        for size in range(1, most + 1)
        for support in combinations(range(len(covariance)), size)
    )
    return float(min(1 / w.sum() for w in candidates if w.min() >= 0))


MODELS = (
    knapsack,
    facility_location,
    bin_packing,
    nurse_rostering,
    sudoku,
    travelling_salesman,
    unit_commitment,
    cardinality_portfolio,
)
