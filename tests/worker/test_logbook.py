import json

import pytest

from ellipsolve.progress import MAX_LOG_ENTRIES
from ellipsolve.worker.logbook import Logbook


def attempt(number, logged, entries=MAX_LOG_ENTRIES):
    """Its phases end at iterations 2,000 and 4,000."""
    logbook = Logbook(number, logged)
    for iteration in range(1, entries + 1):
        logbook.add({"phase": 1 + (iteration - 1) // 2000, "iteration": iteration})
    logbook.close()
    return [json.loads(line) for line in logbook.take()]


def test_a_first_attempt_keeps_everything():
    assert [entry["iteration"] for entry in attempt(1, 0)] == [*range(1, MAX_LOG_ENTRIES + 1)]


@pytest.mark.parametrize("first", [0, 3, 99, 100, 1500, 4000, MAX_LOG_ENTRIES])
def test_retries_keep_the_log_in_bounds_and_free_of_gaps(first):
    log = attempt(1, 0, first)
    second = attempt(2, len(log))
    assert {2000, 4000, MAX_LOG_ENTRIES} <= {entry["iteration"] for entry in second}
    log += second
    assert {*range(1, 1001)} <= {entry["iteration"] for entry in log}
    for number in range(3, 20):
        log += attempt(number, len(log))
    assert [entry["seq"] for entry in log] == [*range(1, len(log) + 1)]
    assert len(log) < 5000


def test_numbers_that_json_lacks_become_null():
    logbook = Logbook(1, 0)
    logbook.add({"phase": 1, "iteration": 1, "center": [float("nan"), float("inf"), 1.5]})
    assert json.loads(logbook.take()[0])["center"] == [None, None, 1.5]
