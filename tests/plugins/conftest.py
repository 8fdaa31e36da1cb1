"""The same models for every plug-in, stated as arguments of `linprog`, with HiGHS's answers."""

import numpy as np
import pytest
import scipy.optimize


def pytest_configure(config):
    for mark in ("fail_slow", "slow", "xslow", "xfail_on_32bit", "thread_unsafe"):
        config.addinivalue_line("markers", f"{mark}: used by the tests that SciPy installs")
    for mark in ("solver", "writer"):
        config.addinivalue_line("markers", f"{mark}: used by the tests that Pyomo installs")


def _random(seed, **changes):
    """Generic data, so that the optimum and its duals are unique."""
    random = np.random.default_rng(seed)
    inside = random.uniform(0, 2, 6)
    upper, equal = random.normal(size=(5, 6)).round(3), random.normal(size=(2, 6)).round(3)
    model = {
        "c": random.normal(size=6).round(3),
        "A_ub": upper,
        "b_ub": (upper @ inside + 1).round(3),
        "A_eq": equal,
        "b_eq": (equal @ inside).round(3),
        "bounds": [(0, 5), (-1, 3), (0, 4), (-2, 6), (None, 4), (0, None)],
    }
    return model | changes


MODELS = {f"random {seed}": _random(seed) for seed in range(4)} | {
    "integer": _random(4, integrality=[1, 1, 0, 1, 0, 0]),
    "infeasible": _random(5, bounds=[(10, 11)] * 6),
    "unbounded": _random(6, bounds=[(None, None)] * 6, A_ub=np.ones((5, 6)), b_ub=np.ones(5)),
}


@pytest.fixture(params=MODELS)
def model(request):
    return MODELS[request.param]


@pytest.fixture
def by_highs(model):
    return scipy.optimize.linprog(**model)


@pytest.fixture(params=["here", "there"])
def url(request):
    return request.getfixturevalue("service_url") if request.param == "there" else None
