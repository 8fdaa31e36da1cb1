"""How much input is read before it is refused."""

import sys
from dataclasses import dataclass, fields

from ellipsolve.errors import Fault, LimitExceeded


@dataclass(frozen=True, slots=True)
class Limits:
    # Of a body or file, after decompression.
    max_bytes: int = 128 * 2**20
    max_rows: int = 1_000_000
    max_variables: int = 1_000_000
    # In A and Q together.
    max_nonzeros: int = 5_000_000
    # Of one number as it is written: in a problem, and in a result.
    max_digits: int = 50_000
    max_result_digits: int = 2_000_000
    max_exponent: int = 20_000
    # The digits that large exponents stand for, summed over one document.
    max_expanded_digits: int = 100_000_000
    max_name_length: int = 1000
    # In a JSON document: depth, values (a dense row's zeros too), and lists and objects.
    max_nesting: int = 32
    max_json_values: int = 20_000_000
    max_json_containers: int = 4_000_000
    # Spent while reading on deciding exactly whether Q is convex, in operations on short numbers.
    # It refuses nothing: a larger Q is decided in the solve.
    max_convexity_work: int = 20_000_000

    def enforce(
        self,
        limit: str,
        amount: int,
        what: str,
        *,
        pointer: str | None = None,
        line: int | None = None,
    ) -> None:
        """Refuse an `amount` of `what` that is past the field named `limit`."""
        allowed = getattr(self, limit)
        if amount > allowed:
            fix = f"Stay within the limit, or raise {limit}."
            raise LimitExceeded(
                Fault(f"There are more than {allowed:,} {what}.", fix, pointer, line)
            )


DEFAULT_LIMITS = Limits()
# For text that this library wrote from a problem or result which it had already accepted.
UNLIMITED = Limits(
    **{
        field.name: sys.maxsize // 4
        for field in fields(Limits)
        if field.name not in ("max_nesting", "max_convexity_work")
    }
)
