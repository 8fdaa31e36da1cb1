"""Prometheus metrics. They are counted in the store, so every web process reports the same."""

from collections.abc import Iterable, Iterator
from typing import get_args

from prometheus_client.core import (
    CounterMetricFamily,
    GaugeMetricFamily,
    HistogramMetricFamily,
    Metric,
)
from prometheus_client.registry import Collector

from ellipsolve.result import Verdict
from ellipsolve.service.api.traffic import traffic_metrics
from ellipsolve.worker.store.gauges import Counters, Gauges
from ellipsolve.worker.store.records import OPEN, Status

_GAUGES = {
    "queue_depth": ("jobs:queued", "Jobs that wait for a worker."),
    "jobs_running": ("jobs:running", "Jobs that a worker holds."),
}
_COUNTERS = {
    "jobs_submitted": ("submitted", "Jobs accepted."),
    "jobs_requeued": ("requeued", "Attempts handed back, or lost with their worker."),
}
_LABELLED = {
    "jobs_ended": ("ended", "status", sorted({*get_args(Status)} - {*OPEN}), "Jobs that ended."),
    "verdicts": ("verdicts", "verdict", get_args(Verdict), "Finished jobs."),
    "webhooks": ("webhooks", "outcome", ("delivered", "retried", "abandoned"), "Webhook attempts."),
}
_HISTOGRAMS = {
    "queue_wait_seconds": ("wait", "From submission to the first attempt."),
    "solve_seconds": ("solve", "The last attempt of each finished job."),
}


class StoreCollector(Collector):
    def __init__(self, gauges: Gauges) -> None:
        self._gauges = gauges

    def collect(self) -> Iterator[Metric]:
        counters = self._gauges.counters()
        yield GaugeMetricFamily("ellipsolve_workers", "Live workers.", self._gauges.workers())
        yield GaugeMetricFamily(
            "ellipsolve_suspended", "1 after `rq suspend`.", int(self._gauges.is_suspended())
        )
        yield GaugeMetricFamily(
            "ellipsolve_oldest_queued_job_seconds",
            "Since the oldest job that waits was submitted.",
            self._gauges.oldest_wait_seconds(),
        )
        yield from traffic_metrics(self._gauges.traffic())
        for name, (stored, meaning) in _GAUGES.items():
            yield GaugeMetricFamily(f"ellipsolve_{name}", meaning, counters[stored])
        for name, (stored, meaning) in _COUNTERS.items():
            yield CounterMetricFamily(f"ellipsolve_{name}", meaning, counters[stored])
        for name, (stored, label, values, meaning) in _LABELLED.items():
            family = CounterMetricFamily(f"ellipsolve_{name}", meaning, labels=[label])
            yield _filled(family, counters, stored, values)
        for name, (stored, meaning) in _HISTOGRAMS.items():
            buckets, total = counters.histogram(stored)
            yield HistogramMetricFamily(f"ellipsolve_{name}", meaning, buckets, total)


def _filled(
    family: CounterMetricFamily, counters: Counters, stored: str, values: Iterable[str]
) -> Metric:
    for value in values:
        family.add_metric([value], counters[f"{stored}:{value}"])
    return family
