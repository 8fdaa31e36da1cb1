import pytest

from ellipsolve.service.launch.embedded_store import embedded_store
from ellipsolve.service.launch.supervisor import stop_parts
from ellipsolve.worker.store import Store, attempts, sweep
from tests.support.processes import eventually


@pytest.fixture
def store(tmp_path, monkeypatch):
    """A real server with no worker. Its leases lapse as soon as anyone looks."""
    monkeypatch.setattr(attempts, "LEASE_MILLISECONDS", 0)
    monkeypatch.setattr(sweep, "GRACE_MILLISECONDS", 0)
    with embedded_store(tmp_path, 100) as server:
        server.part.start()
        store = Store(server.url)
        eventually(store.database.is_reachable)
        yield store
        store.database.close()
        stop_parts([server.part], 5)
