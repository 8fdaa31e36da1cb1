"""Adds cuts at the root in rounds, and keeps those that help."""

from collections.abc import Callable, Iterable

import numpy as np

from ellipsolve.solver.integer.cuts.cliques import clique_cuts
from ellipsolve.solver.integer.cuts.covers import cover_cuts
from ellipsolve.solver.integer.cuts.gomory import gomory_cuts
from ellipsolve.solver.integer.cuts.knapsacks import Knapsacks
from ellipsolve.solver.integer.cuts.mixed import mixed_rounding_cuts
from ellipsolve.solver.integer.cuts.view import View
from ellipsolve.solver.integer.facts import Lemma
from ellipsolve.solver.integer.incumbent import Incumbent
from ellipsolve.solver.integer.progress import Progress
from ellipsolve.solver.integer.relaxation import BeyondFloats, Relaxation, floats_of, matrix_of
from ellipsolve.solver.integer.simplex.dual import OPTIMAL, UNFINISHED

Family = Callable[[View], Iterable[Lemma | None]]
FAMILIES: list[Family] = [mixed_rounding_cuts, cover_cuts, clique_cuts, gomory_cuts]

_MOST_ROUNDS, _MOST_IN_A_ROUND = 40, 200
# Rounds end after a few in a row that each add less than this share of the gain so far.
_PATIENCE, _LEAST_GAIN = 3, 0.004
_LEAST_DEPTH, _MOST_PARALLEL = 1e-4, 0.95


def with_cuts(relaxation: Relaxation, incumbent: Incumbent, progress: Progress) -> Relaxation:
    """Takes a solved relaxation, and gives a solved one."""
    facts, poll, base = relaxation.facts, progress.monitor.poll, relaxation.height
    knapsacks, first, stalls = Knapsacks(facts, relaxation.rows), relaxation.objective, 0
    plain, cutoff = relaxation, incumbent.cutoff(relaxation.units.cost)
    # Every cut made so far that is not in the LP: it may be broken again later.
    pool: list[Lemma] = []
    lemmas: dict[str, Lemma] = {}
    for _ in range(_MOST_ROUNDS):
        if relaxation.objective > cutoff or relaxation.fractions.max() < 1e-6:
            break
        view = View(relaxation, base, knapsacks)
        for family in FAMILIES:
            for lemma in family(view):
                poll()
                if lemma is not None and len(lemma.row.terms) <= 2 * view.longest:
                    pool.append(lemma)
        try:
            chosen = _chosen(relaxation, pool)
        except BeyondFloats:
            break
        if not chosen:
            break
        facts.lemmas += [lemma for lemma in chosen if lemma.row.name not in lemmas]
        lemmas |= {lemma.row.name: lemma for lemma in chosen}
        kept = ~relaxation.is_slack | (np.arange(relaxation.height) < base)
        pool = [lemmas[relaxation.rows[i].name] for i in np.flatnonzero(~kept).tolist()]
        stronger = relaxation.changed(kept, [lemma.row for lemma in chosen])
        ending = stronger.solve(poll)
        progress.count("node_pivots", stronger.tally["pivots"])
        if ending != OPTIMAL:
            return relaxation if ending == UNFINISHED else stronger
        gain, relaxation = stronger.objective - relaxation.objective, stronger
        progress.raise_estimate(relaxation.objective * relaxation.units.cost)
        stalls = stalls + 1 if gain <= _LEAST_GAIN * (relaxation.objective - first) + 1e-9 else 0
        if stalls == _PATIENCE:
            break
    if relaxation.objective <= first + 1e-7 and relaxation.fractions.max() >= 1e-6:
        return plain
    relaxation = relaxation.changed(~relaxation.is_slack | (np.arange(relaxation.height) < base))
    relaxation.solve(poll)
    return relaxation


def _chosen(relaxation: Relaxation, pool: list[Lemma]) -> list[Lemma]:
    """The deepest, leaving out each that is nearly parallel to a deeper one."""
    rows = [lemma.row for lemma in pool]
    matrix = matrix_of(rows, relaxation.width)
    matrix.data *= relaxation.units.columns[matrix.indices]
    norms = np.sqrt(matrix.multiply(matrix).sum(axis=1))
    depths = (floats_of([row.lower for row in rows]) - matrix @ relaxation.x) / norms
    merits = depths / (1 + np.diff(matrix.indptr) / 200)
    order = [k for k in np.argsort(-merits, kind="stable").tolist() if depths[k] > _LEAST_DEPTH]
    order = order[: 3 * _MOST_IN_A_ROUND]
    if not order:
        return []
    cosines = (matrix[order] @ matrix[order].T).toarray() / np.outer(norms[order], norms[order])
    is_free, chosen = np.ones(len(order), bool), []
    for place, k in enumerate(order):
        if is_free[place]:
            chosen.append(pool[k])
            is_free &= cosines[place] < _MOST_PARALLEL
    return chosen[:_MOST_IN_A_ROUND]
