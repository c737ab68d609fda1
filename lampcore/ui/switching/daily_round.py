"""The Daily round tab: the counter, and the lamps that are out."""

import numpy as np
import streamlit as st

from lampcore.core import formatting
from lampcore.core.batches import Lifetimes
from lampcore.core.errors import InputError
from lampcore.core.pins import TAB
from lampcore.features.switching import amounts
from lampcore.features.switching.analyse import rack_hours
from lampcore.features.switching.daily_round import counter_of, on_the_rack
from lampcore.features.switching.model.rows import rows_where
from lampcore.records.edits.editing import Edit
from lampcore.records.edits.switching_round import round_edit
from lampcore.store import Record
from lampcore.ui import markup, rights, show
from lampcore.ui.record.saving import latest, offer
from lampcore.ui.switching import entry
from lampcore.ui.view import View

#: A longer step since the last look is more likely a slip of the finger.
_LONGEST_STEP_H = 45 * 24


def draw(view: View, record: Record) -> None:
    """The form. Its lamps are those of the revision that is shown, so a colleague's save does not clear it."""
    rows, details = record.switching.lifetimes, record.switching.details
    # Before the first look this tab is open only by default, and must stay so once that is saved.
    view.set(TAB, "round")
    view.show(TAB, "round")
    rack = on_the_rack(rows)
    if not rack.any():
        show.info("No lamp is running, so there is no round to record.")
        return
    if not rights.may_write(explain="record a round"):
        return
    key, last = f"round:{record.pin}", counter_of(latest(view, record).switching.lifetimes)
    left, right = st.columns([1, 2])
    typed = left.text_input(
        "Counter (cycles)" if details.unit == "cycles" else "Counter (burning hours)",
        key=f"{key}:counter",
        placeholder=f"Last: {last:,.10g}",
        help="From the start of the test. At 0, a lamp that is out counts as dead on arrival.",
    )
    with right:
        out = _lamps_out(rows_where(rows, rack), key)
    off = ~rows.failed & ~rack
    if off.any():
        show.small(
            f"Last seen running before the others, and left as they are: {amounts.name_lamps(rows_where(rows, off))}."
        )

    def edit(base: Record) -> Edit:
        if not typed.strip():
            raise InputError("Enter the counter's reading.")
        return round_edit(view.store, base, entry.reading(typed, "the counter"), out)

    if typed.strip():
        # Raises at once for a counter that cannot be, before anybody presses Save.
        edit(latest(view, record))
        step_h = (entry.reading(typed, "the counter") - last) * rack_hours(details)
        if step_h > _LONGEST_STEP_H:
            show.warnings([f"That is {amounts.duration(step_h)} of running since the last look. Check the counter."])
    offer(view, record, edit, label="Save the round")


def _lamps_out(rack: Lifetimes, key: str) -> dict[str, int]:
    single = [name for name, count in zip(rack.lamps, rack.count, strict=True) if count == 1]
    out = {}
    if single:
        chosen = st.multiselect("Lamps that are out", single, key=f"{key}:out", placeholder="None", select_all=False)
        out = dict.fromkeys(chosen, 1)
    for at in np.flatnonzero(rack.count > 1):
        name, count = rack.lamps[at], int(rack.count[at])
        label = f"Newly out, of the {formatting.count(count, 'lamp')} running"
        if len(rack) > 1:
            label += f" in {name}"
        lamps = st.number_input(markup.plain(label), 0, count, key=f"{key}:count:{at}")
        if lamps:
            out[name] = lamps
    return out
