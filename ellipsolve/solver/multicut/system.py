"""The ellipsoid's matrix H = Q + diag(dₓ) + Aᵀ·diag(dᵣ)·A, in the form in which it is factored.

    K = [[Q + diag(dₓ), −Aᵀ], [−A, −diag(1/dᵣ)]]

has a node for each quantity. Eliminating its rows first leaves H itself; eliminating its variables
first leaves A·diag(1/dₓ)·Aᵀ + diag(1/dᵣ). Long lines would fill either, and wait among the rest.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from ellipsolve.solver.compiled import Integers
from ellipsolve.solver.linear.cholesky.factors import Factors
from ellipsolve.solver.linear.cholesky.graph import Flags, Graph, starts_of
from ellipsolve.solver.linear.cholesky.plan import Form
from ellipsolve.solver.scaling import FloatProgram

_NEVER_LONG = 30
# Equalities are stiff, so that H loses the small dₓ beside them.
_HANDICAP_OF_EQUALITIES = 3.0


def quadratic_of(scaled: FloatProgram) -> sparse.csr_array:
    starts, columns, values = scaled.curvature
    return sparse.csr_array((values, columns, starts), shape=(scaled.width, scaled.width))


def factors_for(scaled: FloatProgram, poll: Callable[[], None], *, curved: bool) -> Factors:
    """Of K with Q if it is `curved`, and otherwise without."""
    n, by_row = scaled.width, scaled.matrix
    by_column = by_row.tocsc()
    starts, nodes, values = by_column.indptr, by_column.indices + n, -by_column.data
    separate = np.ones(n, np.bool_)
    if curved:
        quadratic = quadratic_of(scaled)
        coupling = sparse.csr_array(quadratic - sparse.diags_array(quadratic.diagonal()))
        top = sparse.hstack((coupling, -by_column.T), format="csr")
        starts, nodes, values = top.indptr, top.indices, top.data
        separate = np.diff(coupling.indptr) == 0
    lengths = np.concatenate((np.diff(starts), np.diff(by_row.indptr)))
    graph = Graph(
        starts_of(lengths),
        np.concatenate((nodes, by_row.indices)).astype(np.uint32),
        np.concatenate((values, -by_row.data)),
    )
    is_variable = np.arange(len(lengths)) < n
    columns = is_variable.copy()
    columns[:n] = separate
    has_equalities = (scaled.lower == scaled.upper)[n:].any()
    forms = _forms(columns, lengths, 1.0)
    forms += _forms(~is_variable, lengths, _HANDICAP_OF_EQUALITIES if has_equalities else 1.0)
    return Factors(graph, forms, poll)


def _forms(lines: Flags, lengths: Integers, handicap: float) -> list[Form]:
    """All of these lines first, and all but the long ones, for some meanings of long."""
    own = lengths[lines]
    forms, longest = [Form(lines, handicap)], own.max(initial=0)
    typical = max(_NEVER_LONG, 3 * own.sum() / max(len(own), 1))
    for limit in (10 * typical, typical):
        if longest > 1.5 * limit:
            forms.append(Form(lines & (lengths <= limit), 1.5 * handicap))
            longest = own[own <= limit].max(initial=0)
    return forms
