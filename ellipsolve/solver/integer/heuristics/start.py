"""The caller's start: taken as it is if it is whole and feasible, and otherwise completed."""

from gmpy2 import mpq

from ellipsolve.errors import quoted
from ellipsolve.formats.numbers import BadNumber, Numbers
from ellipsolve.limits import DEFAULT_LIMITS
from ellipsolve.model import Model, Terms
from ellipsolve.solver.integer.heuristics.scout import Scout
from ellipsolve.solver.integer.incumbent import Incumbent
from ellipsolve.solver.integer.relaxation import Relaxation

_MOST_NODES, _MOST_WORK = 2000, 1e9
# As other solvers print whole numbers.
_NEARLY_WHOLE = mpq(1, 10**5)
_NOT_USED = "The start was not used: {}."


class Start:
    def __init__(self, model: Model, given: dict[str, str]) -> None:
        self.warnings: list[str] = []
        self._model, self._values = model, Terms()
        columns = {variable.name: j for j, variable in enumerate(model.variables)}
        if unknown := [name for name in given if name not in columns]:
            more = f" and {len(unknown) - 1:,} more" if len(unknown) > 1 else ""
            self.warnings.append(
                f"The start names {quoted(unknown[0])}{more}, which the problem does not have."
            )
        numbers = Numbers(DEFAULT_LIMITS)
        try:
            self._values = {
                columns[name]: numbers[given[name]] for name in given if name in columns
            }
        except BadNumber as bad:
            self.warnings.append(_NOT_USED.format(bad.message.rstrip(".")))

    @property
    def has_values(self) -> bool:
        return bool(self._values)

    def offer(self, incumbent: Incumbent) -> None:
        """Before anything is solved, so that even the earliest limit returns it."""
        if len(self._values) == len(self._model.variables):
            incumbent.offer_exactly([self._values[j] for j in range(len(self._values))])

    def complete(self, scout: Scout, plain: Relaxation) -> None:
        """Hold the integer variables that are given, and search for the rest."""
        if not self._values:
            return
        at = plain.fork()
        for j, value in self._values.items():
            variable, whole = self._model.variables[j], round(value)
            if variable.integer:
                if abs(value - whole) > _NEARLY_WHOLE:
                    self._give_up(f"the value of {quoted(variable.name)} is not whole")
                    return
                if not at.lp.lower[j] <= whole <= at.lp.upper[j] or abs(whole) > 1e60:
                    self._give_up(f"the value of {quoted(variable.name)} is outside its bounds")
                    return
                at.lp.lower[j] = at.lp.upper[j] = float(whole)
        scout.search(at, _MOST_NODES, _MOST_WORK)
        if scout.incumbent.x is None:
            self._give_up("no feasible point was found with its values for the integer variables")

    def note_no_point(self) -> None:
        if self._values:
            self._give_up("no feasible point was found")

    def _give_up(self, why: str) -> None:
        self._values = {}
        self.warnings.append(_NOT_USED.format(why))
