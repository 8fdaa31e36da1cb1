"""The quick part of the public sets. The benchmarks run them whole."""

from fractions import Fraction

import pytest

import ellipsolve
from benchmarks.published import matches_published, published
from tests.support.solving import Log, proved

SLOW = {"dfl001", "maros-r7", "pilot", "pilot87", "LASER", "CVXQP1_M", "CVXQP3_M", "YAO"}
NOT_CONVEX = "VALUES"
QUICK_LARGE = ["cre-a", "delfland", "ken-07", "pds-06", "sc205"]
QUICK_INTEGER = ["flugpl", "p0033", "stein27", "enigma", "p0201"]


def test_netlib(shared_data):
    near = []
    for name, row in published(shared_data / "netlib").items():
        if name not in SLOW:
            log, problem = Log(), ellipsolve.read(shared_data / f"netlib/{name}.mps.gz")
            result = proved(problem, observer=log)
            assert matches_published(name, result.objective, row), name
            near.append(log[-1]["objective"] == pytest.approx(float(result.objective), rel=1e-6))
    assert sum(near) >= 0.9 * len(near) > 0


def test_infeasible_netlib(shared_data):
    paths = sorted((shared_data / "netlib-infeasible").glob("*.mps.gz"))
    assert paths
    for path in paths:
        assert proved(ellipsolve.read(path)).verdict == "infeasible", path.name


@pytest.mark.parametrize("name", QUICK_LARGE)
def test_large(shared_data, name):
    result = proved(ellipsolve.read(shared_data / f"large/{name}.mps.gz"))
    optimum = published(shared_data / "large")[f"{name}.mps.gz"]["optimum"]
    assert float(result.objective) == pytest.approx(float(optimum), rel=1e-7)


@pytest.mark.parametrize("name", QUICK_INTEGER)
def test_integer(shared_data, name):
    result = proved(ellipsolve.read(shared_data / f"integer/{name}.mps"))
    assert result.objective == Fraction(
        published(shared_data / "integer")[f"{name}.mps"]["optimum"]
    )


def test_quadratic(shared_data):
    for name, row in published(shared_data / "quadratic").items():
        if name.split(".")[0] in {NOT_CONVEX, *SLOW}:
            continue
        result = proved(ellipsolve.read(shared_data / "quadratic" / name))
        assert float(result.objective) == pytest.approx(float(row["optimum"]), rel=1e-6, abs=1e-6)
