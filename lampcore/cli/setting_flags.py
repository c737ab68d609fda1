"""A feature's settings as a command's flags, so that both take and refuse the same values."""

import functools
from collections.abc import Callable, Collection
from typing import Any

import click

from lampcore.core.errors import InputError
from lampcore.core.settings import Choice, Choices, Field, Flag, Number, Settings, describe_refusal

Command = Callable[..., Any]


def setting_flags(
    *fields: Field[Any], required: Collection[Field[Any]] = (), fixed_defaults: Collection[Field[Any]] = ()
) -> Callable[[Command], Command]:
    """Add a flag for each setting. The command receives those that were given as one argument, `settings: Settings`.

    The help states the default of each of `fixed_defaults`: the settings whose default no file changes.
    """

    def add_flags(command: Command) -> Command:
        @functools.wraps(command)
        def with_settings(*args: Any, **values: Any) -> Any:
            written = {setting.key: _written(setting, values.pop(f"setting_{setting.key}")) for setting in fields}
            settings = Settings({key: value for key, value in written.items() if value is not None})
            return command(*args, settings=settings, **values)

        for setting in reversed(fields):
            option = click.option(
                flag_of(setting),
                f"setting_{setting.key}",
                help=_help(setting, setting in fixed_defaults),
                required=setting in required,
                **_form(setting),
            )
            option(with_settings)
        return with_settings

    return add_flags


def flag_of(setting: Field[Any]) -> str:
    """Such as `--hours-per-day` for the key `hours_per_day`."""
    return setting.flag or f"--{setting.key.replace('_', '-')}"


def _form(setting: Field[Any]) -> dict[str, Any]:
    if isinstance(setting, Flag):
        return {"is_flag": True}
    if isinstance(setting, Choice | Choices):
        return {"metavar": f"[{'|'.join(setting.options)}]", "multiple": isinstance(setting, Choices)}
    return {"metavar": "NUMBER" if isinstance(setting, Number) else "TEXT"}


def _help(setting: Field[Any], with_default: bool) -> str:
    parts = [f"{setting.label}.", setting.help or ""]
    if isinstance(setting, Choices):
        parts.append("Repeatable.")
    if with_default and setting.default is not None and not isinstance(setting, Flag):
        parts.append(f" [default: {setting.write(setting.default)}]")
    return " ".join(filter(None, parts))


def _written(setting: Field[Any], given: str | bool | tuple[str, ...] | None) -> str | None:
    """A flag's value as a link would hold it; None if the flag was left out."""
    if given in (None, False, ()):
        return None
    if isinstance(given, tuple):
        written = ",".join(given)
    elif isinstance(given, str):
        written = given
    else:
        written = setting.write(given)
    try:
        setting.parse(written)
    except ValueError as expected:
        raise InputError(describe_refusal(flag_of(setting), written, expected)) from None
    return written
