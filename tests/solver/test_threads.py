import threading

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import ellipsolve
from benchmarks.models import dense_problem
from ellipsolve.solver.threads import allowed_threads, one_blas_thread, renew_hold


def blas_threads():
    return {entry["num_threads"] for entry in threadpool_info() if entry["user_api"] == "blas"}


@pytest.fixture(autouse=True)
def three_threads():
    ellipsolve.solve(dense_problem(40, 12))
    with threadpool_limits(3, "blas"):
        if blas_threads() != {3}:
            pytest.skip("this BLAS has no setting for threads")
        yield


class Watcher:
    def __init__(self, stop=False):
        self.seen, self.stop = set(), stop

    def record(self, entry):
        self.seen.add((*blas_threads(), allowed_threads()))

    def should_stop(self):
        return self.stop and bool(self.seen)


def test_a_solve_holds_blas_to_one_thread_and_takes_the_callers_number_for_itself():
    watcher = Watcher()
    ellipsolve.solve(dense_problem(40, 12), observer=watcher)
    assert watcher.seen == {(1, 3)}
    assert blas_threads() == {3}


def test_a_stopped_solve_restores_the_setting():
    with pytest.raises(ellipsolve.Stopped):
        ellipsolve.solve(dense_problem(40, 12), observer=Watcher(stop=True))
    assert blas_threads() == {3}


def test_the_setting_returns_after_solves_that_overlap():
    entered, leave, seen = threading.Event(), threading.Event(), []

    def later():
        with one_blas_thread():
            seen.append((*blas_threads(), allowed_threads()))
            entered.set()
            leave.wait()
            renew_hold()

    thread = threading.Thread(target=later)
    with one_blas_thread():
        thread.start()
        entered.wait()
    leave.set()
    thread.join()
    assert (seen, blas_threads()) == ([(1, 1)], {3})
