"""The sections of a certificate. It states a minimisation, without the objective's constant."""

from gmpy2 import mpq

from ellipsolve.checker import check_result
from ellipsolve.errors import quoted
from ellipsolve.formats.vipr.constraints import FALSEHOOD, Constraints, Goal, vector_text, word
from ellipsolve.formats.vipr.derivations import Derivations, Inexpressible
from ellipsolve.model import Model
from ellipsolve.result import Leaf, Result


class NotExportable(ValueError):
    """VIPR cannot state this problem or this result."""


def require_exportable(model: Model) -> None:
    if model.quadratic:
        raise NotExportable("VIPR has no quadratic objective, and this problem has a Q.")
    if strict := next((row.name for row in model.rows if row.strict), None):
        raise NotExportable(f"VIPR has no strict rows, and row {quoted(strict)} is one.")


def to_vipr(model: Model, result: Result) -> str:
    """`result` is about `model` itself, and has no `nearby`."""
    require_exportable(model)
    if result.verdict not in ("optimal", "infeasible"):
        raise NotExportable(
            f"Only `optimal` and `infeasible` have a certificate, and this is {result.verdict}."
        )
    if not (check := check_result(model, result)):
        raise NotExportable(f"The proof does not hold: {check.reason}.")
    cost = {j: model.sign * value for j, value in (model.cost or {}).items()}
    goal, claim, leaf = FALSEHOOD, ["RTP infeas", "SOL 0"], Leaf(farkas=result.farkas)
    if result.verdict == "optimal" and result.x is not None:
        goal = Goal(cost, model.sign * (mpq(result.objective) - model.offset), "OBJ")
        x = {j: mpq(result.x[variable.name]) for j, variable in enumerate(model.variables)}
        claim = [f"RTP range {goal.at} {goal.at}", "SOL 1", f"best {vector_text(x)}"]
        leaf = Leaf(duals=result.duals)
    constraints = Constraints(model)
    try:
        Derivations(model, constraints).derive(result.tree or [leaf], goal)
    except Inexpressible:
        raise NotExportable(
            "A cut in this proof rests on the objective or on another cut's strict row, "
            "which VIPR cannot state."
        ) from None
    integers = [str(j) for j, variable in enumerate(model.variables) if variable.integer]
    stated, lines = constraints.stated_count, constraints.lines
    sections = [
        "VER 1.0",
        f"VAR {len(model.variables)}",
        *(word(variable.name, j) for j, variable in enumerate(model.variables)),
        " ".join([f"INT {len(integers)}", *integers]),
        f"OBJ min {vector_text(cost)}",
        f"CON {stated} {constraints.bound_count}",
        *lines[:stated],
        *claim,
        f"DER {len(lines) - stated}",
        *lines[stated:],
    ]
    return "\n".join(sections) + "\n"
