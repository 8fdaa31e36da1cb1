"""Walks the search's tree, and writes down the part of it that proves a bound.

A node that reaches the bound is a leaf, whatever the search did below it. A narrowing is a branch
whose other side is one leaf. A branch or narrowing that no leaf below leans on is left out.
"""

from typing import NamedTuple

from ellipsolve.solver.compiled import Floats, Integers, kernel, kernel_part
from ellipsolve.solver.integer.proof.certify import Repairs, Sums, certify
from ellipsolve.solver.integer.simplex.state import Lp, Records, record
from ellipsolve.solver.integer.tree.state import BY_COST, LOWER, REFUTED, UPPER

# Why the walk returns. It can go on after all but the first and the last.
FINISHED, PAUSED, IN_DOUBT, TOO_LARGE = range(4)
# Kinds of entry. What proves a doubtful leaf is supplied from outside.
BRANCH, DUALS, FARKAS, SUPPLIED = range(4)

# A branch's `low` and `high` are entries, and `step` names its row if it is on a combination.
# A leaf's are the range of its weights.
ENTRY = record("kind on low high step", "at")
# One change to a side on the way down. `before` is the step that held that side until then.
# The other case is still to come while `first`, the entry that proves this one, is −1.
STEP = record("on side before is_needed node narrowing first", "old")
STATE = record("node result steps entries weights most_entries work", "leaf_bound needed")


class Walk(NamedTuple):
    state: Records
    steps: Records
    # By side and quantity: the step that holds it, or −1 at the root.
    holders: Integers
    # By side and quantity: whether some leaf leans on the root's.
    leant_on: Integers
    entries: Records
    # A weight on a combination has −1 − step for its row.
    weights: Records
    # The weight of a narrowing's reason.
    single: Records
    sums: Sums
    repairs: Repairs


@kernel
def write_down(lp: Lp, nodes: Records, weights: Records, narrowings: Records, walk: Walk) -> int:
    """`state.node` is the node to descend into, or −1 while `state.result` is carried up."""
    state, steps = walk.state[0], walk.steps
    while state["entries"] < state["most_entries"]:
        if (
            state["entries"] + 2 > len(walk.entries)
            or state["weights"] + len(lp.ray) > len(walk.weights)
            or state["steps"] + 2 * len(lp.lower) + 100 > len(steps)
        ):
            return TOO_LARGE
        number, reason = state["node"], -1
        if number >= 0:
            node = nodes[number]
            for place in range(node["first_narrowing"], node["last_narrowing"]):
                narrowing = narrowings[place]
                _push(lp, walk, narrowing["on"], narrowing["side"], narrowing["value"], number)
                steps[state["steps"] - 1]["narrowing"] = place
            if node["child"] and not node["bound"] > state["leaf_bound"]:
                _push(lp, walk, node["on"], UPPER, node["at"], number)
                state["node"] = node["child"]
                continue
        elif not state["steps"]:
            return FINISHED
        else:
            step = steps[state["steps"] - 1]
            on, side, number, place = step["on"], step["side"], step["node"], step["narrowing"]
            value = _pop(lp, walk)
            if not step["is_needed"]:
                continue
            if step["first"] >= 0:
                low, high = step["first"], state["result"]
                entry = _new_entry(walk)
                entry["low"], entry["high"] = (low, high) if side == LOWER else (high, low)
                entry["kind"], entry["on"], entry["step"] = BRANCH, on, state["steps"]
                entry["at"] = value - 1 if side == LOWER else value
                continue
            _push(lp, walk, on, 1 - side, value + 1 if side == UPPER else value - 1, number)
            step["first"] = state["result"]
            if place < 0:
                state["node"] = nodes[number]["child"] + 1
                continue
            reason = narrowings[place]["reason"]
            walk.single[0]["row"], walk.single[0]["value"] = reason, narrowings[place]["sign"]
        node, state["node"] = nodes[number], -1
        given = weights[node["first_weight"] : node["last_weight"]]
        given = given if reason == BY_COST else walk.single[:1]
        is_ray = reason != BY_COST or node["kind"] == REFUTED
        margin, with_cost = certify(lp, walk.sums, walk.repairs, given, is_ray, state["needed"])
        entry = _new_entry(walk)
        if margin <= 0:
            entry["kind"], entry["on"] = SUPPLIED, number
            return IN_DOUBT
        entry["kind"], entry["low"] = DUALS if with_cost else FARKAS, state["weights"]
        _lean(walk, lp.lower, lp.upper, len(lp.cost), margin)
        entry["high"] = state["weights"]
    return PAUSED


@kernel_part
def _new_entry(walk: Walk) -> Records:
    state = walk.state[0]
    state["result"] = state["entries"]
    state["entries"] += 1
    return walk.entries[state["result"]]


@kernel_part
def _push(lp: Lp, walk: Walk, on: int, side: int, value: float, node: int) -> None:
    state, sides = walk.state[0], lp.lower if side == LOWER else lp.upper
    step = walk.steps[state["steps"]]
    step["on"], step["side"], step["node"], step["old"] = on, side, node, sides[on]
    step["before"], step["is_needed"] = walk.holders[side, on], 0
    step["narrowing"] = step["first"] = -1
    sides[on], walk.holders[side, on] = value, state["steps"]
    state["steps"] += 1


@kernel_part
def _pop(lp: Lp, walk: Walk) -> float:
    """Undo the last step, and return the side that it had set."""
    state = walk.state[0]
    state["steps"] -= 1
    step = walk.steps[state["steps"]]
    sides = lp.lower if step["side"] == LOWER else lp.upper
    value, sides[step["on"]] = sides[step["on"]], step["old"]
    walk.holders[step["side"], step["on"]] = step["before"]
    return float(value)


@kernel_part
def _lean(walk: Walk, lower: Floats, upper: Floats, n: int, margin: float) -> None:
    """Note the sides that the leaf needs, the oldest that its margin allows; and its weights."""
    state, sums = walk.state[0], walk.sums
    state["work"] += 100
    for place in range(sums.touched[-1]):
        k = sums.touched[place]
        price, error = sums.prices[k], sums.errors[k]
        state["work"] += sums.terms[k] + (1 if k < n else 10)
        for side in range(2):
            rate = error + (price if side == LOWER else -price)
            if rate <= 0:
                continue
            value, holder = lower[k] if side == LOWER else upper[k], walk.holders[side, k]
            while holder >= 0 and not walk.steps[holder]["is_needed"]:
                step = walk.steps[holder]
                loss = rate * abs(value - step["old"])
                if not loss < 0.9 * margin:
                    break
                margin, value, holder = margin - 1.001 * loss, step["old"], step["before"]
            if holder >= 0:
                walk.steps[holder]["is_needed"] = 1
            else:
                walk.leant_on[side, k] = 1
            if k >= n:
                weight = walk.weights[state["weights"]]
                weight["row"], weight["value"] = k - n if holder < 0 else -1 - holder, price
                state["weights"] += 1
