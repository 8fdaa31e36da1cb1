"""A greedy order: always eliminate the node that seems to add the least fill.

This is approximate minimum degree (Amestoy, Davis and Duff) with Rothberg and Eisenstat's score.
An eliminated node becomes a *clique* that lists its neighbours, so fill is never written out.
Nodes with the same neighbours merge, and `weight` counts how many each stands for.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ellipsolve.solver.compiled import Integers, kernel, kernel_part
from ellipsolve.solver.linear.cholesky.graph import Graph, Indices

# The kernel returns after scanning this many entries of lists, so that time limits hold.
_SCANS_AT_A_TIME = 300_000


class TooSlow(Exception):
    """Each pivot rescans its neighbours' lists, so many long lists take quadratic time."""


class _Quotient(NamedTuple):
    """Node i's list is lists[start[i]:end[i]]: its cliques, then from middle[i] its neighbours."""

    lists: Indices
    start: Integers
    middle: Integers
    end: Integers
    weight: Integers
    # Of a node, a bound on its neighbours' weight. Of a clique, that weight, or 0 once absorbed.
    degree: Integers
    # The weight beyond the newest clique, and the pivot for which that was found.
    outside: Integers
    seen: Integers
    # Merged nodes, as rings.
    ring: Integers
    # Doubly linked lists of the nodes with each score. The entries past the nodes' are their heads.
    after: Integers
    before: Integers
    # Nodes whose lists have the same sum, as chains.
    bucket: Integers
    chain: Integers
    listed: Integers


def minimum_fill(
    pattern: Graph, most_work: float, most_scans: float, poll: Callable[[], None]
) -> tuple[Integers, float]:
    """The order, and the sum of its squared column lengths: infinite if it passes `most_work`.

    Raises `TooSlow` once it has scanned `most_scans` entries of lists.
    """
    starts = pattern.starts.astype(np.int64)
    size, degree = len(starts) - 1, np.diff(starts)
    # A node that meets nearly everything would be rescanned at each pivot, and come last anyway.
    crowded = degree > max(10 * math.sqrt(size), 8 * starts[-1] / max(size, 1))
    order, last = np.empty(size, np.int64), np.flatnonzero(crowded)
    order[size - len(last) :] = last
    outside, seen, bucket, chain, listed = np.full((5, size), -1)
    quotient = _Quotient(
        pattern.nodes,
        *(starts[:-1].copy(), starts[:-1].copy(), starts[1:].copy()),
        *(1 - crowded, degree, outside, seen, np.arange(size)),
        *(np.arange(2 * size + 1), np.arange(2 * size + 1), bucket, chain, listed),
    )
    done, free, work = 0, len(pattern.nodes), len(last) ** 3 / 3
    while done < size - len(last):
        poll()
        if most_scans <= 0:
            raise TooSlow
        # Cliques are only ever appended, and each of their members costs a scan at least.
        if (needed := free + _SCANS_AT_A_TIME + size) > len(quotient.lists):
            lists = np.empty(2 * needed, np.uint32)
            lists[:free] = quotient.lists[:free]
            quotient = quotient._replace(lists=lists)
        done, free, scans, more = _eliminate(
            quotient, order[: size - len(last)], done, free, _SCANS_AT_A_TIME
        )
        most_scans -= scans
        if (work := work + more) > most_work:
            return order, math.inf
    return order, work


@kernel_part
def _enlist(after: Integers, before: Integers, i: int, head: int) -> None:
    after[i], before[i] = after[head], head
    before[after[head]] = i
    after[head] = i


