import math

import numpy as np
import pytest
from scipy import sparse

import ellipsolve
from benchmarks.models import dense_problem
from ellipsolve import Problem
from ellipsolve.options import Options
from ellipsolve.solver.estimate import Ending
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.multicut import BOX_BITS, logbook, search
from ellipsolve.solver.multicut.ellipsoid import WeightedEllipsoid
from ellipsolve.solver.multicut.system import quadratic_of
from ellipsolve.solver.phase import log10_ball_volume
from ellipsolve.solver.program import Program
from ellipsolve.solver.scaling import Scaled
from tests.support.solving import TEXTBOOK, Log, proved


def sparse_problem(rows, variables, density, long_columns=0, **fields):
    """Equalities that a positive point meets, with positive costs."""
    random = np.random.default_rng(0)
    kept = random.random((rows, variables)) < density
    kept[:, :long_columns] = True
    matrix = random.integers(1, 9, kept.shape) * random.choice((-1, 1), kept.shape) * kept
    sides, cost = matrix @ random.integers(1, 5, variables), random.integers(1, 99, variables)
    fields = {"relations": "=", "b": sides, "c": cost, "bounds": [0, None]} | fields
    return Problem(A=sparse.csr_array(matrix), **fields)


def singular_square(size, rank, density):
    random = np.random.default_rng(1)
    root = random.integers(-3, 4, (rank, size)) * (random.random((rank, size)) < density)
    return root.T @ root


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


CURVED = {
    "diagonal": lambda: sparse_problem(20, 50, 0.2, Q=np.diag(np.arange(50) % 3)),
    "dense": lambda: sparse_problem(5, 40, 0.8, Q=singular_square(40, 25, 1.0)),
    "sparse": lambda: sparse_problem(30, 80, 0.05, Q=singular_square(80, 30, 0.04)),
    "free": lambda: sparse_problem(
        30, 15, 0.5, Q=singular_square(15, 30, 0.5), relations="<=", bounds=[None, None]
    ),
}


def searched(problem, log=None):
    scaled = Scaled(Program.from_model(problem.model))
    return scaled, search(scaled, Monitor(Options(), log), BOX_BITS[0])


def root_of(state):
    """R with H = RᵀR, from the diagonal that was factored. H itself would round its small parts."""
    scaled, factors = state.region.scaled, state.region.factors
    diagonal, n = (factors.diagonal + factors.added)[state.region.places], scaled.width
    quadratic = quadratic_of(scaled).toarray()
    sizes, axes = np.linalg.eigh(quadratic) if quadratic.any() else (np.empty(0), np.empty((n, 0)))
    own = np.diag(np.sqrt(diagonal[:n] - quadratic.diagonal()))
    rows = scaled.dense() / np.sqrt(-diagonal[n:, None])
    return np.vstack((own, rows, np.sqrt(np.maximum(sizes, 0))[:, None] * axes.T))


@pytest.fixture
def assert_the_log_is_true(monkeypatch):
    """Each logged ellipsoid holds the optimum and has the logged volume, and each bound holds."""
    drawn = []

    def draw(state, box):
        drawn.append((WeightedEllipsoid(state, box), root_of(state)))
        return drawn[-1][0]

    def check(problem):
        result, log = proved(problem), Log()
        scaled, _ = searched(problem, log)
        exponents, optimum = scaled.exponents[: scaled.width], float(result.objective)
        x = np.ldexp([float(value) for value in result.x.values()], -exponents)
        tolerance, sign = 1e-9 * max(1, abs(optimum)), problem.model.sign
        assert len(log) > 3
        for entry, (ellipsoid, root) in zip(log, drawn, strict=True):
            assert np.sum((root @ (x - ellipsoid.center)) ** 2) <= ellipsoid.radius_squared
            assert sign * entry["bound"] <= sign * optimum + tolerance
        for entry, (ellipsoid, root) in zip(log[:4], drawn, strict=False):
            axes = math.sqrt(ellipsoid.radius_squared) / np.linalg.svd(root, compute_uv=False)
            volume = log10_ball_volume(len(x)) + np.log10(np.ldexp(axes, exponents)).sum()
            assert entry["log10_volume"] == pytest.approx(volume, abs=0.05)
        assert log[-1]["log10_volume"] < log[0]["log10_volume"]
        assert log[-1]["objective"] == pytest.approx(optimum, rel=1e-6)
        assert log[-1]["bound"] == pytest.approx(optimum, rel=1e-6)

    monkeypatch.setattr(logbook, "WeightedEllipsoid", draw)
    return check


