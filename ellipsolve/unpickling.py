"""Opens what an earlier release pickled, when its classes had fewer fields."""

from dataclasses import MISSING, fields
from typing import Any


def restore(instance: Any, state: list[Any] | dict[str, Any]) -> None:
    """As `__setstate__` of a frozen dataclass whose newer fields come last and have defaults."""
    if isinstance(state, list):
        state = dict(zip((field.name for field in fields(instance)), state, strict=False))
    for field in fields(instance):
        if field.name not in state:
            make = field.default_factory
            object.__setattr__(instance, field.name, field.default if make is MISSING else make())
    for name, value in state.items():
        object.__setattr__(instance, name, value)
