"""The node loop: take the open node with the least bound, and dive from it while that pays."""

import math

from ellipsolve.solver.compiled import kernel, kernel_part
from ellipsolve.solver.integer.simplex.dual import (
    EMPTY,
    OPTIMAL,
    PIVOTS_AT_A_TIME,
    UNFINISHED,
    optimise,
)
from ellipsolve.solver.integer.simplex.state import BASIC, Lp
from ellipsolve.solver.integer.tree.branching import choose, learn
from ellipsolve.solver.integer.tree.heap import pop, push
from ellipsolve.solver.integer.tree.propagation import LARGEST_STEERED, propagate
from ellipsolve.solver.integer.tree.state import (
    BOUNDED,
    BY_COST,
    FAILED,
    HIGHEST,
    LOWER,
    OPEN,
    REFUTED,
    RELIABILITY,
    UPPER,
    Tree,
)

# Why the loop returns. After PAUSED and WHOLE it can go on, and WHOLE leaves a point in the LP.
CLOSED, PAUSED, WHOLE, FULL = range(4)

# A point that seemed whole and did not close its node is looked at more closely.
_WHOLE, _WHOLE_AT_A_SECOND_LOOK = 1e-6, 1e-11
# A dive goes on while its bound is within this share of the gap above the least bound.
_DIVING_SHARE = 0.4
# A search that gets this deep is following an unbounded variable.
_DEEPEST = 5000


@kernel
def explore(lp: Lp, tree: Tree) -> int:
    state, tally = tree.state[0], lp.tally[0]
    while True:
        if state["current"] < 0 and not _take_next(tree):
            return CLOSED
        if state["solved"] >= state["most_solved"] or tally["work"] >= state["most_work"]:
            return PAUSED
        node = tree.nodes[state["current"]]
        if (
            state["nodes"] + 2 > len(tree.nodes)
            or state["weights"] + len(lp.ray) >= len(tree.weights)
            or node["depth"] > _DEEPEST + 3 * len(tree.integers)
        ):
            return FULL
        broken = _load(lp, tree) if state["loaded"] != state["current"] else 0
        ending = EMPTY if broken else optimise(lp, state["cutoff"])
        if ending == UNFINISHED:
            state["pivots_here"] += PIVOTS_AT_A_TIME
            if state["pivots_here"] < 5000 + 20 * len(lp.ray):
                continue
        if broken:
            for i in range(len(lp.ray)):
                lp.ray[i] = math.copysign(1.0, broken) if i == abs(broken) - 1 else 0.0
        _keep_weights(lp, tree, ending)
        on = -1
        if ending == OPTIMAL and node["kind"] == BOUNDED:
            tolerance = _WHOLE_AT_A_SECOND_LOOK if state["is_offered"] else _WHOLE
            on = choose(lp, tree, tolerance, not state["is_offered"])
            if on < 0 and not state["is_offered"]:
                state["is_offered"], state["weights"] = 1, node["first_weight"]
                node["kind"] = OPEN
                return WHOLE
        if node["parent"] >= 0 and node["kind"] != FAILED:
            parent = tree.nodes[node["parent"]]
            up = state["current"] - parent["child"]
            distance = abs(parent["at"] + up - parent["value"])
            learn(tree.history, parent["on"], up, distance, node["bound"] - parent["bound"])
        state["solved"] += 1
        if on >= 0:
            _fix_by_reduced_costs(lp, tree)
            _branch(lp, tree, on)
        else:
            state["current"] = -1


@kernel_part
def _take_next(tree: Tree) -> bool:
    """After a dead end its sibling, if that is still worth a dive; otherwise the heap's first."""
    state = tree.state[0]
    taken: int
    taken, state["sibling"] = state["sibling"], -1
    if taken >= 0 and not _is_worth_a_dive(tree, taken):
        taken = -1
    while taken < 0 and state["queued"]:
        state["queued"] -= 1
        taken = pop(tree.heap, state["queued"])
        node = tree.nodes[taken]
        if node["kind"] == OPEN and node["bound"] > state["enough"]:
            state["least_left_aside"] = min(state["least_left_aside"], node["bound"])
        if node["kind"] != OPEN or node["bound"] > state["enough"]:
            taken = -1
    state["current"] = taken
    return taken >= 0


@kernel_part
def _is_worth_a_dive(tree: Tree, number: int) -> bool:
    """A dive has a greatest depth: along an unbounded variable it might never stop."""
    state, node = tree.state[0], tree.nodes[number]
    if node["bound"] > state["enough"] or node["depth"] % (20 + 3 * len(tree.integers)) == 0:
        return False
    if state["rule"] != RELIABILITY or not state["has_point"]:
        return True
    least = min(tree.heap[0]["key"], node["bound"])
    return bool(node["bound"] - least <= _DIVING_SHARE * (state["cutoff"] - least))


