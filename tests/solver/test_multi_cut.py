import math

import numpy as np
import pytest
from scipy import sparse

import ellipsolve
from benchmarks.models import dense_problem
from ellipsolve import Problem
from ellipsolve.solver.multicut import BOX_BITS
from ellipsolve.solver.multicut.ellipsoid import WeightedEllipsoid
from ellipsolve.solver.multicut.sides import Region
from ellipsolve.solver.multicut.step import Weighting
from ellipsolve.solver.program import Program
from ellipsolve.solver.scaling import Scaled
from tests.support.solving import TEXTBOOK, Log, proved


def sparse_problem(rows, variables, density, long_columns=0):
    """Equalities that a positive point meets, with positive costs."""
    random = np.random.default_rng(0)
    kept = random.random((rows, variables)) < density
    kept[:, :long_columns] = True
    matrix = random.integers(1, 9, kept.shape) * random.choice((-1, 1), kept.shape) * kept
    sides, cost = matrix @ random.integers(1, 5, variables), random.integers(1, 99, variables)
    return Problem(A=sparse.csr_array(matrix), relations="=", b=sides, c=cost, bounds=[0, None])


def dual_of(problem):
    rows, variables = problem.model.rows, problem.model.variables
    columns = [
        {r.name: str(r.terms[j]) for r in rows if j in r.terms} for j in range(len(variables))
    ]
    costs = [str(problem.model.cost[j]) for j in range(len(variables))]
    return Problem(
        sense="max",
        c={r.name: str(r.lower) for r in rows},
        A=columns,
        b=costs,
        rows=[v.name for v in variables],
    )


SHAPES = {
    "tall": lambda: dense_problem(60, 12),
    "wide": lambda: sparse_problem(12, 30, 0.8),
    "sparse": lambda: sparse_problem(150, 300, 0.01),
    "long columns": lambda: sparse_problem(200, 400, 0.008, 2),
    "long rows": lambda: dual_of(sparse_problem(200, 400, 0.008, 2)),
    "much fill": lambda: sparse_problem(300, 500, 0.015),
}


def assert_each_ellipsoid_holds_the_optimum(problem):
    result = proved(problem, method="multi-cut")
    scaled = Scaled(Program.from_model(problem.model))
    x = np.ldexp([float(value) for value in result.x.values()], -scaled.exponents[: scaled.width])
    state = Weighting(Region(scaled, lambda: None), 1.0)
    box = 2.0 ** BOX_BITS[0] * max(1.0, state.totals.largest_value)
    for _ in range(100):
        state.shape()
        ellipsoid = WeightedEllipsoid(state, box)
        offset = x - ellipsoid.center
        assert squared_length(scaled, state, offset) <= ellipsoid.radius_squared
        if state.totals.gap < 1e-7 * abs(state.totals.objective):
            return
        state.move()
    pytest.fail("the ellipsoids did not close in")


def squared_length(scaled, state, offset):
    """offsetᵀ·H·offset, from the diagonal that was factored."""
    factors, n = state.region.factors, scaled.width
    diagonal = (factors.diagonal + factors.added)[state.region.places]
    starts, columns, values = scaled.curvature
    quadratic = sparse.csr_array((values, columns, starts), shape=(n, n)).toarray()
    np.fill_diagonal(quadratic, diagonal[:n])
    return offset @ quadratic @ offset - ((scaled.matrix @ offset) ** 2 / diagonal[n:]).sum()


@pytest.mark.parametrize("shape", SHAPES)
def test_each_ellipsoid_holds_the_optimum(shape):
    assert_each_ellipsoid_holds_the_optimum(SHAPES[shape]())


@pytest.mark.parametrize("name", ["afiro", "adlittle", "blend", "boeing2", "scagr7", "share1b"])
def test_each_ellipsoid_holds_a_netlib_optimum(shared_data, name):
    assert_each_ellipsoid_holds_the_optimum(ellipsolve.read(shared_data / f"netlib/{name}.mps.gz"))


def test_the_logged_ellipses_are_the_true_ones():
    log = Log()
    proved(Problem(**TEXTBOOK), method="multi-cut", observer=log)
    for entry in log:
        offset, shape = np.array([15 / 7, 8 / 7]) - entry["center"], np.array(entry["shape"])
        assert offset @ np.linalg.solve(shape, offset) <= 1
        area = math.pi * math.sqrt(np.linalg.det(shape))
        assert entry["log10_volume"] == pytest.approx(math.log10(area), abs=1e-3)
        assert entry["cut"] == "all"
    assert log[-1]["objective"] == pytest.approx(300 / 7, rel=1e-7)


def test_auto_picks_by_size():
    assert proved(Problem(**TEXTBOOK)).method == "deep-cut"
    assert proved(dense_problem(90, 30)).method == "multi-cut"
