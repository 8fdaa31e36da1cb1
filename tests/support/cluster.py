"""The service scaled out: the system's Redis, two servers and two workers, each started alone."""

import itertools
from contextlib import ExitStack, contextmanager

import httpx

from tests.support.processes import RedisServer, Service, Worker


class _RoundRobin(httpx.HTTPTransport):
    """Sends each request to the next server, as a load balancer would."""

    def __init__(self, ports):
        super().__init__()
        self._ports = itertools.cycle(ports)

    def handle_request(self, request):
        request.url = request.url.copy_with(port=next(self._ports))
        return super().handle_request(request)


@contextmanager
def cluster(folder, **settings):
    """An HTTP client for it."""
    with ExitStack() as stack:
        store = stack.enter_context(RedisServer(folder / "redis"))
        settings |= {"redis_url": store.url, "workers": 0}
        servers = [stack.enter_context(Service(folder / name, **settings)) for name in "ab"]
        for name in ("worker-1", "worker-2"):
            stack.enter_context(Worker(folder / name, store.url))
        transport = _RoundRobin([httpx.URL(server.url).port for server in servers])
        yield stack.enter_context(
            httpx.Client(base_url=servers[0].url, transport=transport, timeout=90, trust_env=False)
        )
