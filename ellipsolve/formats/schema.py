"""The JSON forms of a problem and a result, for validation and for the OpenAPI document.

Fields that hold many numbers are only described here. Their readers check them, exactly and at
a fraction of pydantic's cost for each number.
"""

from typing import Annotated, Any, Literal, TypeAlias

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, SkipValidation, WithJsonSchema

from ellipsolve.result import Reason, Verdict

_SENSES = {
    f"{sense}{ending}": sense
    for sense in ("min", "max")
    for ending in ("", "imize", "imise", "imum")
}
_AS_IN_SCIPY = (
    "As in SciPy's `linprog`, in place of `A`, `b` and `relations`. "
    "`bounds` then defaults to `[0, null]`."
)


def _plain_sense(value: object) -> object:
    if isinstance(value, str):
        return _SENSES.get(value.strip().lower(), value)
    return "min" if value is None else value


Number = Annotated[
    Any,
    WithJsonSchema(
        {
            "anyOf": [{"type": "number"}, {"type": "string"}],
            "description": 'Read exactly from its text: 3, 0.1, "1/3" or "1e-9".',
        }
    ),
]
Exact = Annotated[
    Any,
    WithJsonSchema(
        {"type": "string", "description": "An exact number in lowest terms.", "examples": ["300/7"]}
    ),
]
Relation = Literal["<=", ">=", "=", "<", ">", "between"]
Coefficients: TypeAlias = list[Number] | dict[str, Number]
Sides = Annotated[list[Number], Field(min_length=2, max_length=2)]
Bounds = Annotated[list[Number | None], Field(min_length=2, max_length=2)]
ExactVector: TypeAlias = dict[str, Exact]
ExactInterval = Annotated[list[Exact | None], Field(min_length=2, max_length=2)]

TEXTBOOK: dict[str, Any] = {
    "sense": "max",
    "c": [12, 15],
    "A": [[4, 3], [2, 5]],
    "relations": "<=",
    "b": [12, 10],
    "bounds": [0, None],
}


class ProblemSchema(BaseModel):
    """Optimise offset + c·x + ½ xᵀQx subject to the rows, or with no objective, meet them."""

    model_config = ConfigDict(
        extra="forbid", title="Problem", json_schema_extra={"examples": [TEXTBOOK]}
    )

    A: SkipValidation[list[Coefficients] | None] = Field(
        None, description="Rows, each a dense list or an object from variable name to coefficient."
    )
    b: SkipValidation[list[Number | Sides] | None] = Field(
        None, description="Right-hand sides; `[low, high]` for a `between` row; `inf` for none."
    )
    relations: SkipValidation[Relation | list[Relation] | None] = Field(
        "<=", description="One for all rows, or one for each."
    )
    c: SkipValidation[Coefficients | None] = Field(
        None, description="The objective. Without one, any feasible point is the answer."
    )
    sense: Annotated[Literal["min", "max"], BeforeValidator(_plain_sense)] = "min"
    offset: Number = Field(0, description="A constant in the objective.")
    bounds: SkipValidation[Bounds | list[Bounds] | dict[str, Bounds] | None] = Field(
        None,
        description="One `[low, high]` for all variables, or one for each, in order or by name. "
        "`null`, `inf` and `-inf` are no bound. Without `bounds`, variables are free and may be "
        "negative.",
    )
    variables: SkipValidation[list[str] | None] = Field(
        None, description="Unique names. By default `x1`…, or as they first appear in object rows."
    )
    rows: SkipValidation[list[str] | None] = Field(
        None, description="Unique names. By default `r1`…"
    )
    integer: SkipValidation[bool | list[str] | None] = Field(
        None, description="`true`, or the names of the variables that must be whole."
    )
    Q: SkipValidation[list[Coefficients] | None] = Field(
        None, description="A symmetric matrix, convex for the sense, with rows as in `A`."
    )
    A_ub: SkipValidation[list[Coefficients] | None] = Field(None, description=_AS_IN_SCIPY)
    b_ub: SkipValidation[list[Number] | None] = Field(None, description=_AS_IN_SCIPY)
    A_eq: SkipValidation[list[Coefficients] | None] = Field(None, description=_AS_IN_SCIPY)
    b_eq: SkipValidation[list[Number] | None] = Field(None, description=_AS_IN_SCIPY)


class RowsSchema(BaseModel):
    """Further rows, written as in a problem. Dense ones go by the order of its variables."""

    model_config = ConfigDict(extra="forbid", title="Rows")

    A: SkipValidation[list[Coefficients]]
    b: SkipValidation[list[Number | Sides]]
    relations: SkipValidation[Relation | list[Relation] | None] = "<="
    rows: SkipValidation[list[str] | None] = Field(
        None, description="New names. By default `r` and a number that no row has."
    )


