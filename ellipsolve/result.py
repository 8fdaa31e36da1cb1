"""A verdict with its proof, in the user's names."""

from collections.abc import Callable
from dataclasses import InitVar, dataclass, field, fields, is_dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal

from ellipsolve.rational import to_float, to_text
from ellipsolve.unpickling import restore

if TYPE_CHECKING:
    from ellipsolve.problem import Problem

_WORTH_SHARING = 200

Verdict = Literal["feasible", "optimal", "infeasible", "unbounded", "unattained", "unknown"]
Reason = Literal[
    "time_limit", "iteration_limit", "precision_lost", "tree_limit", "not_convex", "interrupted"
]
Vector = dict[str, Fraction]
# None is no limit on that side.
Interval = tuple[Fraction | None, Fraction | None]


@dataclass(frozen=True, slots=True)
class Branch:
    """Followed in the tree by the subtree for `branch` ≤ `at`, then that for ≥ `at` + 1."""

    branch: str
    at: Fraction


@dataclass(frozen=True, slots=True)
class Split:
    """A branch on a combination of integer variables, which is the row `name` in its subtrees."""

    branch: Vector
    at: Fraction
    name: str


@dataclass(frozen=True, slots=True)
class Cut:
    """Followed by the subtree in which the row `name` is `cut` < `at`, then that for ≥ `at`."""

    cut: Vector
    at: Fraction
    name: str


@dataclass(frozen=True, slots=True)
class Leaf:
    """Holds one of the two proofs, read within the bounds of its branch."""

    farkas: Vector | None = None
    duals: Vector | None = None


# Version 1 of the proof has only branches and leaves.
Node = Branch | Split | Cut | Leaf


@dataclass(frozen=True, slots=True)
class Conflict:
    """Rows, and variables by their bounds, that cannot hold together though any fewer can."""

    rows: list[str]
    bounds: list[str]
    # None where no loosening of rows helps, as when a variable's bounds cross.
    relaxation: Fraction | None = None


@dataclass(frozen=True, slots=True)
class Ranges:
    """How far each cost and right-hand side can move alone while the basis stays optimal."""

    c: dict[str, Interval]
    b: dict[str, Interval]


@dataclass(frozen=True, slots=True)
class Nearby:
    """The new values of what a tolerance moved."""

    rows: dict[str, Interval] = field(default_factory=dict)
    bounds: dict[str, Interval] = field(default_factory=dict)
    c: Vector = field(default_factory=dict)
    Q: dict[str, Vector] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Basis:
    """The basis on which a linear solve ended. It is no part of the proof."""

    variables: list[str]
    rows: list[str]
    # A letter for each variable, then for each row: [b]asic, or held at its [l]ower side, at its
    # [u]pper side or at [n]either.
    places: str
    # The solver's arrays and factors, which spare the next solve in this process their making.
    kept: Any = field(default=None, repr=False, compare=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return Basis, (self.variables, self.rows, self.places)


@dataclass(frozen=True)
class Result:
    """Fields that the verdict does not carry are None."""

    verdict: Verdict
    reason: Reason | None = None
    objective: Fraction | None = None
    bound: Fraction | None = None
    x: Vector | None = None
    limit_point: Vector | None = None
    duals: Vector | None = None
    reduced_costs: Vector | None = None
    farkas: Vector | None = None
    ray: Vector | None = None
    tree: list[Node] | None = None
    conflict: Conflict | None = None
    ranges: Ranges | None = None
    # Why `explain` added nothing, where it was asked for.
    unexplained: str | None = None
    method: str | None = None
    stats: dict[str, Any] = field(default_factory=dict)
    # Where this is given, every other field is about the problem with these changes.
    nearby: Nearby | None = None
    # What the solve found that its caller should know.
    warnings: list[str] = field(default_factory=list)
    # These two go with the answer but are not part of it: `replace` and copies keep them, while
    # `asdict`, `==` and the JSON leave them out. `problem` is the one to check against: after a
    # solve with an oracle, it has the rows that the proof uses.
    if TYPE_CHECKING:
        problem: Problem | None = None
        basis: Basis | None = None
    else:
        problem: InitVar[Any] = None
        basis: InitVar[Any] = None

        def __post_init__(self, problem: "Problem | None", basis: Basis | None) -> None:
            vars(self).update(problem=problem, basis=basis)

    __setstate__ = restore

    @property
    def approx(self) -> dict[str, Any]:
        """`objective` and `x` as floats, None where they are absent or overflow."""
        return {
            "objective": None if self.objective is None else to_float(self.objective),
            "x": None if self.x is None else _converted(self.x, to_float),
        }

    def to_json(self) -> dict[str, Any]:
        """The result as the API states it, ready for `json.dumps`."""
        encoded = _encoded(self)
        if self.nearby is not None:
            encoded["nearby"] = {part: moves for part, moves in encoded["nearby"].items() if moves}
        if not self.warnings:
            del encoded["warnings"]
        return {**encoded, "approx": self.approx}


def _encoded(value: Any) -> Any:
    if isinstance(value, dict) and len(value) > _WORTH_SHARING:
        return _converted(value, _encoded)
    if type(value) is Fraction:
        return _text(value)
    if isinstance(value, dict):
        return {
            key: _text(item) if type(item) is Fraction else _encoded(item)
            for key, item in value.items()
        }
    if isinstance(value, list | tuple):
        return [_encoded(item) for item in value]
    if is_dataclass(value):
        parts = ((part.name, getattr(value, part.name)) for part in fields(value))
        return {name: _encoded(item) for name, item in parts if item is not None}
    return _text(value) if isinstance(value, Fraction) else value


def _converted(vector: dict[str, Any], convert: Callable[[Any], Any]) -> dict[str, Any]:
    """Equal values often share one object, which is then converted once."""
    identities = list(map(id, vector.values()))
    distinct = dict(zip(identities, vector.values(), strict=True))
    converted = dict(zip(distinct, map(convert, distinct.values()), strict=True))
    return dict(zip(vector, map(converted.__getitem__, identities), strict=True))


def _text(value: Fraction) -> str:
    """Python writes short numbers sooner than GMP can be handed them."""
    numerator, denominator = value.as_integer_ratio()
    if numerator.bit_length() + denominator.bit_length() > 512:
        return to_text(value)
    return str(numerator) if denominator == 1 else f"{numerator}/{denominator}"
