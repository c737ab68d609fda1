"""Calibration pairs: a row for each batch, with its mean life in a slow regime and its mean rapid cycles."""

import re
from dataclasses import dataclass

import numpy as np

from lampcore.core.batches import Floats
from lampcore.core.errors import InputError
from lampcore.core.formatting import listing
from lampcore.features.switching.model.calibration import Pair
from lampcore.readers.language.lifetime_words import said
from lampcore.readers.language.vocabulary import HEADINGS
from lampcore.readers.layout.headings import HOURS_PER, check_overrides, column_key, heading_of
from lampcore.readers.layout.lifetime_headings import PER_START, factor_of, plain_unit, switched
from lampcore.readers.options import NO_OPTIONS, AmbiguousFileError, ReadOptions
from lampcore.readers.remarks import Log, Noted
from lampcore.readers.simple.simple_table import Table, read_table

#: The meanings of the vocabulary that mark each role's column, and the heading that a refusal suggests.
_ROLES = {
    "cycles": (("cycles",), "mean cycles"),
    "hours": (("life", "hours"), "mean life (h)"),
    "batch": (("batch", "product", "number"), "batch"),
}
_SYNONYMS = {
    role: [phrase for meaning in meanings for phrase in re.split("[,\n]", HEADINGS[meaning])]
    for role, (meanings, _) in _ROLES.items()
}
_NOT_MEASURED = {"declared_life", "summary", "note"}
_OF_LIFE_TEST = re.compile(r"(?i)life|standard|slow|lebensdauer")


@dataclass(frozen=True)
class PairsFile:
    """The pairs of a file. `warnings` are assumptions to check."""

    pairs: tuple[Pair, ...]
    warnings: tuple[str, ...]


def read_pairs(data: bytes, filename: str, options: ReadOptions = NO_OPTIONS) -> PairsFile:
    """The pairs as written. Whether each gives a usable hours per start is for `calibrate` to say."""
    table = read_table(data, filename, options, _SYNONYMS)
    check_overrides(options, table.headings, (*_ROLES, "ignore"))
    regimes = _regime_columns(table)
    cycles_column = _measurement(table, "cycles", *regimes.values())
    life_column = _measurement(table, "hours", cycles_column, *regimes.values())
    log = Log()
    log.add(table.remarks)
    multiple = factor_of(table.headings[cycles_column])
    cycles = multiple * log.take(table.numbers(cycles_column, whole=multiple == 1, unit="cycles"))
    minutes = {name: log.take(_minutes(table, column)) for name, column in regimes.items() if name != "ignore"}
    hours_per = _hours_per(table, life_column)
    life_h = hours_per * log.take(table.numbers(life_column, whole=hours_per <= 1, unit=options.time_unit or "hours"))
    named = _columns(table, "batch", cycles_column, life_column, *regimes.values())
    names = table.texts(named[0]) if named else [""] * len(table)
    pairs = []
    for at, (name, row) in enumerate(zip(names, table.row_numbers, strict=True)):
        heading = heading_of(name)
        if heading.meanings in (("mean",), ("summary",), ("mean", "value")) and not re.search(r"\d", name):
            log.warn(f'Row {row} ("{name}") sums up the others, and was left out.')
        elif np.isnan(life_h[at]) != np.isnan(cycles[at]):
            empty = table.place(at, life_column if np.isnan(life_h[at]) else cycles_column)
            raise InputError(f"There is no number in {empty}. A pair needs both tests: fill it in, or remove the row.")
        elif not np.isnan(cycles[at]):
            own = {key: float(values[at]) for key, values in minutes.items() if not np.isnan(values[at])}
            pairs.append(Pair(name or f"Row {row}", float(life_h[at]), float(cycles[at]), **own))
    return PairsFile(tuple(pairs), log.remarks().once_each().warnings)


def _regime_columns(table: Table) -> dict[str, int]:
    """The columns of minutes on and off, by the fields of Pair. Those of the life test say `life` or `standard`."""
    found: dict[str, int] = {}
    for heading in table.headings:
        role = None if heading.chosen else switched(heading)
        if role and _OF_LIFE_TEST.search(heading.text):
            role = "life_on_minutes" if role == "on_minutes" else "ignore"
        if role in found:
            raise InputError(
                f'Column {heading.label} repeats another. Head that of the slow regime "life test: minutes on".'
            )
        if role:
            found[role] = heading.column
    return found


def _minutes(table: Table, column: int) -> Noted[Floats]:
    unit = plain_unit(table.headings[column])
    values, remarks = table.numbers(column, unit=unit)
    return Noted(values / 60 if unit == "seconds" else values, remarks)


def _columns(table: Table, role: str, *taken: int) -> list[int]:
    """The columns that the user gave this role, or else whose heading or unit means it."""
    meanings = set(_ROLES[role][0])
    return [h.column for h in table.headings if h.chosen and h.role == role] or [
        h.column
        for h in table.headings
        if not h.chosen and h.column not in taken and not _NOT_MEASURED & set(h.meanings)
        if meanings & {*h.meanings, *said(h.text, "columns"), "hours" if h.unit in HOURS_PER else h.unit}
        if role != "hours" or not ("cycles" in h.meanings or re.search(PER_START, h.text))
        if role != "cycles" or h.unit not in HOURS_PER
    ]


def _measurement(table: Table, role: str, *taken: int) -> int:
    found = [table.headings[column] for column in _columns(table, role, *taken)]
    expected = _ROLES[role][1]
    if not found:
        raise InputError(f'The table has no column of measured {role}. Head one "{expected}".')
    if len(found) > 1:
        question = f"Columns {listing([h.label for h in found])} could each be the {expected}. Which is it?"
        raise AmbiguousFileError(question, "columns", [column_key(h, table.headings) for h in found], role)
    return found[0].column


def _hours_per(table: Table, column: int) -> float:
    heading = table.headings[column]
    if table.options.time_unit:
        return HOURS_PER[table.options.time_unit]
    # A thousand in the unit is left to the factor.
    unit = "hours" if heading.unit in (None, "kilohours") else heading.unit
    if unit not in HOURS_PER:
        raise InputError(f"Column {heading.label} is not in hours. Give the standard life in burning hours.")
    return HOURS_PER[unit] * factor_of(heading)
