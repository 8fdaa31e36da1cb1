import pytest

from tests.support.cluster import cluster
from tests.support.processes import RedisServer, Service


@pytest.fixture(scope="session", params=["embedded", "scaled out"])
def http(request, tmp_path_factory):
    """A client of the service. Tests that use it run against both ways of deploying it."""
    folder = tmp_path_factory.mktemp("deployment")
    if request.param == "embedded":
        with Service(folder, workers=2, web_processes=2, webhook_allow="127.0.0.1") as service:
            yield service.http
    elif RedisServer.path is None:
        pytest.skip("redis-server is not installed")
    else:
        with cluster(folder, webhook_allow="127.0.0.1") as client:
            yield client


@pytest.fixture(scope="module", params=["embedded", "redis-server"])
def on_store(request, tmp_path_factory):
    """The settings that put a module's own service on each kind of store."""
    if request.param == "embedded":
        yield {}
    elif RedisServer.path is None:
        pytest.skip("redis-server is not installed")
    else:
        with RedisServer(tmp_path_factory.mktemp("redis")) as store:
            yield {"redis_url": store.url}
