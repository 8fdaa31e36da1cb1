"""What a caller may ask of one solve."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, WithJsonSchema

from ellipsolve.allowances import LARGEST_TOLERANCE
from ellipsolve.rational import to_text

Method = Literal["khachiyan", "deep-cut", "multi-cut"]

_NUMBER = re.compile(r"-?(\d++/0*+[1-9]\d*+|\d++(\.\d++)?+([eE][+-]?\d{1,3})?+)", re.ASCII)


def _number_text(value: object) -> str:
    """As text, a number stays exact and can be stored as JSON."""
    text = to_text(value) if isinstance(value, Fraction) else str(value).strip()
    if not _NUMBER.fullmatch(text):
        raise ValueError('Give a finite number, such as 3, 0.25 or "1/3"')
    return text


def _by_name(value: object) -> object:
    """A result stands for its point."""
    return value if isinstance(value, Mapping) else getattr(value, "x", value)


_StartValue = Annotated[
    str,
    BeforeValidator(_number_text),
    WithJsonSchema({"anyOf": [{"type": "number"}, {"type": "string"}]}),
]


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
    tolerance: float = Field(
        0,
        ge=0,
        le=LARGEST_TOLERANCE,
        description="How far sides, bounds, costs and Q may move, relative to their size, where "
        "rounding in them spoils the answer. The result's `nearby` lists every move.",
    )
    proof_version: int = Field(
        1,
        ge=1,
        le=2,
        description="2 lets an integer proof hold cuts and branches on combinations, which "
        "closes far more problems. Checkers that know only version 1 reject those.",
    )
    gap: float = Field(
        0,
        ge=0,
        description="An integer search stops as `feasible` once |objective − bound| ≤ "
        "gap · max(1, |objective|). Above 0, it implies `proof_version` 2.",
    )
    absolute_gap: float = Field(
        0, ge=0, description="As `gap`, for |objective − bound| ≤ absolute_gap."
    )
    start: Annotated[dict[str, _StartValue] | None, BeforeValidator(_by_name)] = Field(
        None, description="Values by name, for some variables or all, to start an integer search."
    )

    def __setstate__(self, state: dict[Any, Any]) -> None:
        """Options that are newer than a pickle have their defaults."""
        super().__setstate__(state | {"__dict__": vars(Options()) | state["__dict__"]})

    @property
    def tree_version(self) -> int:
        """The version of the proof that these options ask for, outright or by a gap."""
        return 2 if self.gap or self.absolute_gap else self.proof_version
