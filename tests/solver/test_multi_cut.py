import math

import numpy as np
import pytest
from scipy import sparse

import ellipsolve
from benchmarks.models import dense_problem
from ellipsolve import Problem
from ellipsolve.solver.multicut import BOX_BITS
from ellipsolve.solver.multicut.sides import Sides
from ellipsolve.solver.multicut.squares import DenseSquare, SparseSquare
from ellipsolve.solver.multicut.step import Weighting
from ellipsolve.solver.multicut.systems import Accuracy, ByRows, ByVariables, system_for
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
    "tall": (lambda: dense_problem(60, 12), (ByVariables, DenseSquare)),
    "wide": (lambda: sparse_problem(12, 30, 0.8), (ByRows, DenseSquare)),
    "sparse": (lambda: sparse_problem(150, 300, 0.01), (ByRows, SparseSquare)),
    "long columns": (lambda: sparse_problem(200, 400, 0.008, 2), (ByRows, SparseSquare)),
    "long rows": (lambda: dual_of(sparse_problem(200, 400, 0.008, 2)), (ByVariables, SparseSquare)),
    "much fill": (lambda: sparse_problem(300, 500, 0.015), (ByRows, SparseSquare)),
}


def assert_each_ellipsoid_holds_the_optimum(problem):
    result = proved(problem, method="multi-cut")
    scaled = Scaled(Program.from_model(problem.model))
    x = np.ldexp([float(value) for value in result.x.values()], -scaled.exponents[: scaled.width])
    sides = Sides(scaled, BOX_BITS[0])
    state, slacks = Weighting(scaled, sides), sides.slacks(np.r_[x, scaled.matrix @ x])
    for _ in range(200):
        gap, terms, top = state.gap, state.weights * slacks, state.bound + state.gap
        assert terms @ terms + (top - scaled.cost @ x) ** 2 <= gap**2
        if gap < 1e-6 * abs(state.objective):
            return
        state.step()
    pytest.fail("the ellipsoids did not close in")


@pytest.mark.parametrize("shape", SHAPES)
def test_each_ellipsoid_holds_the_optimum(shape):
    assert_each_ellipsoid_holds_the_optimum(SHAPES[shape][0]())


@pytest.mark.parametrize("name", ["afiro", "adlittle", "blend", "boeing2", "scagr7", "share1b"])
def test_each_ellipsoid_holds_a_netlib_optimum(shared_data, name):
    assert_each_ellipsoid_holds_the_optimum(ellipsolve.read(shared_data / f"netlib/{name}.mps.gz"))


@pytest.mark.parametrize("shape", SHAPES)
def test_each_factorisation_matches_plain_linear_algebra(shape):
    make, kind = SHAPES[shape]
    scaled = Scaled(Program.from_model(make().model))
    system, random = system_for(scaled), np.random.default_rng(1)
    assert (type(system), type(system.square)) == kind
    normals = np.vstack((np.eye(scaled.width), scaled.dense()))
    for _ in range(2):
        stiffness, pull = (
            10 ** random.uniform(-2, 2, len(normals)),
            random.normal(size=len(normals)),
        )
        system.factor(stiffness)
        square = normals.T @ (stiffness[:, None] * normals)
        expected = normals @ np.linalg.solve(square, normals.T @ pull)
        assert system.move(pull, Accuracy(1e-12, 1e-12)) == pytest.approx(expected, abs=1e-7)
        assert system.log_determinant() == pytest.approx(np.linalg.slogdet(square)[1])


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
