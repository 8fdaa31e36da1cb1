"""What one solve hands to the next, so that a changed problem need not be solved afresh."""

import json
import zlib
from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from ellipsolve.rational import to_float
from ellipsolve.result import Basis, Result, Vector

_VECTORS = ("x", "duals", "reduced_costs")


@dataclass(frozen=True)
class Start:
    """All of it is by name, and none is trusted: a poor start costs time, never the verdict."""

    basis: Basis | None = None
    answer: Result | None = None

    @classmethod
    def of(cls, result: Result) -> Self | None:
        """None if the result has nothing to start from."""
        return None if result.basis is None and result.x is None else cls(result.basis, result)

    def packed(self) -> bytes:
        """For storing. Values are kept as floats, and only where the basis does not give them."""
        basis, answer, fields = self.basis, self.answer, dict[str, object]()
        if basis is not None:
            fields["basis"] = [basis.variables, basis.rows, basis.places]
        if answer is not None and (basis is None or answer.duals is None):
            vectors = ((name, getattr(answer, name)) for name in _VECTORS)
            fields |= {name: _floats(vector) for name, vector in vectors if vector is not None}
        return zlib.compress(json.dumps(fields, separators=(",", ":")).encode(), 1)

    @classmethod
    def unpacked(cls, data: bytes) -> Self:
        fields = json.loads(zlib.decompress(data))
        x, duals, reduced_costs = (_fractions(fields.get(name)) for name in _VECTORS)
        answer = Result("unknown", x=x, duals=duals, reduced_costs=reduced_costs)
        basis = Basis(*fields["basis"]) if "basis" in fields else None
        return cls(basis, None if x is None else answer)


def _floats(vector: Vector) -> dict[str, float]:
    floats = zip(vector, map(to_float, vector.values()), strict=True)
    return {name: value for name, value in floats if value is not None}


def _fractions(floats: dict[str, float] | None) -> Vector | None:
    return None if floats is None else {name: Fraction(value) for name, value in floats.items()}
