import os
import signal
from pathlib import Path

import pytest

from tests.support.processes import Service

CHECKOUT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def shared_service(tmp_path_factory):
    """One real `ellipsolve serve` for the whole session, with no keys and no webhooks."""
    folder = tmp_path_factory.mktemp("service")
    with Service(folder, workers=2, webhooks=False) as service:
        yield service


@pytest.fixture(scope="session")
def service_url(shared_service):
    return shared_service.url


@pytest.fixture(scope="session")
def shared_data():
    """The folder of public test sets, which are not part of the project."""
    folder = Path(os.environ.get("ELLIPSOLVE_TEST_DATA") or CHECKOUT.parent / "shared" / "data")
    if not folder.is_dir():
        pytest.skip(f"no test data in {folder}; set ELLIPSOLVE_TEST_DATA")
    return folder


@pytest.fixture(scope="session", autouse=True)
def ctrl_c_is_heeded():
    """A shell starts its background jobs with SIGINT ignored, and their children inherit that."""
    if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_make_parametrize_id(val, argname):
    """Compressed bytes hold the time of day, and parallel workers have to agree on every id."""
    return argname if isinstance(val, bytes) else None
