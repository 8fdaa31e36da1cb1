"""What an observer learns beyond the log, and what a stop leaves it."""

import pytest

import ellipsolve
from ellipsolve import Problem, Stopped
from ellipsolve.solver import watch
from tests.support.solving import TEXTBOOK, Log

PROBLEM = Problem(**TEXTBOOK)


class Listener(Log):
    def __init__(self, stop_on=None):
        super().__init__()
        self.events, self.stop_on = {}, stop_on

    def should_stop(self):
        return self.stop_on in self.events

    def so_far(self, result):
        self.events["so_far"] = result

    def concluding(self):
        self.events["concluding"] = None

    def proved(self, result):
        self.events["proved"] = result


def test_the_verdict_comes_before_its_explanation():
    listener = Listener()
    result = ellipsolve.solve(PROBLEM, explain=True, observer=listener)
    assert list(listener.events)[-2:] == ["concluding", "proved"]
    early = listener.events["proved"]
    assert (early.objective, early.method, early.ranges) == (result.objective, result.method, None)
    assert result.ranges


def test_a_stop_during_the_explanation_keeps_the_verdict():
    with pytest.raises(Stopped) as stop:
        ellipsolve.solve(PROBLEM, explain=True, observer=Listener("proved"))
    assert (stop.value.result.verdict, stop.value.result.unexplained) == ("optimal", "interrupted")
    assert ellipsolve.check(PROBLEM, stop.value.result)


def test_the_best_point_is_passed_on_and_a_stop_carries_it(monkeypatch):
    monkeypatch.setattr(watch, "_LEAST_SECONDS_APART", 0)
    monkeypatch.setattr(watch, "_PATIENCE", 0)
    listener = Listener("so_far")
    with pytest.raises(Stopped) as stop:
        ellipsolve.solve(PROBLEM, observer=listener)
    for result in (listener.events["so_far"], stop.value.result):
        assert (result.verdict, len(result.x)) == ("unknown", 2)
        assert ellipsolve.check(PROBLEM, result)
