"""What one solve hands to the next, so that a changed problem need not be solved afresh."""

import json
import zlib
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Self

from ellipsolve.rational import to_float
from ellipsolve.result import Basis, Result, Vector


@dataclass(frozen=True)
class Start:
    """All of it is by name, and none is trusted: a poor start costs time, never the verdict."""

    basis: Basis | None = None
    # They stand in for a basis where there is none: with integers or a Q, or from JSON.
    x: Vector = field(default_factory=dict)
    duals: Vector = field(default_factory=dict)

    @classmethod
    def of(cls, result: Result) -> Self | None:
        """None if the result has nothing to start from."""
        if result.basis is not None:
            return cls(result.basis)
        return None if result.x is None else cls(None, result.x, result.duals or {})

    def packed(self) -> bytes:
        """For storing. Values are kept as floats."""
        fields: dict[str, object] = {"x": _floats(self.x), "duals": _floats(self.duals)}
        if self.basis is not None:
            fields["basis"] = [self.basis.variables, self.basis.rows, self.basis.places]
        return zlib.compress(json.dumps(fields, separators=(",", ":")).encode(), 1)

    @classmethod
    def unpacked(cls, data: bytes) -> Self:
        fields = json.loads(zlib.decompress(data))
        basis = Basis(*fields["basis"]) if "basis" in fields else None
        return cls(basis, _fractions(fields["x"]), _fractions(fields["duals"]))


def _floats(vector: Vector) -> dict[str, float]:
    floats = zip(vector, map(to_float, vector.values()), strict=True)
    return {name: value for name, value in floats if value is not None}


def _fractions(floats: dict[str, float]) -> Vector:
    return dict(zip(floats, map(Fraction, floats.values()), strict=True))
