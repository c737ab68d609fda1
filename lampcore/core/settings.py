"""Kinds of setting. A setting is stated once, and its link field, its flag and its control all come from that."""

import math
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Generic, TypeVar
from urllib.parse import urlencode

from lampcore.core.errors import InputError

T = TypeVar("T")
#: A setting's own default, where a call could give another.
OWN_DEFAULT: Any = object()


class LinkError(InputError):
    """A link names something that does not exist, or holds a value that its setting cannot take."""


@dataclass(frozen=True, eq=False)
class Field(Generic[T]):
    """One setting: its key in the address, its label on the page, and its value when the link has none."""

    key: str
    label: str
    default: T
    _: KW_ONLY
    help: str | None = None
    #: The command's flag, where that is not the key with dashes.
    flag: str | None = None

    def parse(self, written: str) -> T:
        """The value; raises ValueError with what is expected, as words that follow "must be"."""
        raise NotImplementedError

    def write(self, value: T) -> str:
        """The text that `parse` turns back into exactly this value."""
        return str(value)


@dataclass(frozen=True, eq=False, kw_only=True)
class Number(Field[T]):
    """A finite number. `low` and `high` are allowed values, `above` and `below` are not. `whole` gives an int."""

    low: float = -math.inf
    high: float = math.inf
    above: float = -math.inf
    below: float = math.inf
    whole: bool = False
    step: float | None = None

    def parse(self, written: str) -> Any:
        try:
            value = float(written)
        except ValueError:
            value = math.nan
        inside = self.low <= value <= self.high and self.above < value < self.below
        if inside and not (self.whole and (value % 1 or abs(value) > 2**52)):
            return int(value) if self.whole else value
        bounds = {"of at least": self.low, "above": self.above, "up to": self.high, "below": self.below}
        words = " and ".join(f"{word} {bound:,.10g}" for word, bound in bounds.items() if math.isfinite(bound))
        kind = "a whole number" if self.whole else "a number"
        raise ValueError(f"{kind} {words}".strip())

    def write(self, value: Any) -> str:
        return repr(float(value)).removesuffix(".0").replace("e+", "e")


@dataclass(frozen=True, eq=False, kw_only=True)
class Choice(Field[T]):
    """One of `options`, which maps each value in the link to its words on the page."""

    options: Mapping[str, str]

    def parse(self, written: str) -> Any:
        if written not in self.options:
            raise ValueError(f"one of {', '.join(self.options)}")
        return written


@dataclass(frozen=True, eq=False, kw_only=True)
class Choices(Field[T]):
    """A tuple of some of `options`, written with commas between them. Its flag can be repeated."""

    options: Mapping[str, str]

    def parse(self, written: str) -> Any:
        chosen = tuple(dict.fromkeys(written.split(",")))
        if not set(chosen) <= set(self.options):
            raise ValueError(f"one or more of {', '.join(self.options)}")
        return chosen

    def write(self, value: Any) -> str:
        return ",".join(value)


class Flag(Field[bool]):
    """On or off, written 1 or 0."""

    def parse(self, written: str) -> bool:
        if written not in ("0", "1"):
            raise ValueError("1 or 0")
        return written == "1"

    def write(self, value: bool) -> str:
        return str(int(value))


class Text(Field[str]):
    """Any text."""

    def parse(self, written: str) -> str:
        return written


@dataclass(frozen=True, eq=False, kw_only=True)
class Coded(Field[T]):
    """A structured value, with its own pair of functions."""

    decode: Callable[[str], T]
    encode: Callable[[T], str]

    def parse(self, written: str) -> T:
        return self.decode(written)

    def write(self, value: T) -> str:
        return self.encode(value)


@dataclass
class Settings:
    """What a link, a command's flags or a caller set. `used` collects every value that was asked for, defaults too."""

    params: dict[str, str]
    used: dict[str, str] = field(default_factory=dict)

    @staticmethod
    def of(values: Mapping[Field[Any], object]) -> "Settings":
        """From values in place of their written form. None is "not set"."""
        return Settings({setting.key: setting.write(value) for setting, value in values.items() if value is not None})

    def given(self, setting: Field[Any]) -> bool:
        """Whether it is set, and not left to its default."""
        return bool(self.params.get(setting.key))

    def get(self, setting: Field[T], default: T = OWN_DEFAULT) -> T:
        """The link's value, else the default. A bad value is refused, never replaced."""
        if written := self.params.get(setting.key):
            try:
                value = setting.parse(written)
            except ValueError as expected:
                name = f"“{setting.label}” ({setting.key})"
                raise LinkError(describe_refusal(f"The setting {name}", written, expected)) from None
        else:
            value = setting.default if default is OWN_DEFAULT else default
        self.show(setting, value)
        return value

    def show(self, setting: Field[Any], value: object) -> None:
        """Put a value in the complete link."""
        if value is not None and (written := setting.write(value)):
            self.used[setting.key] = written

    @property
    def complete(self) -> dict[str, str]:
        """The parameters that reproduce the result even if a default changes."""
        return self.used | {key: value for key, value in self.params.items() if value and key not in self.used}


def describe_refusal(name: str, written: str, expected: ValueError) -> str:
    """Why a setting, under the name by which the user knows it, cannot take a value."""
    reason = f"is not valid: {expected}" if isinstance(expected, InputError) else f"must be {expected}"
    return f"{name} is “{written[:60]}”, but {reason.rstrip('.')}."


def address(page: str, params: Mapping[str, str]) -> str:
    """A link relative to the dashboard's address, such as `forecast?batch=k3f9x2&rev=1`."""
    return f"{page}?{urlencode(params)}" if params else page
