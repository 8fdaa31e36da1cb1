"""The store's rules for attempts."""

import json
import time

import pytest

from ellipsolve.worker.store import attempts, keys
from ellipsolve.worker.store import sweep as sweeping
from ellipsolve.worker.store.idempotency import Idempotency
from ellipsolve.worker.store.records import NewerFormat
from ellipsolve.worker.store.sweep import sweep
from tests.support.stored_jobs import FINISHED, enqueue, job, run_all, take

PROVED = attempts.proved("optimal", b'{"verdict":"optimal"}', [])


def test_a_stale_attempt_can_write_nothing(store):
    job_id = enqueue(store)
    stale = take(store)
    sweep(store.database)
    assert not store.attempts.report(stale, [], 0, FINISHED)
    fresh = take(store)
    for outcome in (attempts.RUNNING, attempts.RELEASED, attempts.crashed("x"), PROVED, FINISHED):
        assert not store.attempts.report(stale, [b'"stale"'], 0, outcome)
    assert store.attempts.report(fresh, [b'"fresh"'], 0, FINISHED)
    assert not store.attempts.report(fresh, [], 0, attempts.failed("internal_error", "late"))
    assert store.jobs.log(job_id, 0, 9) == ['"fresh"']
    assert (job(store, job_id).status, job(store, job_id).attempts) == ("finished", 2)


def test_writes_whose_reply_was_lost_can_be_repeated(store):
    job_id = enqueue(store)
    claim = store.attempts.take("lease")
    assert store.attempts.take("lease") == claim
    assert store.attempts.take("rival") is None
    store.attempts.report(claim, [b"1", b"2"], 0, attempts.RUNNING)
    store.attempts.report(claim, [b"1", b"2", b"3"], 0, attempts.RUNNING)
    assert store.jobs.log(job_id, 0, 9) == ["1", "2", "3"]


def test_entries_that_a_failover_lost_are_sent_again(store):
    job_id = enqueue(store)
    assert store.attempts.report(take(store), [b"1", b"2", b"3"], 2, FINISHED)
    assert store.jobs.log(job_id, 0, 9) == ["1", "2", "3"]


def test_any_part_of_a_log_in_many_chunks(store):
    job_id, claim = enqueue(store), take(store)
    entries = [b"%d" % seq for seq in range(1, 151)]
    for stored in range(0, 150, 3):
        store.attempts.report(claim, entries[: stored + 3], max(stored - 1, 0), attempts.RUNNING)
    for after in range(152):
        assert store.jobs.log(job_id, after, 7) == [e.decode() for e in entries[after:][:7]]


def test_a_job_that_loses_three_workers_fails(store):
    job_id = enqueue(store)
    for _ in range(3):
        take(store)
        sweep(store.database)
    assert take(store) is None
    assert job(store, job_id).status == "failed"
    assert "worker" in job(store, job_id).error


@pytest.mark.parametrize(
    ("outcomes", "cause"),
    [
        ([attempts.crashed("x")] * 3, "crashed"),
        ([attempts.failed("memory_limit", "x")], "memory_limit"),
        ([attempts.RELEASED, attempts.finished("unknown", b"{}", [], 0)], "time_limit"),
    ],
)
def test_nothing_takes_a_proved_verdict_away(store, outcomes, cause):
    job_id, claim = enqueue(store), take(store)
    store.attempts.report(claim, [], 0, PROVED)
    for outcome in outcomes:
        assert store.attempts.report(claim, [], 0, outcome)
        claim = take(store)
    ended = job(store, job_id)
    assert (ended.status, ended.error) == ("finished", None)
    assert json.loads(ended.result) == {"verdict": "optimal", "unexplained": cause}


def test_a_lapsed_lease_has_a_grace_in_which_to_be_renewed(store, monkeypatch):
    monkeypatch.setattr(sweeping, "GRACE_MILLISECONDS", 60_000)
    enqueue(store)
    claim = take(store)
    sweep(store.database)
    assert store.attempts.report(claim, [], 0, FINISHED)


def test_an_expired_batch_leaves_only_counters_behind(store):
    enqueue(store, as_batch=True, idempotency=Idempotency("", "key", "digest"))
    store.attempts.report(take(store), [b"1"], 0, FINISHED)
    assert take(store) is None
    time.sleep(0.01)
    store.jobs.expire(0.001)
    left = {key.decode() for key in store.database.redis.scan_iter()}
    assert left == {keys.SERIAL, keys.METRICS, keys.TURNS, keys.SHARES, keys.RQ_QUEUES}


def test_a_record_of_a_later_release_is_neither_misread_nor_lost(store):
    later, behind = enqueue(store), enqueue(store)
    store.database.redis.hset(keys.JOB + later, "format", keys.FORMAT + 1)
    with pytest.raises(NewerFormat):
        job(store, later)
    assert run_all(store) == [behind]
    sweep(store.database)
    assert store.database.queue.job_ids == [later]
