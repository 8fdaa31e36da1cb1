"""Counts of HTTP requests. They gather here, so that a request costs the store no write."""

import threading
from collections import Counter
from collections.abc import Iterator

from prometheus_client.core import CounterMetricFamily, HistogramMetricFamily, Metric
from redis import RedisError

from ellipsolve.worker.store.gauges import Counters, Gauges, observation

_NO_ROUTE = "other other"


class Traffic:
    def __init__(self, gauges: Gauges) -> None:
        self._gauges = gauges
        self._lock = threading.Lock()
        self._unstored: Counter[str] = Counter()

    def count(self, route: str | None, status: int, seconds: float) -> None:
        """A `route` is a method, a space and a path with its parameters unfilled."""
        route = route or _NO_ROUTE
        with self._lock:
            self._unstored[f"replies {route} {status}"] += 1
            self._unstored.update(observation(f"seconds {route}", seconds))

    def flush(self) -> None:
        with self._lock:
            amounts, self._unstored = self._unstored, Counter()
        try:
            if amounts:
                self._gauges.count_traffic(amounts)
        except RedisError:
            # The 503s of an outage are the counts that matter most.
            with self._lock:
                self._unstored.update(amounts)
            raise


def traffic_metrics(counters: Counters) -> Iterator[Metric]:
    labels = ["method", "route"]
    replies = CounterMetricFamily(
        "ellipsolve_http_requests", "Replies.", labels=[*labels, "status"]
    )
    latency = HistogramMetricFamily(
        "ellipsolve_http_request_seconds", "Until the reply begins, less any `wait`.", labels=labels
    )
    routes = {}
    for name in sorted(counters.values):
        kind, *values = name.split()
        if kind == "replies":
            replies.add_metric(values, counters[name])
            routes[" ".join(values[:2])] = values[:2]
    for route, values in routes.items():
        latency.add_metric(values, *counters.histogram(f"seconds {route}"))
    yield from (replies, latency)
