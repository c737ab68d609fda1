"""Spreadsheets to start from. Their numbers are made up, to show the form."""

from lampcore.core.table import Column, Table

_HOURS = range(0, 7000, 1000)
#: Each lamp's initial lumens, and its loss in every 1,000 h.
_LAMPS = {"L01": (810, 9), "L02": (795, 8), "L03": (802, 10)}
_CYCLES = (("L01", 9400, 1), ("L02", 11800, 1), ("L03", 13100, 1), ("L04", 14700, 1), ("L05", 15000, 0))


def _lumens(lamp: str, hours: int) -> int:
    initial, loss = _LAMPS[lamp]
    return initial - loss * hours // 1000


def _table(title: str, headings: tuple[str, ...], rows: list[tuple]) -> Table:
    return Table(title, [Column(heading) for heading in headings], rows)


#: Each template, after a line on what it is for.
TEMPLATES = {
    "A row for each round, a column for each lamp": _table(
        "Lamps in columns",
        ("Hours", *(f"{lamp} (lm)" for lamp in _LAMPS)),
        [(hours, *(_lumens(lamp, hours) for lamp in _LAMPS)) for hours in _HOURS],
    ),
    "A row for each reading": _table(
        "Long list",
        ("Lamp", "Hours", "Flux (lm)"),
        [(lamp, hours, _lumens(lamp, hours)) for hours in _HOURS for lamp in _LAMPS],
    ),
    "The mean of all lamps, in percent": _table(
        "Averaged curve", ("Hours", "Mean flux (%)"), [(hours, 100 - hours // 1000) for hours in _HOURS]
    ),
    "Under Failed, 0 is a lamp still running": _table("Switching cycles", ("Lamp", "Cycles", "Failed"), list(_CYCLES)),
}
