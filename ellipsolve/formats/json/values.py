"""Checks the values of one JSON document, and gathers its faults so that all are reported."""

from collections.abc import Collection, Iterable
from decimal import Decimal
from typing import Any

from gmpy2 import mpq

from ellipsolve.errors import (
    MAX_FAULTS,
    Fault,
    InvalidProblem,
    pointer_to,
    quoted,
)
from ellipsolve.formats.arrays import plain
from ellipsolve.formats.numbers import CACHE_SIZE, BadNumber, Numbers, describe
from ellipsolve.limits import Limits
from ellipsolve.rational import ZERO

# The steps from the document to a value.
Path = tuple[object, ...]
# Their `str` is the decimal that they stand for.
_READ_AS_TEXT = frozenset({str, int, Decimal, float})


class _Integers(dict[int, mpq]):
    """Spares an integer that was met before its conversion to text."""

    def __init__(self, numbers: Numbers) -> None:
        self._numbers = numbers

    def __missing__(self, whole: int) -> mpq:
        if len(self) >= CACHE_SIZE:
            self.clear()
        value = self[whole] = self._numbers[str(whole)]
        return value


class Values:
    """A faulty value is noted and a stand-in returned, until `finish` raises."""

    def __init__(self, limits: Limits, pointer: str, digit_limit: str = "max_digits") -> None:
        self.limits = limits
        self.pointer = pointer
        self._numbers = Numbers(limits, digit_limit)
        self._integers = _Integers(self._numbers)
        self._faults: list[Fault] = []

    @property
    def fault_count(self) -> int:
        return len(self._faults)

    def fault(self, path: Path, message: str, fix: str) -> None:
        self._faults.append(Fault(message, fix, pointer_to(self.pointer, *path)))
        if len(self._faults) >= MAX_FAULTS:
            self.finish()

    def finish(self) -> None:
        if self._faults:
            raise InvalidProblem(self._faults)

    def enforce(self, limit: str, amount: int, what: str, path: Path) -> None:
        if amount > getattr(self.limits, limit):
            self.limits.enforce(limit, amount, what, pointer=pointer_to(self.pointer, *path))

    def listed(self, value: Any, path: Path, fix: str) -> list[Any]:
        value = plain(value)
        if isinstance(value, list):
            return value
        self.fault(path, f"{describe(value)} stands where a list belongs.", fix)
        return []

    def number(self, value: Any, path: Path) -> mpq:
        try:
            return self._numbers.of(value)
        except BadNumber as bad:
            if bad.past_limit:
                raise bad.error(InvalidProblem, pointer=pointer_to(self.pointer, *path)) from None
            self.fault(path, bad.message, bad.fix)
            return ZERO

    def at_once(self, values: Collection[Any]) -> list[mpq] | None:
        """None unless they are all plain numbers with no fault."""
        kinds = set(map(type, values))
        try:
            if kinds == {int}:
                return list(map(self._integers.__getitem__, values))
            if kinds <= _READ_AS_TEXT:
                return self._numbers.many(values if kinds == {str} else map(str, values))
        except (BadNumber, ValueError):
            # ValueError is an integer too long for `str`.
            pass
        return None

    def numbers(self, values: Collection[Any], path: Path, keys: Iterable[object]) -> list[mpq]:
        """`keys` are their last steps, which only a fault needs."""
        if (numbers := self.at_once(values)) is not None:
            return numbers
        return [self.number(value, (*path, key)) for key, value in zip(keys, values, strict=False)]

    def names(self, names: list[Any], path: Path) -> list[str]:
        if self._are_sound(names):
            self.finish()
            return list(names)
        seen: set[str] = set()
        for position, name in enumerate(names):
            if self.name(name, (*path, position)):
                if name in seen:
                    message = f"The name {quoted(name)} is used twice."
                    self.fault((*path, position), message, "Give each its own name.")
                seen.add(name)
        self.finish()
        return [str(name) for name in names]

    def _are_sound(self, names: list[Any]) -> bool:
        return (
            set(map(type, names)) == {str}
            and len(set(names) - {""}) == len(names)
            and max(map(len, names)) <= self.limits.max_name_length
            and "".join(names).isascii()
        )

    def name(self, name: Any, path: Path) -> bool:
        if not isinstance(name, str) or not name:
            self.fault(path, f"{describe(name)} is not a name.", "Give a string that is not empty.")
            return False
        self.enforce("max_name_length", len(name), "characters in a name", path)
        if not name.isascii() and name.encode(errors="replace").decode() != name:
            message = f"The name {quoted(name)} holds half of a surrogate pair, which is no text."
            self.fault(path, message, "Complete the pair or remove the escape.")
            return False
        return True
