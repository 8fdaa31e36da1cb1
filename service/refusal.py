"""A request that is turned down, in the terms of RFC 9457."""

import math
from collections.abc import Sequence
from typing import Any, Self

from ellipsolve.errors import InputError


class Refusal(Exception):
    """Each of `errors` has a `message`, a `fix`, and its place where it has one."""

    def __init__(
        self, status: int, errors: Sequence[dict[str, Any]], retry_after: float | None = None
    ) -> None:
        super().__init__(status, errors)
        self.status = status
        self.errors = errors
        self.retry_after = None if retry_after is None else max(math.ceil(retry_after), 1)

    @classmethod
    def saying(
        cls, status: int, message: str, fix: str, retry_after: float | None = None, **place: str
    ) -> Self:
        return cls(status, [{"message": message, "fix": fix, **place}], retry_after)

    @classmethod
    def of_bug(cls) -> Self:
        fix = "Its log has the cause, under this reply's X-Request-Id."
        return cls.saying(500, "The service broke.", fix)

    @classmethod
    def of_input(cls, error: InputError) -> Self:
        return cls(error.status, [fault.to_json() for fault in error.faults])
