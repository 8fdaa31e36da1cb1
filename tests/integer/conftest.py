import pytest

from ellipsolve.solver import warm_up
from ellipsolve.solver.integer import stages


@pytest.fixture(autouse=True, scope="session")
def _compiled():
    warm_up()


@pytest.fixture
def _no_plain_search(monkeypatch):
    """Plain branching would close these small problems before anything else is tried."""
    monkeypatch.setattr(stages, "PLAIN_NODES", 0)


@pytest.fixture
def _only_cuts(_no_plain_search, monkeypatch):
    monkeypatch.setattr(stages.Stages, "_scout_from", lambda *_: None)
    monkeypatch.setattr(stages.Stages, "_closes_on_lattice", lambda *_: False)
