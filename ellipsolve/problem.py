"""A problem as users state it and get it back."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Self

from ellipsolve.admission import Admitted, admit, admit_rows
from ellipsolve.errors import quoted
from ellipsolve.formats.json.changes import Changes
from ellipsolve.formats.json.problem import leaves_bounds_out, model_from_json
from ellipsolve.formats.json.writer import model_to_json
from ellipsolve.limits import DEFAULT_LIMITS, Limits
from ellipsolve.methods import require_method
from ellipsolve.model import Model
from ellipsolve.options import Options
from ellipsolve.result import Result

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
    _admitted: Admitted
    _bounds_absent: bool
    _limits: Limits

    def __init__(
        self,
        *,
        A: Any = None,
        b: Any = None,
        relations: Any = None,
        c: Any = None,
        sense: str = "min",
        offset: Any = 0,
        bounds: Any = None,
        variables: Any = None,
        rows: Any = None,
        integer: Any = None,
        Q: Any = None,
        A_ub: Any = None,
        b_ub: Any = None,
        A_eq: Any = None,
        b_eq: Any = None,
        limits: Limits = DEFAULT_LIMITS,
    ) -> None:
        constraints = {"A": A, "b": b, "relations": relations, "rows": rows}
        objective = {"c": c, "sense": sense, "offset": offset, "Q": Q}
        columns = {"bounds": bounds, "variables": variables, "integer": integer}
        scipy = {"A_ub": A_ub, "b_ub": b_ub, "A_eq": A_eq, "b_eq": b_eq}
        constraints |= {name: value for name, value in scipy.items() if value is not None}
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
        problem = cls.__new__(cls)
        admitted = admit(model, limits)
        problem._hold(admitted, [*warnings, *admitted.warnings], limits, bounds_absent=False)
        return problem

    def _read(self, parsed: Any, limits: Limits, pointer: str) -> None:
        model, warnings = model_from_json(parsed, limits, pointer)
        admitted = admit(model, limits, pointer)
        warnings += admitted.warnings
        self._hold(admitted, warnings, limits, bounds_absent=leaves_bounds_out(parsed))

    def _hold(
        self, admitted: Admitted, warnings: list[str], limits: Limits, *, bounds_absent: bool
    ) -> None:
        self.model, self.warnings = admitted.model, warnings
        self._admitted, self._limits, self._bounds_absent = admitted, limits, bounds_absent

    def changed(
        self,
        *,
        b: Any = None,
        c: Any = None,
        bounds: Any = None,
        add: Any = None,
        remove: Any = None,
    ) -> Self:
        """A new problem that differs from this one as stated, and shares the rest with it.

        `b`, `c` and `bounds` give new values by name, or a list of all of them. `remove` lists
        names of rows, and `add` holds `A`, `b`, `relations` and `rows` for further ones. Raises an
        `InputError` that lists the faults.
        """
        return self.with_changes({"b": b, "c": c, "bounds": bounds, "add": add, "remove": remove})

    def with_changes(self, parsed: Any, limits: Limits | None = None, pointer: str = "") -> Self:
        """`changed`, for parsed JSON at `pointer`. The limits default to this problem's own."""
        limits = limits or self._limits
        changes = Changes(self.model, parsed, limits, pointer)
        if changes.added:
            admit_rows(changes.model, changes.added, limits, f"{pointer}/add")
        problem = type(self).__new__(type(self))
        problem._hold(
            replace(self._admitted, model=changes.model),
            changes.warnings_after(self.warnings, bounds_absent=self._bounds_absent),
            limits,
            bounds_absent=self._bounds_absent and not changes.bounded,
        )
        return problem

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

    def require_supported(
        self, options: Options, pointer: str = "/options", *, convexity: bool = True
    ) -> None:
        """Refuse options that cannot be applied to this problem, such as too little tolerance.

        A solve decides `convexity` anyway, so whoever is about to start one may leave it out.
        """
        require_method(self.model, options, pointer)
        self._admitted.require_symmetric(options.tolerance)
        if convexity:
            self._admitted.require_convex(options.tolerance)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """The first release pickled neither the admission nor the limits."""
        if "_admitted" not in state:
            state = state | {"_admitted": Admitted(state["model"], ""), "_limits": DEFAULT_LIMITS}
        vars(self).update(state)

    def __eq__(self, other: object) -> bool:
        return self.model == other.model if isinstance(other, Problem) else NotImplemented

    def __repr__(self) -> str:
        return "<Problem: {rows} rows, {variables} variables, {nonzeros} non-zeros>".format_map(
            self.size
        )