@kernel_part
def _load(lp: Lp, tree: Tree) -> int:
    """Bring the LP to the current node and propagate its branch. Returns a broken row, or 0."""
    state, narrowings = tree.state[0], tree.propagator.narrowings
    number, depth = state["current"], 0
    node = tree.nodes[number]
    while number > 0 and number != state["loaded"]:
        tree.path[depth] = number
        number, depth = int(tree.nodes[number]["parent"]), depth + 1
    if depth and (depth > 1 or number != state["loaded"]):
        basis = tree.nodes[node["parent"]]["basis"]
        if basis + len(tree.bases) >= state["bases"]:
            status = tree.bases[basis % len(tree.bases)]
            for k in range(len(status)):
                lp.vertex.status[k] = status[k]
            lp.tally[0]["is_factored"] = lp.tally[0]["is_priced"] = 0
    if number != state["loaded"]:
        for k in range(len(lp.lower)):
            lp.lower[k], lp.upper[k] = tree.root_sides[LOWER, k], tree.root_sides[UPPER, k]
    for step in range(depth - 1, -1, -1):
        parent = tree.nodes[tree.nodes[tree.path[step]]["parent"]]
        for place in range(parent["first_narrowing"], parent["last_narrowing"]):
            sides = lp.lower if narrowings[place]["side"] == LOWER else lp.upper
            sides[narrowings[place]["on"]] = narrowings[place]["value"]
        lp.tally[0]["work"] += 20 + 4 * (parent["last_narrowing"] - parent["first_narrowing"])
        if tree.path[step] == parent["child"]:
            lp.upper[parent["on"]] = parent["at"]
        else:
            lp.lower[parent["on"]] = parent["at"] + 1
    state["loaded"], state["is_offered"], state["pivots_here"] = state["current"], 0, 0
    node["first_narrowing"], broken = state["narrowings"], 0
    if depth and tree.nodes[node["parent"]]["on"] < len(lp.cost):
        on = int(tree.nodes[node["parent"]]["on"])
        state["narrowings"], broken = propagate(lp, tree.propagator, on, state["narrowings"])
    node["last_narrowing"] = state["narrowings"]
    return broken


@kernel_part
def _keep_weights(lp: Lp, tree: Tree, ending: int) -> None:
    state, objective, n = tree.state[0], lp.tally[0]["objective"], len(lp.cost)
    node, end = tree.nodes[state["current"]], state["weights"]
    if ending == EMPTY:
        node["kind"], node["bound"] = REFUTED, math.inf
    elif ending == UNFINISHED or not math.isfinite(objective):
        node["kind"] = FAILED
    else:
        node["kind"], node["bound"] = BOUNDED, objective
    work = 60 + (0 if ending == EMPTY else n)
    for i in range(len(lp.ray)):
        weight = lp.ray[i] if ending == EMPTY else lp.vertex.prices[n + i]
        if abs(weight) > 1e-13 and (ending == EMPTY or lp.vertex.status[n + i] != BASIC):
            tree.weights[end]["row"], tree.weights[end]["value"] = i, weight
            end, work = end + 1, work + 10 + int(lp.rows.start[i + 1]) - int(lp.rows.start[i])
    node["first_weight"], node["last_weight"], state["weights"] = state["weights"], end, end
    state["proof_work"] += work


@kernel_part
def _fix_by_reduced_costs(lp: Lp, tree: Tree) -> None:
    """A variable cannot move so far that its reduced cost takes the bound past the cutoff."""
    state, narrowings = tree.state[0], tree.propagator.narrowings
    node = tree.nodes[state["current"]]
    gap = state["cutoff"] - tree.nodes[0]["bound"]
    room = state["cutoff"] - node["bound"] + state["fixing_margin"] * gap + 1e-6
    for j in tree.integers:
        price = lp.vertex.prices[j] * lp.vertex.status[j]
        is_worthwhile = price > 0 and price * (lp.upper[j] - lp.lower[j]) > room
        if is_worthwhile and 2 * state["narrowings"] < len(narrowings) and j < len(lp.cost):
            way, value = lp.vertex.status[j], lp.vertex.values[j]
            if abs(value) + room / price < LARGEST_STEERED and abs(way) == 1:
                value += way * math.floor(room / price)
                (lp.upper if way > 0 else lp.lower)[j] = value
                narrowing = narrowings[state["narrowings"]]
                narrowing["on"], narrowing["side"] = j, UPPER if way > 0 else LOWER
                narrowing["value"], narrowing["reason"] = value, BY_COST
                state["narrowings"] += 1
    node["last_narrowing"] = state["narrowings"]


@kernel_part
def _branch(lp: Lp, tree: Tree, on: int) -> None:
    state, value = tree.state[0], lp.vertex.values[on]
    node, first = tree.nodes[state["current"]], state["nodes"]
    node["on"], node["at"], node["value"], node["child"] = on, math.floor(value), value, first
    node["basis"], status = state["bases"], tree.bases[state["bases"] % len(tree.bases)]
    for k in range(len(status)):
        status[k] = lp.vertex.status[k]
    # Among equal bounds the deeper node goes first, until that looks like an endless descent.
    depth, deepest = node["depth"] + 1, 20 + 3 * len(tree.integers)
    key = node["bound"] + 1e-9 * (1 + abs(node["bound"])) * abs(depth - deepest) / deepest
    for number in range(first, first + 2):
        child = tree.nodes[number]
        child["kind"], child["parent"], child["child"] = OPEN, state["current"], 0
        child["bound"], child["depth"] = node["bound"], depth
        child["first_weight"] = child["last_weight"] = 0
        child["first_narrowing"] = child["last_narrowing"] = 0
        push(tree.heap, state["queued"], number, key if state["rule"] == RELIABILITY else -depth)
        state["queued"] += 1
    state["nodes"], state["bases"], state["last_on"] = first + 2, state["bases"] + 1, on
    # Rounding up fixes more, and so tends to reach a whole point sooner.
    turning = 0.3 if state["rule"] == RELIABILITY else 0.0 if state["rule"] == HIGHEST else 0.5
    up = int(value - node["at"] > turning)
    state["current"], state["sibling"] = first + up, first + 1 - up
    if not _is_worth_a_dive(tree, first + up):
        state["current"] = state["sibling"] = -1
