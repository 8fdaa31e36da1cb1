"""The point of a solve that runs out, and the time that it is given."""

import numpy as np
import pytest
from gmpy2 import mpq

from ellipsolve import Problem, check
from ellipsolve.options import Options
from ellipsolve.solver import offers
from ellipsolve.solver.float_point import FloatPoint
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.program import Program
from ellipsolve.solver.scaling import Scaled


def thirds(**more):
    return Problem(c=[1, 2], A=[[3, 3]], relations="=", b=[2], bounds=[0, 1], **more)


def offered(problem, x, limit):
    monitor = Monitor(Options(time_limit=limit))
    monitor.offer(Program.from_model(problem.model).frame, lambda j: mpq(x[j]))
    return offers.best_offer(problem.model, monitor, "time_limit", mend=True)


def test_a_point_is_mended_though_the_limit_has_passed():
    result = offered(thirds(), [1 / 3, 1 / 3], 1e-9)
    assert 3 * sum(result.x.values()) == 2
    assert check(thirds(), result)


@pytest.mark.parametrize("cost", ["_TO_CHECK", "_TO_START_MENDING"])
def test_work_that_cannot_fit_is_not_begun(monkeypatch, cost):
    monkeypatch.setattr(offers, cost, 1.0)
    result = offered(thirds(), [1 / 3, 1 / 3], 1.0)
    assert (result.reason, result.x) == ("time_limit", None)


def test_a_whole_point_is_given_whatever_it_costs(monkeypatch):
    monkeypatch.setattr(offers, "_TO_CHECK", 1.0)
    problem = Problem(c=[1, 2], A=[[1, 1]], relations=">=", b=[1], bounds=[0, 1], integer=True)
    assert offered(problem, [0, 1], 1.0).objective == 2


@pytest.mark.parametrize(("limit", "is_kept"), [(10, False), (100, True), (1000, False)])
def test_time_is_kept_back_only_where_it_is_needed_and_little(monkeypatch, limit, is_kept):
    monkeypatch.setattr(offers, "_TO_MEND", 1.0)
    monitor = Monitor(Options(time_limit=limit))
    offers.keep_time_for_offers(Scaled(Program.from_model(thirds().model)), monitor)
    assert (monitor.reserved_seconds > 0) == is_kept
    assert monitor.reserved_seconds <= limit / 10


@pytest.mark.parametrize("side", ["1", "1e400", "1e-400"])
def test_a_float_point_is_exact_beyond_the_range_of_floats(side):
    scaled = Scaled(Program.from_model(Problem(A=[[1, 1, 1]], b=[side]).model))
    x = np.array([0.1, 0.0, -3.7])
    assert list(map(FloatPoint(scaled, x), range(3))) == list(map(scaled.exact, range(3), x))
