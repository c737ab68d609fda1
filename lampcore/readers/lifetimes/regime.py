"""A test's minutes on and off: from the lines above its table, or from each lamp's hours and starts."""

import re
from collections.abc import Iterable

import numpy as np

from lampcore.core.batches import Floats
from lampcore.readers.grid.grid import Grid
from lampcore.readers.language.words import fold, unit_of
from lampcore.readers.layout.headings import HOURS_PER
from lampcore.readers.layout.metadata import Facts
from lampcore.readers.lifetimes.roles import SWITCHED
from lampcore.readers.lifetimes.words import said

#: Words that may stand between `on` and its time.
_FILLERS = {"time", "period", "duration", "for", "zeit", "dauer", "per", "cycle", "of"}
_LONGEST_MINUTES = 24 * 60.0
#: Each lamp's hours lie within this share of what its starts give, if all ran in one regime.
_TOLERANCE = 0.1


def regime_in(grid: Grid, rows: Iterable[int]) -> Facts:
    """From lines such as `5 min on, 5 min off`, `On time (s): 30` or `On/off: 5/5 min`."""
    facts: Facts = {}
    for row in rows:
        facts |= _in_line(" ".join(grid.row(row))[:400])
    return facts


def minutes_from(hours: Floats, starts: Floats) -> float | None:
    """The minutes on, to three digits, that give all lamps their hours; None if no one regime does."""
    known = (starts > 0) & ~np.isnan(hours)
    if not known.any() or hours[known].sum() <= 0:
        return None
    on_h = hours[known].sum() / starts[known].sum()
    if (np.abs(hours - on_h * starts) > 1 + _TOLERANCE * hours)[known].any():
        return None
    return float(f"{60 * on_h:.3g}")


def _in_line(line: str) -> Facts:
    """The line as a string of O for on, F for off, N for a number, U for a unit of time and x for any other word."""
    tokens = [token for token in re.findall(r"\d+(?:[.,]\d+)?|[^\W\d_]+", line) if fold(token) not in _FILLERS]
    pattern = "".join(map(_letter, tokens))
    both = re.search("OFU?NU?NU?|NU?NU?OF", pattern)
    if both and "U" in both[0]:
        numbers, units = ([both.start() + at for at, c in enumerate(both[0]) if c == kind] for kind in "NU")
        found = {
            role: _minutes(tokens[number], tokens[unit])
            for role, number, unit in zip(SWITCHED, numbers, (units[0], units[-1]), strict=True)
        }
    else:
        found = {}
        leads = re.search("(?:NU)+[OF]|[OF](?:NU)+|[OF]UN|U[OF]N", pattern)
        after = leads is not None and leads[0][0] == "N"
        for match in re.finditer("(?:NU)+[OF]" if after else "[OF](?:NU)+|[OF]UN|U[OF]N", pattern):
            numbers, units = (
                [tokens[match.start() + at] for at, c in enumerate(match[0]) if c == kind] for kind in "NU"
            )
            found[SWITCHED["F" in match[0]]] = sum(map(_minutes, numbers, units))
        # `20 h on test` and `Hours on: 12` are no regime, unless a time off comes with them.
        hours = any(unit_of(token) == "hours" for token in tokens)
        if len(found) == 1 and hours and not re.search(r"(?i)regime|cycl|zykl|(on|off)[ _-]?time", line):
            return {}
    return {role: minutes for role, minutes in found.items() if 0 < minutes <= _LONGEST_MINUTES}


def _letter(token: str) -> str:
    if token[0].isdigit():
        return "N"
    if unit_of(token) in ("hours", "minutes", "seconds"):
        return "U"
    return {"on_minutes": "O", "off_minutes": "F"}.get(next(iter(said(token, "switched")), ""), "x")


def _minutes(number: str, unit: str) -> float:
    return round(float(number.replace(",", ".")) * HOURS_PER[unit_of(unit) or "minutes"] * 60, 9)
