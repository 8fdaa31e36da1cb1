"""Which job starts next, what an owner may take, and how the queue is mended."""

import re
from pathlib import Path

import pytest

from ellipsolve.worker.store import attempts, keys, scripts
from ellipsolve.worker.store import sweep as sweeping
from ellipsolve.worker.store.shares import Share, publish_share, usage
from ellipsolve.worker.store.submission import NoRoom
from ellipsolve.worker.store.sweep import sweep
from tests.support.stored_jobs import enqueue, finish, job, run_all, take


def owners(store, job_ids):
    return "".join(job(store, job_id).owner for job_id in job_ids)


def test_owners_take_turns_whatever_their_priorities(store):
    for owner, priority in [("a", 9)] * 4 + [("b", 0)] * 2 + [("c", -9)]:
        enqueue(store, owner, priority)
    assert owners(store, run_all(store)) == "abcabaa"


def test_the_owner_with_the_fewest_running_jobs_goes_first(store):
    for owner in "aaabbb":
        enqueue(store, owner)
    take(store)
    assert owners(store, [finish(store, take(store)) for _ in range(3)]) == "bbb"


def test_priority_then_order_within_an_owner(store):
    low, first, high, second = (enqueue(store, priority=each) for each in (-1000, 0, 1000, 0))
    assert run_all(store) == [high, first, second, low]


def test_a_job_that_is_handed_back_goes_before_all_others(store):
    enqueue(store, "a", priority=-1000)
    claim = take(store)
    enqueue(store, "a", priority=1000)
    enqueue(store, "b")
    store.attempts.report(claim, [], 0, attempts.RELEASED)
    assert run_all(store)[0] == claim.job_id


def test_the_cap_on_running_jobs_holds_back_only_its_owner(store):
    for owner in "aaab":
        enqueue(store, owner, share=Share(9, max_running=1))
    first, other = take(store), take(store)
    assert (owners(store, [first.job_id, other.job_id]), take(store)) == ("ab", None)
    finish(store, first)
    assert take(store)
    assert take(store) is None
    publish_share(store.database, Share(9))
    assert take(store)


def test_bytes_are_counted_and_given_back(store):
    share = Share(9, max_bytes=30_000)
    first, second = enqueue(store, share=share), enqueue(store, share=share)
    with pytest.raises(NoRoom):
        enqueue(store, share=share)
    large = attempts.finished("feasible", b" " * 60_000, [], 0)
    store.attempts.report(take(store), [b"1"], 0, large)
    assert usage(store.database, "")[2] > 60_000
    other = enqueue(store, "other", share=share)
    assert run_all(store) == [other]
    store.jobs.delete("", first)
    assert run_all(store) == [second]
    store.jobs.delete("", second)
    assert usage(store.database, "") == (0, 0, 0)


@pytest.mark.parametrize(
    "lost",
    [
        [keys.RQ_QUEUE],
        [keys.LINES],
        [keys.LINE + "a"],
        [keys.RQ_QUEUE, keys.LINES, keys.LINE + "a", keys.LINE + "b", keys.LEASES],
    ],
    ids=str,
)
def test_open_jobs_that_are_in_no_queue_are_put_back(store, monkeypatch, lost):
    monkeypatch.setattr(sweeping, "_REPAIRS_AT_ONCE", 2)
    ids = [enqueue(store, owner) for owner in "aaaabb"]
    take(store)
    store.database.redis.delete(*lost)
    for _ in range(2):
        sweep(store.database)
    assert sorted(store.database.queue.job_ids) == sorted(ids)
    assert sorted(run_all(store)) == sorted(ids)


def test_strays_in_the_queue_are_dropped(store):
    ended, waiting = enqueue(store), enqueue(store)
    finish(store, take(store))
    store.database.redis.rpush(keys.RQ_QUEUE, waiting, ended, "unknown")
    sweep(store.database)
    assert store.database.queue.job_ids == [waiting]


def test_an_emptied_job_never_starts(store):
    emptied = enqueue(store)
    store.database.queue.empty()
    later = enqueue(store)
    assert run_all(store) == [later]
    sweep(store.database)
    assert job(store, emptied).status == "canceled"


def test_the_check_of_a_redis_user_covers_every_command_of_the_scripts():
    text = "".join(path.read_text() for path in Path(scripts.__file__).parent.rglob("*.lua"))
    used = set(re.findall(r"\bcall\('([A-Z]+)'", text))
    assert used - {command[0] for command in scripts.COMMANDS} == {"TIME"}
