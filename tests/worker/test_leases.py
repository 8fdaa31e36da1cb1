"""The store's rules for attempts, on a real server with no worker."""

import time

import pytest

from ellipsolve.service.launch.embedded_store import embedded_store
from ellipsolve.service.launch.supervisor import stop_parts
from ellipsolve.worker.store import Store, attempts, keys
from ellipsolve.worker.store.records import NewerFormat, NewJob
from ellipsolve.worker.store.submission import submit
from tests.support.processes import eventually

JOB = NewJob(b"problem", {}, {}, [], None, None)
FINISHED = attempts.finished("feasible", b"{}", [], 0)


@pytest.fixture
def store(tmp_path, monkeypatch):
    """Its leases lapse as soon as anyone looks."""
    monkeypatch.setattr(attempts, "LEASE_MILLISECONDS", 0)
    monkeypatch.setattr(attempts, "GRACE_MILLISECONDS", 0)
    with embedded_store(tmp_path, 100) as server:
        server.part.start()
        store = Store(server.url)
        eventually(store.database.is_reachable)
        yield store
        store.database.close()
        stop_parts([server.part], 5)


def enqueue(store, **options):
    return submit(store.database, "", [JOB], max_queued=9, **{"as_batch": False} | options).id


def dequeue(store):
    queue = store.database.queue
    found = queue.dequeue_any([queue], None, queue.connection, serializer=queue.serializer)
    return found and found[0].id


def job(store, job_id):
    return store.jobs.get("", job_id, with_result=True)


def test_a_stale_attempt_can_write_nothing(store):
    job_id = enqueue(store)
    stale = store.attempts.claim(dequeue(store), "first")
    store.attempts.recover()
    assert not store.attempts.report(stale, 0, [], FINISHED)
    fresh = store.attempts.claim(dequeue(store), "second")
    for outcome in (attempts.RUNNING, attempts.RELEASED, attempts.crashed("x"), FINISHED):
        assert not store.attempts.report(stale, 0, [b'"stale"'], outcome)
    assert store.attempts.report(fresh, 0, [b'"fresh"'], FINISHED)
    assert not store.attempts.report(fresh, 1, [], attempts.failed("internal_error", "late"))
    assert store.jobs.log(job_id, 0, 9) == ['"fresh"']
    assert (job(store, job_id).status, job(store, job_id).attempts) == ("finished", 2)


def test_writes_whose_reply_was_lost_can_be_repeated(store):
    job_id = enqueue(store)
    claim = store.attempts.claim(dequeue(store), "lease")
    assert store.attempts.claim(job_id, "lease") == claim
    assert store.attempts.claim(job_id, "rival") is None
    store.attempts.report(claim, 0, [b"1", b"2"], attempts.RUNNING)
    store.attempts.report(claim, 0, [b"1", b"2", b"3"], attempts.RUNNING)
    assert store.jobs.log(job_id, 0, 9) == ["1", "2", "3"]


def test_a_job_dequeued_but_never_claimed_goes_back_to_the_front(store):
    first, _ = enqueue(store), enqueue(store)
    assert dequeue(store) == first
    store.attempts.recover()
    assert dequeue(store) == first
    assert job(store, first).attempts == 0


def test_a_job_that_loses_three_workers_fails(store):
    job_id = enqueue(store)
    for lease in "abc":
        store.attempts.claim(dequeue(store), lease)
        store.attempts.recover()
    assert dequeue(store) is None
    assert job(store, job_id).status == "failed"
    assert "worker" in job(store, job_id).error


def test_a_lapsed_lease_has_a_grace_in_which_to_be_renewed(store, monkeypatch):
    monkeypatch.setattr(attempts, "GRACE_MILLISECONDS", 60_000)
    enqueue(store)
    claim = store.attempts.claim(dequeue(store), "lease")
    store.attempts.recover()
    assert store.attempts.report(claim, 0, [], FINISHED)


def test_an_expired_batch_leaves_only_counters_behind(store):
    enqueue(store, as_batch=True, idempotency_key="key")
    store.attempts.report(store.attempts.claim(dequeue(store), "lease"), 0, [b"1"], FINISHED)
    time.sleep(0.01)
    store.jobs.expire(0.001)
    left = {key.decode() for key in store.database.redis.scan_iter()}
    assert left == {keys.SERIAL, keys.METRICS, keys.RQ_QUEUES}


def test_a_record_of_a_later_release_is_neither_misread_nor_lost(store):
    job_id = enqueue(store)
    store.database.redis.hset(keys.JOB + job_id, "format", keys.FORMAT + 1)
    with pytest.raises(NewerFormat):
        job(store, job_id)
    assert store.attempts.claim(dequeue(store), "lease") is None
    store.attempts.recover()
    assert dequeue(store) == job_id
