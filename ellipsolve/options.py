"""What a caller may ask of one solve."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

Method = Literal["khachiyan", "deep-cut", "multi-cut"]


class Options(BaseModel):
    """How to solve a problem."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    method: Literal["auto", "khachiyan", "deep-cut", "multi-cut"] = Field(
        "auto", description="`auto` picks the faster of `deep-cut` and `multi-cut`."
    )
    time_limit: float | None = Field(
        None, gt=0, description="Seconds of solving, after which the verdict is `unknown`."
    )
    iteration_limit: int | None = Field(
        None,
        ge=1,
        le=2**62,
        description="Ellipsoid steps and branching nodes, after which the verdict is `unknown`.",
    )
    precision_bits: int | None = Field(
        None,
        ge=8,
        le=65536,
        description="Fixes the working precision of `khachiyan` and `deep-cut`, "
        "which otherwise rises as needed.",
    )
    explain: bool = Field(
        False, description="Add a conflict to `infeasible`, and ranges to `optimal`."
    )
