import pytest

from tests.support.cluster import cluster
from tests.support.processes import RedisServer, Service


@pytest.fixture(scope="session")
def embedded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("embedded")
    with Service(folder, workers=2, web_processes=2, webhook_allow="127.0.0.1") as service:
        yield service.http


@pytest.fixture(scope="session")
def scaled_out(tmp_path_factory):
    if RedisServer.path is None:
        pytest.skip("redis-server is not installed")
    with cluster(tmp_path_factory.mktemp("scaled-out"), webhook_allow="127.0.0.1") as client:
        yield client


# Each is a fixture of its own, since pytest would stop one to start the other for every file.
@pytest.fixture(scope="session", params=["embedded", "scaled_out"])
def http(request):
    """A client of the service. Tests that use it run against both ways of deploying it."""
    return request.getfixturevalue(request.param)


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