@pytest.mark.parametrize("shape", SHAPES)
def test_each_ellipsoid_holds_the_optimum(shape, assert_the_log_is_true):
    assert_the_log_is_true(SHAPES[shape]())


@pytest.mark.parametrize("shape", CURVED)
def test_each_ellipsoid_holds_a_quadratic_optimum(shape, assert_the_log_is_true):
    assert_the_log_is_true(CURVED[shape]())


@pytest.mark.parametrize(
    "name",
    [
        *(f"netlib/{name}.mps" for name in ("afiro", "adlittle", "blend", "boeing2", "scagr7")),
        *(f"quadratic/{name}.QPS" for name in ("CVXQP1_S", "DUAL1", "QADLITTL", "QSHARE2B")),
    ],
)
def test_each_ellipsoid_holds_a_published_optimum(shared_data, name, assert_the_log_is_true):
    assert_the_log_is_true(ellipsolve.read(shared_data / f"{name}.gz"))


def test_watching_changes_no_step():
    problem = SHAPES["sparse"]()
    assert np.array_equal(searched(problem)[1].values, searched(problem, Log())[1].values)


@pytest.mark.parametrize("shape", [*SHAPES.values(), *CURVED.values()])
def test_prices_add_up_to_the_gradient(shape):
    scaled, estimate = searched(shape())
    x, (own, rows) = estimate.values[: scaled.width], np.split(estimate.prices, [scaled.width])
    assert estimate.ending is Ending.CONVERGED
    gradient = scaled.cost + quadratic_of(scaled) @ x
    assert own + scaled.matrix.T @ rows == pytest.approx(gradient, abs=1e-8)


def test_an_optimum_far_beyond_the_first_box_is_found():
    """Each variable is at least four times the last, so the optimum is 4¹² times the only side."""
    matrix, log = np.eye(13, dtype=int) - 4 * np.eye(13, k=-1, dtype=int), Log()
    fields = {"relations": ">=", "b": [1] + [0] * 12, "c": [1] * 13, "bounds": [0, None]}
    _, estimate = searched(Problem(A=matrix, **fields), log)
    assert estimate.ending is Ending.CONVERGED
    assert log[-1]["objective"] == pytest.approx((4**13 - 1) / 3, rel=1e-8)


@pytest.mark.parametrize("cost", ["rising", "falling", "none"])
@pytest.mark.parametrize("curved", [False, True])
def test_the_weights_that_empty_the_ellipsoid_contradict_without_the_box(cost, curved):
    random = np.random.default_rng(2)
    matrix, weights = random.integers(-9, 10, (30, 40)), random.integers(0, 4, 30)
    sides = matrix @ random.integers(0, 5, 40) + 3
    problem = Problem(
        A=np.vstack((matrix, -weights @ matrix)),
        b=[*sides, -weights @ sides - 1],
        c={"rising": [1] * 40, "falling": [-1] * 40, "none": [0] * 40}[cost],
        Q=singular_square(40, 5, 0.3) if curved else None,
        bounds=[0, None],
    )
    scaled, estimate = searched(problem)
    duals = estimate.prices[scaled.width :]
    assert estimate.ending is Ending.EMPTY
    assert duals.max() <= 0
    assert (scaled.matrix.T @ duals).max() < 1e-12
    assert duals @ scaled.upper[scaled.width :] > 1e-6


def test_values_that_run_away_are_reported():
    _, estimate = searched(sparse_problem(12, 30, 0.8, c=[-1] * 30))
    assert estimate.ending is Ending.LEANING


@pytest.mark.parametrize("relations", ["<=", "="])
def test_a_solve_that_runs_out_gives_a_feasible_point(relations):
    problem = sparse_problem(12, 30, 0.8, relations=relations)
    result = ellipsolve.solve(problem, method="multi-cut", iteration_limit=4)
    assert (result.verdict, result.reason) == ("unknown", "iteration_limit")
    assert result.x is not None
    assert ellipsolve.check(problem, result)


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