class ChangesSchema(BaseModel):
    """How a problem differs from its base. What is not named stays as it is."""

    model_config = ConfigDict(
        extra="forbid", title="Changes", json_schema_extra={"examples": [{"b": {"r1": 14}}]}
    )

    b: SkipValidation[dict[str, Number | Bounds] | list[Number | Bounds] | None] = Field(
        None,
        description="Right-hand sides, by name or one for each row. One number keeps the row's "
        "relation. `[low, high]` sets both sides, and a `between` row needs it.",
    )
    c: SkipValidation[Coefficients | None] = Field(
        None, description="Costs, by name or one for each variable."
    )
    bounds: SkipValidation[Bounds | list[Bounds] | dict[str, Bounds] | None] = Field(
        None,
        description="`[low, high]` by name, one for each variable, or one for all. "
        "`null` is no bound.",
    )
    add: SkipValidation[RowsSchema | None] = None
    remove: SkipValidation[list[str] | None] = Field(
        None, description="Names of rows. `add` may use them again."
    )


class TreeNodeSchema(BaseModel):
    """A branch (`branch` and `at`), a cut (`cut` and `at`) or a leaf (`farkas` or `duals`)."""

    model_config = ConfigDict(title="TreeNode")

    branch: SkipValidation[str | ExactVector | None] = Field(
        None, description="An integer variable or, in version 2, a whole combination of them."
    )
    cut: SkipValidation[ExactVector | None] = Field(
        None, description="In version 2: below `at` in the first subtree, at least `at` after it."
    )
    at: Exact | None = None
    name: str | None = Field(None, description="Of the row that a cut or a combination makes.")
    farkas: SkipValidation[ExactVector | None] = None
    duals: SkipValidation[ExactVector | None] = None


class ConflictSchema(BaseModel):
    """Rows, and variables by their bounds, that cannot hold together though any fewer can."""

    model_config = ConfigDict(title="Conflict")

    rows: list[str] = Field([], fail_fast=True)
    bounds: list[str] = Field([], fail_fast=True)
    relaxation: Exact | None = Field(
        None, description="The least loosening of every row that makes the closed system feasible."
    )


class RangesSchema(BaseModel):
    """The `[low, high]` of each cost and right-hand side in which the basis stays optimal."""

    model_config = ConfigDict(title="Ranges")

    c: SkipValidation[dict[str, ExactInterval]] = {}
    b: SkipValidation[dict[str, ExactInterval]] = {}


class NearbySchema(BaseModel):
    """The new values of what `tolerance` moved. Every other field is about that problem."""

    model_config = ConfigDict(title="Nearby")

    rows: SkipValidation[dict[str, ExactInterval]] = Field({}, description="`[low, high]` by row.")
    bounds: SkipValidation[dict[str, ExactInterval]] = Field(
        {}, description="`[low, high]` by variable."
    )
    c: SkipValidation[ExactVector] = {}
    Q: SkipValidation[dict[str, ExactVector]] = {}


class ApproxSchema(BaseModel):
    """The nearest floats, null where a value is absent or overflows."""

    model_config = ConfigDict(title="Approx")

    objective: float | None = None
    x: dict[str, float | None] | None = None


class ResultSchema(BaseModel):
    """A verdict with its proof. Vectors are keyed by name, and all but `x` may leave out zeros."""

    model_config = ConfigDict(title="Result")

    verdict: Verdict
    reason: Reason | None = Field(None, description="Why the verdict is `unknown`.")
    objective: Exact | None = None
    bound: Exact | None = Field(
        None, description="No point is better. In version 2, `tree` proves it."
    )
    x: SkipValidation[ExactVector | None] = None
    limit_point: SkipValidation[ExactVector | None] = Field(
        None, description="Optimal once the strict rows are closed."
    )
    duals: SkipValidation[ExactVector | None] = Field(
        None, description="The objective's change per unit of each right-hand side."
    )
    reduced_costs: SkipValidation[ExactVector | None] = Field(None, description="c + Qx − Aᵀy.")
    farkas: SkipValidation[ExactVector | None] = Field(
        None, description="Weights of rows whose sum cannot hold within the bounds."
    )
    ray: SkipValidation[ExactVector | None] = Field(
        None, description="A direction that stays feasible and improves the objective."
    )
    tree: SkipValidation[list[TreeNodeSchema] | None] = Field(
        None, description="The branching tree in preorder, the lower branch first."
    )
    conflict: ConflictSchema | None = None
    ranges: RangesSchema | None = None
    unexplained: str | None = Field(None, description="Why `explain` added nothing.")
    nearby: NearbySchema | None = None
    warnings: list[str] | None = Field(
        None, fail_fast=True, description="What the solve found that its caller should know."
    )
    approx: SkipValidation[ApproxSchema | None] = None
    method: str | None = Field(None, description="The method that ran.")
    stats: dict[str, Any] | None = Field(
        None, description="`iterations`, `pivots`, `precision_bits`, `seconds` and more."
    )
