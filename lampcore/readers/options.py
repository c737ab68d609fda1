"""What the user can tell a reader, and the question a reader asks when a file does not say."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args

from lampcore.core.errors import InputError

Role = Literal[
    "lamp", "hours", "flux", "status", "batch", "product", "maker", "temperature", "ambient", "current", "watts",
    "declared_life", "lamp_type", "units_tested", "failures", "date", "cycles", "failed", "running", "count", "mean",
    "preheated", "last_seen", "on_minutes", "off_minutes", "measured", "detail", "voltage",
    "ignore",
]  # fmt: skip
Layout = Literal["hours-in-rows", "hours-in-columns"]
DecimalMark = Literal[".", ","]
TimeUnit = Literal["hours", "kilohours", "days", "minutes", "seconds"]
FluxUnit = Literal["absolute", "percent", "fraction", "loss-percent", "loss-fraction"]
Zeros = Literal["failed", "unmeasured"]
Ones = Literal["failed", "running"]

ROLES: tuple[Role, ...] = get_args(Role)
LAYOUTS: tuple[Layout, ...] = get_args(Layout)
DECIMAL_MARKS: tuple[DecimalMark, ...] = get_args(DecimalMark)
TIME_UNITS: tuple[TimeUnit, ...] = get_args(TimeUnit)
FLUX_UNITS: tuple[FluxUnit, ...] = get_args(FluxUnit)
ZEROS: tuple[Zeros, ...] = get_args(Zeros)
ONES: tuple[Ones, ...] = get_args(Ones)
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}
#: The encodings worth offering in a list. Any that Python knows is accepted.
ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp850", "cp852", "cp866", "koi8-u", "mac-roman")


def column_letter(index: int) -> str:
    """`A` for 0 and `AA` for 26, as spreadsheets name their columns."""
    higher, last = divmod(index, 26)
    return (column_letter(higher - 1) if higher else "") + chr(ord("A") + last)


def column_index(letters: str) -> int:
    """0 for `A` and 26 for `AA`."""
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise InputError(f'"{letters}" is not a column. Give its letter, as the spreadsheet shows it, such as C.')
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(letters.upper()[::-1])) - 1


@dataclass(frozen=True)
class Correction:
    """New text for the cell at `row` (from 1) and `column` (a letter), as the user's spreadsheet shows them."""

    row: int
    column: str
    text: str
    sheet: str | None = None

    @classmethod
    def parse(cls, entry: str) -> "Correction":
        """From `C12=962.6` or `Sheet!C12=962.6`."""
        match = re.fullmatch(r"(?:(.+?)!)?\s*([A-Za-z]{1,3})([0-9]{1,8})\s*=(.*)", entry, re.DOTALL)
        if not match:
            raise InputError(f'"{entry}" is not a correction. Write the cell and its new value, such as C12=962.6.')
        return cls(int(match[3]), match[2].upper(), match[4].strip(), match[1])


@dataclass(frozen=True)
class ReadOptions:
    """Overrides of what a reader would find by itself. None is "find out"."""

    encoding: str | None = None
    sheet: str | None = None
    #: Counted from 1, as the spreadsheet shows it; 0 for a table with no header.
    header_row: int | None = None
    separator: str | None = None
    layout: Layout | None = None
    #: Pairs of a column (its heading, or else its letter) and its role.
    columns: tuple[tuple[str, str], ...] = ()
    decimal: DecimalMark | None = None
    time_unit: TimeUnit | None = None
    flux_unit: FluxUnit | None = None
    corrections: tuple[Correction, ...] = ()
    #: What last rounds mean in which every lamp reads zero.
    zeros: Zeros | None = None
    #: What an `x` or an `F` means in place of a flux reading.
    marks: Zeros | None = None
    #: What 1 means in a column headed "censored".
    ones: Ones | None = None
    #: What became of lamps that were still read, but of which something unclear is said, such as `NG` or `replaced`.
    remarks: Ones | None = None
    #: The claims to judge, where a file states several or an unclear one.
    claim: tuple[str, ...] = ()
    #: Whether somebody is there to answer, so that a doubt which a command only warns of is asked.
    asks: bool = False

    def __post_init__(self) -> None:
        for what, value, allowed in (
            ("layout", self.layout, LAYOUTS),
            ("decimal mark", self.decimal, DECIMAL_MARKS),
            ("time unit", self.time_unit, TIME_UNITS),
            ("flux unit", self.flux_unit, FLUX_UNITS),
            ("meaning of zeros", self.zeros, ZEROS),
            ("meaning of marks", self.marks, ZEROS),
            ("meaning of ones", self.ones, ONES),
            ("meaning of remarks", self.remarks, ONES),
        ):
            if value is not None and value not in allowed:
                raise InputError(f'"{value}" is not a {what}. Choose one of: {" ".join(allowed)}')
        if self.separator is not None and (len(self.separator) != 1 or self.separator in '"\r\n'):
            raise InputError("The separator must be one character, such as a comma or a semicolon.")
        if self.header_row is not None and self.header_row < 0:
            raise InputError("The header row is counted from 1. Give 0 for a table with no header.")


NO_OPTIONS = ReadOptions()


class AmbiguousFileError(InputError):
    """The file can be read in several ways. Setting `option`, a field of ReadOptions, to one of `choices` settles it.

    Where `option` is "columns", the choices are columns and the chosen one is to be given `role`.
    """

    def __init__(self, question: str, option: str, choices: Sequence[str], role: str | None = None) -> None:
        flag = f"--column NAME={role}" if role else f"--{option.replace('_', '-')}"
        super().__init__(f"{question} Choose on the Import page, or with {flag}.")
        self.question, self.option, self.choices, self.role = question, option, tuple(choices), role

    def settle(self, options: ReadOptions, choice: str) -> ReadOptions:
        """`options` with the user's answer added."""
        answer: Any = (*options.columns, (choice, self.role)) if self.role else choice
        if self.option == "claim":
            answer = (*options.claim, choice)
        return replace(options, **{self.option: answer})
