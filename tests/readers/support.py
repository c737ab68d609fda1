"""Small synthetic files and what they must read as."""

import io
import math

import xlsxwriter

from lampcore.readers import ReadOptions, read_decay
from tests.support import CASES

HOURS = (0, 1000, 2000)
FLUX = {"L1": (1040.3, 1021.5, 1002.8), "L2": (998.5, 979.3, 961.8), "L3": (1059.1, 1040.1, 1017.4)}
#: The readings that most layouts in these tests hold.
BATCH = {(lamp, hour): value for lamp, row in FLUX.items() for hour, value in zip(HOURS, row, strict=True)}


def read(text, **options):
    return read_decay(text.encode(), "Rack 4.csv", ReadOptions(**options))


def cells(batch):
    """`{(lamp, hour): flux}`, with "failed" for a failure and the lamp None on an averaged curve."""
    readings = batch.readings
    rows = list(zip(readings.lamp, readings.hours.tolist(), readings.flux.tolist(), strict=True))
    found = {
        (readings.lamps[lamp] if readings.lamps else None, hour): "failed" if math.isnan(flux) else round(flux, 9)
        for lamp, hour, flux in rows
    }
    assert len(found) == len(rows)
    return found


def long(line="{lamp},{h},{f}", scale=1):
    """A line for each reading. Besides `lamp`, `h` and `f` it may use `pct`, `kh`, `row` and the lamp's number `n`."""
    lines = []
    for row, ((lamp, hour), flux) in enumerate(BATCH.items(), 1):
        pct = round(100 * flux / FLUX[lamp][0], 2)
        values = {"h": hour, "kh": hour / 1000, "f": round(flux * scale, 6), "pct": pct, "row": row, "n": lamp[1]}
        lines.append(line.format(lamp=lamp, **values) + "\n")
    return "".join(lines)


def by_hour(line="{h},{0},{1},{2}", scale=1):
    """A line for each round, with the three lamps' values."""
    rounds = zip(HOURS, *FLUX.values(), strict=True)
    return "".join(line.format(*(round(f * scale, 6) for f in flux), h=hour) + "\n" for hour, *flux in rounds)


def by_lamp(line="{lamp},{0},{1},{2}", scale=1):
    """A line for each lamp, with its three values and then the same as percentages."""
    lines = []
    for lamp, row in FLUX.items():
        values = [round(f * scale, 6) for f in row] + [round(100 * f / row[0], 2) for f in row]
        lines.append(line.format(*values, lamp=lamp, n=lamp[1]) + "\n")
    return "".join(lines)


def workbook(sheets, hidden=()):
    """An xlsx file from `{name: rows or comma-separated text}`."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"strings_to_numbers": True, "in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(
                [line.split(",") for line in rows.splitlines()] if isinstance(rows, str) else rows
            ):
                sheet.write_row(at, 0, row)
            if name in hidden:
                sheet.hide()
    return output.getvalue()


def case(name, **options):
    """The one batch of a file in the cases."""
    (batch,) = read_decay((CASES / name).read_bytes(), name, ReadOptions(**options)).batches
    return batch


def noted(batch, text, kind="warning"):
    return any(text in note.text and note.kind == kind for note in batch.reading_notes)
