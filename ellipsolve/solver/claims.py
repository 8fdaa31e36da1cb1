"""What a result claims, read back by position and in exact numbers."""

from gmpy2 import mpq

from ellipsolve.checker import claims as checked
from ellipsolve.model import Model, Terms
from ellipsolve.result import Vector


class Claims:
    """Raises the checker's `Rejected` for a vector that does not fit the model."""

    def __init__(self, model: Model) -> None:
        self._model = model

    def bounds_cross(self, j: int) -> bool:
        lower, upper = self._model.variables[j].lower, self._model.variables[j].upper
        return lower is not None and upper is not None and lower > upper

    def by_row(self, vector: Vector | None, field: str) -> Terms:
        places = {row.name: i for i, row in enumerate(self._model.rows)}
        return _placed(vector, places, field, "row")

    def by_variable(self, vector: Vector | None, field: str) -> Terms:
        places = {variable.name: j for j, variable in enumerate(self._model.variables)}
        return _placed(vector, places, field, "variable")

    def lower_bound(self, cost: Terms, duals: Terms) -> tuple[mpq, Terms]:
        """The least that cost·x can be, by cost·x = duals·Ax + reduced·x; and `reduced`."""
        rows = [self._model.rows[i] for i in duals]
        claims = checked.Claims(Model(self._model.variables, rows, cost))
        weights = {row.name: y for row, y in zip(rows, duals.values(), strict=True)}
        bound, (reduced, scale) = claims.lower_bound(claims.cost, weights, "duals", 1)
        return bound, {j: mpq(value) / scale for j, value in enumerate(reduced) if value}


def _placed(vector: Vector | None, places: dict[str, int], field: str, kind: str) -> Terms:
    given = checked.known(vector, places, field, kind)
    return {places[name]: mpq(value) for name, value in given.items() if value}
