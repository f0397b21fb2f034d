"""How a setting is declared. Flags, the config schema and the docs all follow from `setting`."""

import math
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

from colinea.errors import UsageError

T = TypeVar("T", bool, int, float, str, tuple[str, ...])


def setting(
    default: T,
    help: str,
    *,
    choices: tuple[str, ...] | None = None,
    minimum: float | None = None,
    maximum: float | None = None,
) -> T:
    """A field of a `Settings` class. Its type is that of its default."""
    metadata = {"help": help, "choices": choices, "minimum": minimum, "maximum": maximum}
    return field(default=default, metadata=metadata)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The base of each stage's settings; refuses values that the declarations do not allow."""

    def __post_init__(self) -> None:
        for declared in fields(self):
            value = getattr(self, declared.name)
            if isinstance(value, list):
                object.__setattr__(self, declared.name, value := tuple(value))
            if expected := _unmet(value, type(declared.default), dict(declared.metadata)):
                raise UsageError(f"{declared.name} must be {expected}, not {value!r}")


_TYPE_NAMES = {
    bool: "true or false",
    int: "a whole number",
    float: "a number",
    str: "text",
    tuple: "a list",
}


def _unmet(value: Any, kind: type, declared: dict[str, Any]) -> str | None:
    """What `value` should have been, if it is not allowed."""
    accepted = (int, float) if kind is float else kind
    if not isinstance(value, accepted) or isinstance(value, bool) != (kind is bool):
        return _TYPE_NAMES[kind]
    given: Any = value
    if kind is float and not math.isfinite(given):
        return "a finite number"
    if (choices := declared["choices"]) and any(
        item not in choices for item in (given if kind is tuple else [given])
    ):
        return f"{'taken from' if kind is tuple else 'one of'} {', '.join(choices)}"
    if declared["minimum"] is not None and given < declared["minimum"]:
        return f"at least {declared['minimum']}"
    if declared["maximum"] is not None and given > declared["maximum"]:
        return f"at most {declared['maximum']}"
    return None
