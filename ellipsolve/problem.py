"""A problem as users state it and get it back."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Self

from ellipsolve.admission import admit
from ellipsolve.errors import Fault, InvalidProblem, quoted
from ellipsolve.formats.json.problem import model_from_json
from ellipsolve.formats.json.writer import model_to_json
from ellipsolve.limits import DEFAULT_LIMITS, Limits
from ellipsolve.model import Model
from ellipsolve.result import Result

if TYPE_CHECKING:
    from ellipsolve.options import Options

_LARGEST_FOR_KHACHIYAN = 1000
_LARGEST_FOR_DEEP_CUT = 10**7
_FREE_BY_DEFAULT = (
    "`bounds` is absent, so the variables are free and may be negative: {effect}. "
    'If you meant x >= 0, add "bounds": [0, null].'
)


class Problem:
    """Optimise offset + c·x + ½ xᵀQx subject to the rows of A, or with no objective, meet them.

    The arguments are the fields of a JSON problem. They may be lists, dicts by variable name,
    NumPy arrays or SciPy sparse matrices. A number may be an int, `Fraction`, `Decimal`, string or
    float; a float stands for its shortest decimal, so `0.1` is 1/10. Variables are free unless
    `bounds` says otherwise. Raises an `InputError` that lists the faults.
    """

    model: Model
    # What was assumed while reading it.
    warnings: list[str]
    _bounds_absent: bool

    def __init__(
        self,
        *,
        A: Any,
        b: Any,
        relations: Any = None,
        c: Any = None,
        sense: str = "min",
        offset: Any = 0,
        bounds: Any = None,
        variables: Any = None,
        rows: Any = None,
        integer: Any = None,
        Q: Any = None,
        limits: Limits = DEFAULT_LIMITS,
    ) -> None:
        constraints = {"A": A, "b": b, "relations": relations, "rows": rows}
        objective = {"c": c, "sense": sense, "offset": offset, "Q": Q}
        columns = {"bounds": bounds, "variables": variables, "integer": integer}
        self._read(constraints | objective | columns, limits, "")

    @classmethod
    def from_json(cls, parsed: Any, limits: Limits = DEFAULT_LIMITS, pointer: str = "") -> Self:
        """Read parsed JSON. `pointer` is its place in a larger document, for the faults."""
        problem = cls.__new__(cls)
        problem._read(parsed, limits, pointer)
        return problem

    @classmethod
    def from_model(
        cls, model: Model, warnings: Iterable[str] = (), limits: Limits = DEFAULT_LIMITS
    ) -> Self:
        admit(model, limits)
        problem = cls.__new__(cls)
        problem.model, problem.warnings, problem._bounds_absent = model, list(warnings), False
        return problem

    def _read(self, parsed: Any, limits: Limits, pointer: str) -> None:
        self.model, self.warnings = model_from_json(parsed, limits, pointer)
        self._bounds_absent = parsed.get("bounds") is None
        admit(self.model, limits, pointer)

    def to_json(self) -> dict[str, Any]:
        """The problem with sparse rows and numbers as strings, ready for `json.dumps`."""
        return model_to_json(self.model, with_bounds=not self._bounds_absent)

    @property
    def size(self) -> dict[str, int]:
        model = self.model
        return {
            "rows": len(model.rows),
            "variables": len(model.variables),
            "nonzeros": model.nonzeros,
            "integer_variables": sum(variable.integer for variable in model.variables),
            "quadratic_nonzeros": sum(map(len, model.quadratic.values())),
        }

    def warnings_for(self, result: Result) -> list[str]:
        """The solve's own warnings, and what may surprise someone who took x ≥ 0 for granted."""
        return result.warnings + self._surprises_of_free_variables(result)

    def _surprises_of_free_variables(self, result: Result) -> list[str]:
        if not self._bounds_absent or self.model.cost is None:
            return []
        if result.verdict == "unbounded":
            return [_FREE_BY_DEFAULT.format(effect="the objective is unbounded")]
        for point in (result.x, result.limit_point):
            for name, value in (point or {}).items():
                if value < 0:
                    return [_FREE_BY_DEFAULT.format(effect=f"{quoted(name)} came out negative")]
        return []

    def require_supported(self, options: "Options", pointer: str = "/options") -> None:
        """Refuse options that cannot be applied to this problem."""
        faults = []
        if self.model.quadratic and options.method in ("khachiyan", "multi-cut"):
            message = f"The method {options.method} cannot solve a quadratic objective (Q)."
            faults.append(Fault(message, "Use auto or deep-cut.", f"{pointer}/method"))
        if options.method == "multi-cut" and options.precision_bits is not None:
            message = "The method multi-cut does not take precision_bits."
            fix = "Leave it out, or use khachiyan or deep-cut."
            faults.append(Fault(message, fix, f"{pointer}/precision_bits"))
        faults += self._too_large_for(options, f"{pointer}/method")
        if faults:
            raise InvalidProblem(faults)

    def _too_large_for(self, options: "Options", pointer: str) -> list[Fault]:
        """The single-cut methods keep dense matrices."""
        n, m = len(self.model.variables), len(self.model.rows)
        needs_deep_cut = options.method == "auto" and (
            self.model.quadratic or options.precision_bits
        )
        if options.method == "khachiyan" and n + m > _LARGEST_FOR_KHACHIYAN:
            limit = f"khachiyan takes {_LARGEST_FOR_KHACHIYAN:,} variables and rows together"
        elif (options.method == "deep-cut" or needs_deep_cut) and n * (
            n + m
        ) > _LARGEST_FOR_DEEP_CUT:
            limit = f"deep-cut takes variables × (variables + rows) up to {_LARGEST_FOR_DEEP_CUT:,}"
        else:
            return []
        message = f"The problem has {n:,} variables and {m:,} rows, but the method {limit}."
        return [Fault(message, "Use multi-cut, without Q or precision_bits.", pointer)]

    def __eq__(self, other: object) -> bool:
        return self.model == other.model if isinstance(other, Problem) else NotImplemented

    def __repr__(self) -> str:
        return "<Problem: {rows} rows, {variables} variables, {nonzeros} non-zeros>".format_map(
            self.size
        )