@kernel
def _eliminate(
    q: _Quotient, order: Integers, done: int, free: int, most_scans: int
) -> tuple[int, int, int, float]:
    lists, start, middle, end, weight, degree, outside, seen, ring, after, before = q[:11]
    size, least, scans, work = len(start), 0, 0, 0.0
    for i in range(0 if done else size):
        if weight[i]:
            _enlist(after, before, i, size + degree[i])
    while done < len(order) and scans < most_scans:
        while after[size + least] == size + least:
            least += 1
        pivot, first, total = after[size + least], free, 0
        after[before[pivot]], before[after[pivot]] = after[pivot], before[pivot]
        weight[pivot] = 0

        # The new clique joins the pivot's cliques and neighbours.
        for at in range(start[pivot], end[pivot]):
            begin, stop = at, at + 1
            if at < middle[pivot]:
                begin, stop = start[lists[at]], end[lists[at]]
                degree[lists[at]] = end[lists[at]] = 0
            for place in range(begin, stop):
                node = lists[place]
                if weight[node] and seen[node] != pivot:
                    seen[node], lists[free] = pivot, node
                    free, total = free + 1, total + weight[node]
                    after[before[node]], before[after[node]] = after[node], before[node]
        start[pivot], end[pivot] = first, free
        for at in range(first, free):
            node = lists[at]
            scans += end[node] - start[node]
            for place in range(start[node], middle[node]):
                clique = lists[place]
                if seen[clique] != pivot:
                    seen[clique], outside[clique] = pivot, degree[clique]
                outside[clique] -= weight[node]
        total -= _prune(q, pivot)
        _merge_twins(q, pivot)

        # The pivot goes, with all that have merged into it.
        member, count = pivot, 0
        while count == 0 or member != pivot:
            order[done + count], member = member, ring[member]
            work += float(total + size - len(order) + count) ** 2
            count += 1
        done, degree[pivot], free = done + count, total, first
        for at in range(first, end[pivot]):
            node = lists[at]
            if weight[node]:
                lists[free], free = node, free + 1
                inside = total - weight[node]
                reach = min(min(degree[node], outside[node]) + inside, size - done - weight[node])
                degree[node] = reach
                score = int(math.sqrt((reach * reach - inside * inside) / weight[node]))
                _enlist(after, before, node, size + score)
                least = min(least, score)
        end[pivot] = free
    return done, free, scans, work


@kernel_part
def _prune(q: _Quotient, pivot: int) -> int:
    """Drop from each member's list what the new clique covers, and add that clique.

    A member with nothing else merges into the pivot. Returns the weight of those.
    """
    lists, start, middle, end, weight, degree, outside, seen, ring = q[:9]
    merged = 0
    for at in range(start[pivot], end[pivot]):
        node = lists[at]
        to, beyond, key = start[node], 0, 0
        for place in range(start[node], middle[node]):
            clique = lists[place]
            if degree[clique] and outside[clique] > 0:
                lists[to] = clique
                to, beyond, key = to + 1, beyond + outside[clique], key + clique
        cliques_end = to
        for place in range(middle[node], end[node]):
            other = lists[place]
            if weight[other] and seen[other] != pivot:
                lists[to] = other
                to, beyond, key = to + 1, beyond + weight[other], key + other
        # The list has lost the pivot or one of its cliques, so there is room.
        lists[to] = lists[cliques_end]
        lists[cliques_end] = pivot
        middle[node], end[node], outside[node] = cliques_end + 1, to + 1, beyond
        if beyond:
            key %= len(start)
            q.chain[node], q.bucket[key] = q.bucket[key], node
            # Out of its score's list, the node has this entry to spare.
            q.before[node] = key
        else:
            merged, weight[node] = merged + weight[node], 0
            ring[node], ring[pivot] = ring[pivot], ring[node]
    return merged


@kernel_part
def _merge_twins(q: _Quotient, pivot: int) -> None:
    lists, start, _, end, weight, _, outside, _, ring, _, keys, bucket, chain, listed = q
    for at in range(start[pivot], end[pivot]):
        if not weight[lists[at]]:
            continue
        node, bucket[keys[lists[at]]] = bucket[keys[lists[at]]], -1
        while node >= 0 and chain[node] >= 0:
            stamp, other = pivot * len(start) + node, chain[node]
            for place in range(start[node], end[node]):
                listed[lists[place]] = stamp
            while other >= 0 and weight[node]:
                place = start[other]
                if weight[other] and outside[other] == outside[node]:
                    while place < end[other] and listed[lists[place]] == stamp:
                        place += 1
                if place == end[other] and place - start[other] == end[node] - start[node]:
                    weight[node], weight[other] = weight[node] + weight[other], 0
                    ring[node], ring[other] = ring[other], ring[node]
                other = chain[other]
            node = chain[node]
