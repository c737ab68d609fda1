"""The flags with which every command that reads a file overrides what the reader finds by itself."""

import functools
from collections.abc import Callable
from typing import Any

import click

from lampcore.core.errors import InputError
from lampcore.readers.options import FLUX_UNITS, LAYOUTS, ONES, SEPARATORS, TIME_UNITS, ZEROS, Correction, ReadOptions

_DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}


def _columns(_context: click.Context, _flag: click.Parameter, entries: tuple[str, ...]) -> tuple[tuple[str, str], ...]:
    parts = [entry.rpartition("=") for entry in entries]
    if not all(name and role for name, _, role in parts):
        raise click.BadParameter("Write the column's heading or letter and its role, such as C=flux.")
    return tuple((name.strip(), role.strip().lower().replace("-", "_")) for name, _, role in parts)


def _corrections(_context: click.Context, _flag: click.Parameter, entries: tuple[str, ...]) -> tuple[Correction, ...]:
    try:
        return tuple(Correction.parse(entry) for entry in entries)
    except InputError as error:
        raise click.BadParameter(str(error)) from None


#: The flag and its settings for each field of ReadOptions.
_FLAGS: dict[str, tuple[str, dict[str, Any]]] = {
    "encoding": ("--encoding", {"metavar": "NAME", "help": "The file's encoding, such as utf-8 or cp1251."}),
    "sheet": ("--sheet", {"metavar": "NAME", "help": "Read only this sheet of a workbook."}),
    "header_row": (
        "--header-row",
        {"type": click.IntRange(min=0), "metavar": "ROW", "help": "The row of the headings; 0 if there are none."},
    ),
    "separator": (
        "--separator",
        {
            "metavar": "CHARACTER",
            "callback": lambda _context, _flag, value: SEPARATORS.get(value, value),
            "help": f"What separates the cells: a character, or {', '.join(SEPARATORS)}.",
        },
    ),
    "layout": ("--layout", {"type": click.Choice(LAYOUTS), "help": "Whether the hours run down or across."}),
    "columns": (
        "--column",
        {
            "multiple": True,
            "metavar": "NAME=ROLE",
            "callback": _columns,
            "help": "A column's role (lamp, hours, flux, batch, ignore, ...), by its heading or letter. Repeatable.",
        },
    ),
    "decimal": (
        "--decimal",
        {
            "type": click.Choice(list(_DECIMAL_MARKS)),
            "metavar": "[point|comma]",
            "callback": lambda _context, _flag, value: _DECIMAL_MARKS.get(value),
            "help": "The decimal mark.",
        },
    ),
    "time_unit": ("--time-unit", {"type": click.Choice(TIME_UNITS), "help": "The unit of the burning times."}),
    "flux_unit": ("--flux-unit", {"type": click.Choice(FLUX_UNITS), "help": "What the flux values are."}),
    "zeros": ("--zeros", {"type": click.Choice(ZEROS), "help": "What last rounds mean in which every lamp reads 0."}),
    "marks": ("--marks", {"type": click.Choice(ZEROS), "help": "What x or F means in place of a flux reading."}),
    "ones": ("--ones", {"type": click.Choice(ONES), "help": 'What 1 means in a column headed "censored".'}),
    "remarks": (
        "--remarks",
        {"type": click.Choice(ONES), "help": "What became of lamps with an unclear remark, such as NG or replaced."},
    ),
    "claim": (
        "--claim",
        {
            "multiple": True,
            "metavar": "[BATCH: ]CLAIM",
            "help": 'The claim to judge, such as "L80B10 24000 h", or none.',
        },
    ),
    "corrections": (
        "--set-cell",
        {
            "multiple": True,
            "metavar": "[SHEET!]C12=VALUE",
            "callback": _corrections,
            "help": "Read this value in place of a cell's. Repeatable.",
        },
    ),
}


def read_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the flags to a click command, which receives them as one keyword argument, `options: ReadOptions`."""

    @functools.wraps(command)
    def with_options(*args: Any, **values: Any) -> Any:
        try:
            options = ReadOptions(**{name: values.pop(f"read_{name}") for name in _FLAGS})
        except InputError as error:
            raise click.UsageError(str(error)) from None
        return command(*args, options=options, **values)

    for name, (flag, settings) in reversed(_FLAGS.items()):
        click.option(flag, f"read_{name}", **settings)(with_options)
    return with_options
