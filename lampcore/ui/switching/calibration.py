"""The Calibration tab: the hours per start in use, and a lab's own from its paired tests."""

from dataclasses import astuple

import streamlit as st

from lampcore.features.switching import doubts, text
from lampcore.features.switching.model.calibration import Pair
from lampcore.features.switching.refusals import checked_calibration
from lampcore.features.switching.tables import PAIR_REGIME_HEADINGS, pairs_table
from lampcore.readers.simple.pairs import read_pairs
from lampcore.records.switching import Analysis, save_calibration
from lampcore.store import Source
from lampcore.ui import people, rights, show
from lampcore.ui.page import messages
from lampcore.ui.switching import entry
from lampcore.ui.switching.controls import use_calibration
from lampcore.ui.view import View

_TYPE, _UPLOAD = "Type the pairs", "Upload a file"
_HEADINGS = ("Batch", "Mean life (h)", "Mean cycles")


def draw(view: View, analysis: Analysis) -> None:
    """The calibration in use beside the form for a new one, or for its next revision."""
    in_use, own = st.columns(2, gap="large")
    with in_use:
        calibration = analysis.result.calibration
        if calibration:
            show.text("In use", bold=True)
            show.text(f"{text.calibration_text(calibration)}.")
            if calibration.pairs:
                show.table(pairs_table(calibration), title=False)
    with own, messages():
        _form(view, analysis)


def _form(view: View, analysis: Analysis) -> None:
    base, calibration = analysis.calibration, analysis.result.calibration
    key = f"calibration:{base.revision.id}.{base.revision.number}" if base else "calibration"
    show.text("Revise it, or save it under a new name" if base else "Calibrate a lamp design", bold=True)
    show.small("Split each batch in two. Run one half in a slow regime, for its life, and the other in a rapid one.")
    way = st.segmented_control(
        "Pairs", (_TYPE, _UPLOAD), default=_TYPE, required=True, key=f"{key}:way", label_visibility="collapsed"
    )
    if way == _UPLOAD:
        columns = "CSV or Excel, with a row for each batch and columns batch, mean life (h) and mean cycles."
        source = entry.uploaded("Paired tests", f"{key}:file", columns)
    else:
        source = _typed(calibration.pairs if base and calibration else (), f"{key}:grid")
    if source is None:
        return
    answered = entry.read(read_pairs, source)
    if answered is None:
        return
    read, _ = answered
    made = checked_calibration("New calibration", read.pairs)
    each = ", ".join(f"{pair.hours_per_start:.3f}" for pair in made.pairs)
    show.text(f"These pairs give {made.hours_per_start:.4g} h per start (each: {each}).", bold=True)
    show.warnings((*read.warnings, *doubts.of_calibration(made)))
    if not rights.may_write(explain="save a calibration"):
        return
    with st.form(f"{key}:save", border=False):
        name = st.text_input("Lamp design", base.revision.name if base else "", 120, placeholder="A name to save it by")
        people.ask_name("calibration")
        pressed = st.form_submit_button("Save and use", type="primary")
    if pressed:
        revision = save_calibration(
            view.store, checked_calibration(name, made.pairs), people.author("calibration"), base
        )
        use_calibration(view, revision.id, revision.number)
        st.rerun()


def _typed(pairs: tuple[Pair, ...], key: str) -> Source | None:
    unusual = not all(pair.in_usual_regimes for pair in pairs)
    regimes = st.toggle("Other regimes than 180 min on, and 1 min on with 3 off", unusual, key=f"{key}:regimes")
    headings = (*_HEADINGS, *PAIR_REGIME_HEADINGS) if regimes else _HEADINGS
    usual = map(_written, astuple(Pair("", 0, 0))[len(_HEADINGS) :])
    start = [(pair.name, *map(_written, astuple(pair)[1:])) for pair in pairs]
    blank = ("", "", *usual)
    start += [(f"Batch {number}", *blank) for number in range(len(start) + 1, 4)]
    columns = {heading: st.column_config.TextColumn(heading) for heading in headings}
    rows = entry.grid([row[: len(headings)] for row in start], columns, f"{key}:regimes:grid" if regimes else key)
    half = [str(at) for at, (_, life, cycles, *_) in enumerate(rows, 1) if bool(life) != bool(cycles)]
    if half:
        show.info(f"Enter both the life and the cycles in row {', '.join(half)}.")
        return None
    filled = [
        (name, *(entry.number(cell, f"the numbers of row {at}") for cell in cells))
        for at, (name, *cells) in enumerate(rows, 1)
        if cells[0]
    ]
    return entry.typed_file([headings, *filled]) if filled else None


def _written(number: float) -> str:
    """Every digit, but never three decimals, which would be read as thousands."""
    digits = repr(float(number)).removesuffix(".0")
    if len(digits.partition(".")[2]) == 3:
        digits += "0"
    return digits
