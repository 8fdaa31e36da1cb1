"""Calls each kernel of the integer search once."""

import numpy as np
from gmpy2 import mpq

from ellipsolve.model import Model, Row, Variable
from ellipsolve.options import Options
from ellipsolve.solver.integer.cuts.rounds import with_cuts
from ellipsolve.solver.integer.facts import Facts
from ellipsolve.solver.integer.incumbent import Incumbent
from ellipsolve.solver.integer.probing import probe
from ellipsolve.solver.integer.progress import Progress
from ellipsolve.solver.integer.proof.branches import Writer
from ellipsolve.solver.integer.relaxation import Relaxation
from ellipsolve.solver.integer.search import Search
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.program import Program


def call_integer_kernels() -> None:
    """A whole solve would close so small a problem before it came to most of them."""
    variables = [Variable(name, mpq(0), mpq(1), integer=True) for name in "xy"]
    row = Row("r", {0: mpq(2), 1: mpq(3)}, upper=mpq(4))
    model, monitor = Model(variables, [row], {0: mpq(-1), 1: mpq(-1)}), Monitor(Options())
    incumbent = Incumbent(model, Program.from_model(model), monitor, gaps=False)
    progress, root = Progress(incumbent, monitor, 10), Relaxation(Facts(model, 2), model.rows)
    incumbent.complete_with(root.fork())
    with np.errstate(all="ignore"):
        probe(root, monitor.poll)
        root.solve(monitor.poll)
        with_cuts(root, incumbent, progress)
        search = Search(root, incumbent, 10)
        search.advance(1)
        Writer(search, mpq(-2), incumbent, progress).write()
