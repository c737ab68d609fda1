"""Report numbers, from the lab's pattern such as `TR-{year}-{nnnn}`."""

import re
from collections.abc import Iterable
from datetime import date

from lampcore.core.errors import InputError

DEFAULT_PATTERN = "TR-{year}-{nnnn}"
PATTERN_HELP = (
    "{nnnn} is the running number, with a digit for each n; {year}, {yy} and {month} are those of the day of issue. "
    "The count starts again whenever the rest of the number changes."
)
LONGEST_PATTERN = 40
_COUNTER = re.compile(r"\{(n{1,9})\}")
_OF_THE_DAY = {"{year}": "%Y", "{yy}": "%y", "{month}": "%m"}


def checked_pattern(pattern: str) -> str:
    """The pattern without spaces at its ends; the usual one if it is empty."""
    pattern = pattern.strip() or DEFAULT_PATTERN
    named = f"The numbering pattern “{pattern[:60]}”"
    if len(_COUNTER.findall(pattern)) != 1:
        raise InputError(f"{named} must hold the running number once, as {DEFAULT_PATTERN} does.")
    if len(pattern) > LONGEST_PATTERN:
        raise InputError(f"{named} is longer than {LONGEST_PATTERN} characters. Shorten it.")
    if not re.fullmatch(r"\w[\w ./-]*", _COUNTER.sub("1", _dated(pattern, date.today()))):
        raise InputError(
            f"{named} may hold only letters, digits, {{nnnn}}, {', '.join(_OF_THE_DAY)}, "
            "and between them spaces and the signs - _ . /"
        )
    return pattern


def next_number(pattern: str, day: date, taken: Iterable[str]) -> str:
    """One more than the highest that is taken among the numbers which differ from it only in the running number."""
    before, digits, after = _COUNTER.split(_dated(pattern, day))
    series = re.compile(f"{re.escape(before)}([0-9]+){re.escape(after)}", re.IGNORECASE)
    counts = [int(found[1]) for found in map(series.fullmatch, taken) if found]
    return f"{before}{max(counts, default=0) + 1:0{len(digits)}}{after}"


def _dated(pattern: str, day: date) -> str:
    for placeholder, form in _OF_THE_DAY.items():
        pattern = pattern.replace(placeholder, day.strftime(form))
    return pattern
