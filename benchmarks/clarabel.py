"""Clarabel, timed on an MPS file. It has no reader of its own, so HiGHS reads for it."""

import time
from pathlib import Path

import clarabel  # type: ignore[import-untyped]
import highspy
import numpy as np
from scipy import sparse

from benchmarks.tables import Timing


def clarabel_on(path: Path, limit: float) -> Timing:
    """A solve at reduced accuracy counts as solved."""
    reader = highspy.Highs()  # type: ignore[no-untyped-call]
    reader.setOptionValue("output_flag", False)
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.time_limit, settings.max_threads = False, limit, 1
    started = time.process_time()
    reader.readModel(str(path))
    model = reader.getModel()
    lp, q, a = model.lp_, model.hessian_, model.lp_.a_matrix_
    n, m = lp.num_col_, lp.num_row_
    rows = sparse.csc_array((a.value_, a.index_, a.start_), shape=(m, n))
    forms = sparse.vstack((sparse.eye_array(n), rows), format="csr")
    lower, upper = np.append(lp.col_lower_, lp.row_lower_), np.append(lp.col_upper_, lp.row_upper_)
    fixed = lower == upper
    below, above = np.isfinite(lower) & ~fixed, np.isfinite(upper) & ~fixed
    solver = clarabel.DefaultSolver(
        # HiGHS has the lower triangle by columns, which is the upper one by rows.
        sparse.csr_matrix((q.value_, q.index_, q.start_), shape=(n, n)).tocsc(),
        np.array(lp.col_cost_),
        sparse.csc_matrix(sparse.vstack((forms[fixed], -forms[below], forms[above]))),
        np.concatenate((lower[fixed], -lower[below], upper[above])),
        [clarabel.ZeroConeT(fixed.sum()), clarabel.NonnegativeConeT(below.sum() + above.sum())],
        settings,
    )
    solved = str(solver.solve().status) in ("Solved", "AlmostSolved")
    return Timing(time.process_time() - started if solved else limit, solved)
