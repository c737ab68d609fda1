"""The tables of colour and efficacy."""

import numpy as np

from lampcore.core.batches import Floats
from lampcore.core.table import Column, Table
from lampcore.features.colour.analyse import ColourAnalysis
from lampcore.features.colour.model.tracks import Track
from lampcore.features.colour.text import efficacy_heading
from lampcore.features.decay.tables.curve import HOURS


def rounds_table(colour: ColourAnalysis) -> Table:
    """The means of each round."""
    shift = colour.shift
    parts: list[tuple[Column, Floats, Floats]] = []
    if shift:
        parts.append((Column("Mean shift Δu′v′", ".5f"), shift.hours, shift.mean))
    if shift and shift.lamps:
        parts.append((Column("Largest shift", ".5f"), shift.hours, shift.largest))
        parts.append((Column("Lamps", ",.0f"), shift.hours, shift.read.astype(float)))
    parts += [(column, track.hours, track.mean) for column, track in _beside_shift(colour)]
    cells = [dict(zip(hours.tolist(), values.tolist(), strict=True)) for _, hours, values in parts]
    rows = [(hour, *(column.get(hour) for column in cells)) for hour in sorted(set().union(*cells))]
    note = "Over the lamps of the flux mean."
    if colour.efficacy and colour.in_lumens:
        note += " The efficacy takes the flux readings as lumens."
    return Table("Colour and efficacy by round", (HOURS, *(column for column, _, _ in parts)), rows, note)


def lamps_table(colour: ColourAnalysis) -> Table:
    """Every lamp in every round."""
    tracks = [(Column("Shift Δu′v′", ".5f"), colour.shift)] if colour.shift else []
    if colour.path:
        tracks += zip((Column("u′", ".4f"), Column("v′", ".4f")), colour.path, strict=True)
    tracks += _beside_shift(colour)
    rows: dict[tuple[str, float], list[float | None]] = {}
    for place, (_, track) in enumerate(tracks):
        for lamp, at in np.argwhere(np.isfinite(track.values)):
            key = (track.lamps[lamp] if track.lamps else "Mean", float(track.hours[at]))
            rows.setdefault(key, [None] * len(tracks))[place] = float(track.values[lamp, at])
    columns = (Column("Lamp"), HOURS, *(column for column, _ in tracks))
    return Table("Colour and efficacy by lamp", columns, [(*key, *rows[key]) for key in sorted(rows)])


def _beside_shift(colour: ColourAnalysis) -> list[tuple[Column, Track]]:
    tracks = (
        (Column("CCT (K)", ",.0f"), colour.cct_k),
        (Column("Power (W)", ",.2f"), colour.power_w),
        (Column(efficacy_heading(colour), ",.1f"), colour.efficacy),
    )
    return [(column, track) for column, track in tracks if track]
