"""Short ways to drive a store directly."""

import uuid

from ellipsolve.worker.store import attempts
from ellipsolve.worker.store.records import NewJob
from ellipsolve.worker.store.shares import Share
from ellipsolve.worker.store.submission import submit

FINISHED = attempts.finished("feasible", b'{"verdict":"feasible"}', [], 0)
ROOMY = Share(max_queued=10_000)


def enqueue(store, owner="", priority=0, share=ROOMY, **request):
    new = NewJob(b"problem", {}, {}, {}, [], priority=priority)
    return submit(store.database, owner, [new], share, **{"as_batch": False} | request).id


def take(store):
    return store.attempts.take(uuid.uuid4().hex)


def finish(store, claim):
    assert store.attempts.report(claim, [], 0, FINISHED)
    return claim.job_id


def run_all(store):
    """The ids, in the order in which one worker gets them."""
    return [finish(store, claim) for claim in iter(lambda: take(store), None)]


def job(store, job_id):
    return store.jobs.get_many([job_id], with_result=True)[0]
