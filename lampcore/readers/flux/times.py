"""A column or a header of burning times, in hours."""

import re

import numpy as np

from lampcore.core.batches import Floats, Integers
from lampcore.core.errors import InputError
from lampcore.readers.grid.grid import Grid
from lampcore.readers.language.words import unit_of
from lampcore.readers.layout.blocks import DATES_ONLY
from lampcore.readers.layout.headings import HOURS_PER, heading_of, hour_in
from lampcore.readers.options import TIME_UNITS, AmbiguousFileError, ReadOptions
from lampcore.readers.remarks import Log, Noted, warning

#: A test that seems to end before this is probably given in another unit.
SHORTEST_TEST_H = 30.0
#: No lamp has been tested for longer: 23 years.
LONGEST_TEST_H = 200_000.0
#: Spreadsheets count days from 1900, which puts the years 2000 to 2050 here.
_DATE_NUMBERS = (36_526, 54_789)
_MOST_WORDED_TIMES = 100_000


def choose_time_unit(stated: str | None, times: Floats, where: str, options: ReadOptions) -> Noted[str]:
    """The unit of `times`, which are plain numbers: the user's, else the `stated` one, else hours if that is likely."""
    if options.time_unit:
        return Noted(options.time_unit)
    if stated == "calendar":
        raise InputError(f"The times in {where} are weeks, months or years. Give the hours that the lamps had burned.")
    latest = float(np.fmax.reduce(times, initial=0))
    if stated is None and _DATE_NUMBERS[0] < np.fmin.reduce(times, initial=np.inf) <= latest < _DATE_NUMBERS[1]:
        raise InputError(DATES_ONLY)
    if stated is None and (0 < latest <= SHORTEST_TEST_H or latest > LONGEST_TEST_H):
        question = f"The times in {where} have no unit and end at {latest:,g}, which is unlikely in hours."
        raise AmbiguousFileError(f"{question} Which is their unit?", "time_unit", TIME_UNITS)
    unit = stated or "hours"
    latest_h = latest * HOURS_PER[unit]
    log = Log()
    if 0 < latest_h <= SHORTEST_TEST_H or latest_h > LONGEST_TEST_H:
        log.warn(f"The times in {where} end at {latest_h:,g} h. Check their unit and the decimal mark.")
    if unit == "days":
        log.warn(f"The times in {where} are days. Each was counted as 24 burning hours.")
    elif unit != "hours":
        log.note(f"The times in {where} are {unit}, and were converted to hours.")
    return log.noted(unit)


def with_thousands(grid: Grid, used: Integers, values: Floats) -> Noted[Floats]:
    """Hours such as `1.000` are thousands whatever mark the flux has, unless other hours are given with decimals."""
    numbers = grid.numbers
    used = used[numbers.valid[used] & (numbers.unit[used] == 0)]
    thousands = np.fmax(numbers.point[used], numbers.comma[used])
    small = used[values[used] < thousands]
    clear = used[~numbers.ambiguous(used)]
    if not len(small) or np.isnan(numbers.point[clear] + numbers.comma[clear]).any() or (values[clear] % 1).any():
        return Noted(values)
    values = values.copy()
    values[used] = thousands
    doubt = (
        f'The time "{grid.text(small[0])}" was read as {values[small[0]]:g} h. Set the decimal mark if that is wrong.'
    )
    return Noted(values, warning(doubt))


def cell_times(grid: Grid, used: Integers, values: Floats) -> tuple[Floats, Floats]:
    """For each of the `used` codes: its plain number, and its hours if it has a unit of its own."""
    unit = grid.numbers.unit[used]
    per = [1000.0 if text in ("k", "K") else HOURS_PER.get(unit_of(text) or "", np.nan) for text in grid.numbers.units]
    hours = values[used] * np.array(per)[unit]
    for at in np.flatnonzero(~grid.numbers.valid[used])[:_MOST_WORDED_TIMES]:
        hours[at] = _hours_in_words(grid.text(used[at]))
    return np.where(unit == 0, values[used], np.nan), hours


def _hours_in_words(text: str) -> float:
    """`1000:30`, `initial`, or `after 1000 h`."""
    clock = re.fullmatch(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d))?", text)
    if clock:
        return int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600
    role = heading_of(text).role
    if role in (None, "hours", "initial") and len(re.findall(r"\d+(?:[ ,.]\d+)*", text)) == 1 and len(text) < 25:
        hour = hour_in(text)
        return np.nan if hour is None else hour
    return 0.0 if role == "initial" else np.nan
