"""Upload or type in a test to failure, see its result, and save it."""

import re
from dataclasses import replace
from typing import Any

import streamlit as st

from lampcore.core import formatting
from lampcore.core.batches import RefusedBatch, SwitchingBatch
from lampcore.core.errors import InputError
from lampcore.core.settings import Settings
from lampcore.features.switching import settings as link
from lampcore.features.switching import text
from lampcore.features.switching.analyse import Assessment, analyse
from lampcore.features.switching.refusals import NotStartedError, require_usable
from lampcore.readers import read_lifetimes
from lampcore.records.incoming.importing import ImportChoices, propose, save_proposals
from lampcore.records.incoming.uploads import Incoming, override_notes
from lampcore.records.kinds import link_params
from lampcore.store import Source
from lampcore.ui import people, show
from lampcore.ui.page import messages
from lampcore.ui.switching import entry
from lampcore.ui.view import View

_UPLOAD, _LAMPS, _MEAN, _START = _WAYS = "Upload a file", "Type each lamp", "Type a mean", "Start a test"
_UNITS = {"Cycles": "Cycles, in a rapid test", "Hours": "Hours, in a standard test"}
_FILE_COLUMNS = (
    "CSV or Excel, with columns lamp, cycles (or hours) and failed (1/0, yes/no or words), and optionally batch and "
    "count. From inspections: last seen working and found failed. For means alone: batch and mean cycles."
)
_MOST_PREVIEWED = 8


def draw(view: View) -> None:
    """The form."""
    form, outcome = st.columns(2, gap="large")
    source = None
    with form, messages():
        way = st.segmented_control("How", _WAYS, default=_UPLOAD, required=True, key="add:way")
        source = entry.uploaded("Test results", "add:file", _FILE_COLUMNS) if way == _UPLOAD else _typed(way)
        if way == _UPLOAD:
            show.link("More reading options, or add to a stored batch", "import", icon="upload")
    with outcome, messages():
        given = _details()
        if source is None:
            show.small("The result appears here before anything is saved.")
        elif answered := entry.read(read_lifetimes, source):
            read, options = answered
            show.warnings(read.warnings)
            _preview_and_save(view, source, read.batches, given, override_notes(options))


def _typed(way: str | None) -> Source | None:
    left, right = st.columns(2)
    name = left.text_input("Batch name", key="add:name", max_chars=120).strip() or "Typed-in batch"
    unit = right.selectbox("Counted in", list(_UNITS), format_func=_UNITS.__getitem__, key="add:unit")
    if way == _MEAN:
        mean = st.text_input(f"Mean {unit.lower()} to failure", key="add:mean", help="Of a test in which all failed.")
        headings = ("Batch", f"Mean {unit.lower()} to failure")
        return entry.typed_file([headings, (name, entry.number(mean, "the mean"))]) if mean.strip() else None
    if way == _START:
        typed = st.text_area("Lamps", key="add:names", placeholder="C1, C2, C3", help="As they are marked on the rack.")
        lamps = [(name, lamp.strip(), "0", "running") for lamp in re.split(r"[,;\n\t]", typed) if lamp.strip()]
        return entry.typed_file([("Batch", "Lamp", unit, "Status"), *lamps]) if lamps else None
    columns = {
        "lamp": st.column_config.TextColumn("Lamp"),
        "time": st.column_config.TextColumn(unit, help="At its failure, or so far if it is still running."),
        "running": st.column_config.CheckboxColumn("Still running", default=False),
        "count": st.column_config.TextColumn("Count", help="The lamps that this row stands for; 1 if empty."),
    }
    rows = entry.grid([(str(number), "", False, "") for number in range(1, 11)], columns, "add:lamps")
    unfilled = [str(at) for at, (_, time, running, count) in enumerate(rows, 1) if not time and (running or count)]
    if unfilled:
        show.info(f"Enter the {unit.lower()} of row {', '.join(unfilled)}.")
        return None
    filled = [
        (
            name,
            lamp or f"Row {at}",
            entry.number(time, f"the {unit.lower()} of row {at}"),
            "running" if running else "failed",
            entry.number(count or "1", f"the count of row {at}"),
        )
        for at, (lamp, time, running, count) in enumerate(rows, 1)
        if time
    ]
    return entry.typed_file([("Batch", "Lamp", unit, "Status", "Count"), *filled]) if filled else None


def _details() -> dict[str, Any]:
    """What the user adds to every batch, in place of what a file says."""
    first, second, third = st.columns(3, vertical_alignment="bottom")
    style: dict[str, Any] = {"value": None, "format": "%.10g", "placeholder": "Optional"}
    declared_h = first.number_input(link.DECLARED.label, step=1000.0, key="add:declared", **style)
    watts = second.number_input(link.WATTS.label, step=1.0, key="add:watts", **style)
    options = link.PREHEATED.options
    preheated = third.selectbox(
        "Preheating", list(options), 0, options.__getitem__, "add:preheated", link.PREHEATED.help
    )
    first, second, _ = st.columns(3)
    minutes = {
        setting.key: column.number_input(setting.label, step=1.0, key=f"add:{setting.key}", help=setting.help, **style)
        for column, setting in ((first, link.ON_MINUTES), (second, link.OFF_MINUTES))
    }
    require_usable("The declared life", declared_h)
    require_usable("The lamp power", watts)
    given = {"declared_life_h": declared_h, "watts": watts, "preheated": link.PREHEATING[preheated]} | minutes
    return {key: value for key, value in given.items() if value is not None}


def _preview_and_save(
    view: View,
    source: Source,
    batches: tuple[SwitchingBatch | RefusedBatch, ...],
    given: dict[str, Any],
    notes: tuple[str, ...],
) -> None:
    proposals = []
    for position, batch in enumerate(batches):
        if isinstance(batch, RefusedBatch):
            show.error(f"“{batch.name}” cannot be used. {batch.reason}")
            continue
        try:
            result = analyse(replace(batch, details=replace(batch.details, **given)), Settings({}))
        except NotStartedError:
            result = None
        except InputError as refusal:
            show.error(f"“{batch.name}” cannot be used. {refusal}")
            continue
        proposals.append(propose(Incoming(batch, source, position, notes), ImportChoices(details=tuple(given.items()))))
        if result is None:
            show.text(f"{batch.name}: {formatting.count(int(batch.lifetimes.count.sum()), 'lamp')}, ready for a round.")
        elif len(proposals) <= _MOST_PREVIEWED:
            _preview(result)
    if not proposals:
        return
    with st.form("add:save", border=False):
        people.ask_name("add")
        pressed = st.form_submit_button(
            "Save" if len(batches) == 1 else f"Save {len(proposals):,} of {len(batches):,}", type="primary"
        )
    if pressed:
        imported = save_proposals(view.store, proposals, people.author("add"))
        known = sum(item.outcome != "new" for item in imported)
        already = f", {known:,} stored already" if known else ""
        st.toast(f"{len(imported) - known:,} saved{already}.")
        view.replace(link_params(imported[0].revision))
        st.rerun()


def _preview(result: Assessment) -> None:
    with st.container(border=True, gap="xsmall"):
        show.text(f"{result.batch.name}: {text.progress(result)}", bold=True)
        show.text(text.headline(result))
        show.badges(result.checks)
