"""Cuts a long factorisation into tasks, so that threads can share it and time limits hold.

Small subtrees need nothing of each other. The panels above them follow in order, and each applies
the updates that are ready while earlier ones are still at work. A thread that has to wait sleeps:
BLAS's own threads spin instead, which on a busy machine takes the core from the awaited one.
"""

import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from ellipsolve.solver.compiled import Floats, Integers
from ellipsolve.solver.linear.cholesky.elimination import (
    Pivots,
    Progress,
    Room,
    eliminate,
    room_for,
)
from ellipsolve.solver.linear.cholesky.layout import Layout
from ellipsolve.solver.linear.cholesky.tree import PER_OPERATION, PER_PANEL, PER_SCATTER
from ellipsolve.solver.threads import allowed_threads, one_blas_thread, renew_hold

# Predicted nanoseconds: of a step, for each thread that it is worth, and of a task.
_WORTH_A_THREAD = 3e6
_SHORTEST_TASK, _LONGEST_TASK = 3e5, 3e7
_TASKS, _SUBTREES = 64, 24
# After so many runs in a row that got hardly more than one core, the others are taken to be busy.
_MOST_RUNS_IN_VAIN, _FEWEST_CORES = 2, 1.1


class Schedule:
    def __init__(
        self, layout: Layout, parents: Integers, step_time: float, poll: Callable[[], None]
    ) -> None:
        self._layout, self._poll = layout, poll
        sheets, worth = layout.panels.sheets, int(step_time / _WORTH_A_THREAD)
        tasks = [np.arange(len(parents))]
        if worth > 1 and len(parents):
            tasks = _tasks(_times(layout)[sheets:], parents)
        self._tasks = [task + sheets for task in tasks]
        owners = np.full(sheets + len(parents), len(tasks))
        for number, task in enumerate(self._tasks):
            owners[task] = number
        self._progress = Progress(owners, np.empty_like(owners), np.ones(len(tasks) + 1, np.bool_))
        threads = min(worth, allowed_threads()) if worth > 1 else 1
        self._rooms = [room_for(layout.panels) for _ in range(threads)]
        self._runs_in_vain = 0

    def run(self, pivots: Pivots) -> None:
        renew_hold()
        self._progress.updates.fill(-1)
        if len(self._rooms) > 1 and self._runs_in_vain < _MOST_RUNS_IN_VAIN:
            started, used = time.perf_counter(), time.process_time()
            self._share(pivots)
            cores = (time.process_time() - used) / (time.perf_counter() - started)
            self._runs_in_vain = 0 if cores > _FEWEST_CORES else self._runs_in_vain + 1
            return
        # In their order, tasks never wait.
        for task in self._tasks:
            self._poll()
            eliminate(self._layout, pivots, self._progress, self._rooms[0], task)

    def _share(self, pivots: Pivots) -> None:
        progress, waiting = self._progress, deque(range(len(self._tasks)))
        progress.finished[:-1] = False
        changed = threading.Condition()

        def work(room: Room, poll: Callable[[], None]) -> None:
            try:
                while True:
                    poll()
                    with changed:
                        if not waiting:
                            return
                        number = waiting.popleft()
                    task = self._tasks[number]
                    while (needed := eliminate(self._layout, pivots, progress, room, task)) >= 0:
                        with changed:
                            while not progress.finished[needed]:
                                changed.wait()
                    with changed:
                        progress.finished[number] = True
                        changed.notify_all()
            except BaseException:
                # The factors are given up, so let the others run out at once.
                with changed:
                    waiting.clear()
                    progress.finished.fill(True)
                    changed.notify_all()
                raise

        def help_out(room: Room) -> None:
            with one_blas_thread():
                work(room, lambda: None)

        with ThreadPoolExecutor(len(self._rooms) - 1, "ellipsolve") as pool:
            helpers = [pool.submit(help_out, room) for room in self._rooms[1:]]
            work(self._rooms[0], self._poll)
            for helper in helpers:
                helper.result()


def _times(layout: Layout) -> Floats:
    """By panel, the predicted time of its updates and its own factorisation."""
    lower, panels, columns, updates = layout
    widths, heights = np.diff(panels.first), np.diff(panels.starts).astype(float)
    numbers = np.arange(len(widths))
    times = PER_PANEL + widths * heights * (1 + 4 * PER_OPERATION * widths)

    targets = np.repeat(numbers, np.diff(updates.starts))
    below = panels.starts[updates.origins + 1] - updates.tops
    # Updates tile the rows of their origins, so each ends where the next begins.
    ends = np.append(np.sort(updates.tops), len(panels.rows))
    spans = np.minimum(ends[np.searchsorted(ends, updates.tops, "right")] - updates.tops, below)
    each = spans * below * (PER_SCATTER + 2 * PER_OPERATION * widths[updates.origins])
    times += np.bincount(targets, PER_PANEL + each, len(widths))

    targets = np.repeat(numbers, np.diff(columns.starts[panels.first]))
    below = lower.starts[columns.origins[: len(targets)] + 1] - columns.tops[: len(targets)]
    return np.asarray(times + np.bincount(targets, PER_SCATTER * (below + 5.0), len(widths)))


def _tasks(times: Floats, parents: Integers) -> list[Integers]:
    total = float(times.sum())
    subtrees = [*times.tolist(), 0.0]
    for p, parent in enumerate(parents.tolist()):
        subtrees[parent] += subtrees[p]
    is_high = np.array(subtrees) > min(total / _SUBTREES, _LONGEST_TASK)
    sequence = np.argsort(is_high[:-1], kind="stable")
    # A task may end at a high panel, or at the root of a whole subtree below them.
    ends = np.flatnonzero(is_high[parents[sequence]])
    length = min(max(total / _TASKS, _SHORTEST_TASK), _LONGEST_TASK)
    elapsed = np.cumsum(times[sequence])[ends] // length
    return np.split(sequence, ends[np.diff(elapsed, prepend=0) > 0] + 1)
