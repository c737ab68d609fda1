"""The tabs that take a file: the expert panel, and a table of designs."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from lampcore.core import formatting
from lampcore.core.batches import RefusedBatch
from lampcore.features.flashtube import settings as link
from lampcore.features.flashtube import tables, text
from lampcore.features.flashtube.analyse import Assessment, assess
from lampcore.features.flashtube.charts.design import members_chart
from lampcore.features.flashtube.checks import BACKWARDS
from lampcore.features.flashtube.model.panel import ITEMS, LONGEST_NAME, PAPER_PANEL, Panel, panel_from
from lampcore.readers import NO_OPTIONS, ReadOptions
from lampcore.readers.simple.flashtube import read_designs, read_panel
from lampcore.ui import show
from lampcore.ui.page import messages
from lampcore.ui.questions import read_asking
from lampcore.ui.view import View

T = TypeVar("T")
_Rows = list[tuple[str, Assessment] | RefusedBatch]


def panel_tab(view: View, result: Assessment) -> None:
    """The spread that the members cause, and their scores to edit or replace."""
    panel = result.design.panel
    show.text(text.panel_spread(result))
    show.chart(members_chart(result), "Rate by each member's scores", tables.members_table(result))
    if result.design.model != "full":
        show.warnings([f"The scores change only this one model. {BACKWARDS}"])
    _edit_scores(view, panel)
    show.downloads(tables.scores_table(panel), "Panel scores")
    with messages():
        label = "Or upload scores, laid out like the download above or with a column for each member"
        read = _upload(label, "panel", read_panel)
        if read:
            show.warnings(read.warnings)
            members = formatting.count(len(read.panel.members), "member")
            if read.panel == panel:
                show.text(f"The file's panel of {members} is in use.")
            else:
                st.button(f"Use the file's {members}", type="primary", on_click=view.set, args=(link.PANEL, read.panel))
    show.table(tables.factors_table(panel))


def designs_tab(view: View, result: Assessment) -> None:
    """A table of results for a file of designs."""
    design = result.design
    show.text("Upload a table with one design in each row. Start from this template:")
    show.downloads(tables.designs_template, "Designs template")
    show.small(
        "Any other input can be a column too. "
        "Of this page's settings, the model, the pulses to survive and the panel apply."
    )
    shared = {"model": design.model, "pulses": design.pulses, "panel": design.panel}
    read = _upload("Table of designs", "designs", partial(_assess_file, shared=shared))
    if not read:
        return
    rows, warnings = read
    show.warnings([*warnings, BACKWARDS] if design.model == "full" else warnings)
    assessed = {number: row for number, row in enumerate(rows, 1) if not isinstance(row, RefusedBatch)}
    passing = sum(all(check.verdict == "pass" for check in row.checks) for _, row in assessed.values())
    refused = f"; {len(rows) - len(assessed):,} could not be used" if len(rows) > len(assessed) else ""
    show.text(f"Within all three limits: {passing:,} of {formatting.count(len(rows), 'design')}{refused}.", bold=True)
    show.table(tables.designs_table(rows, brief=True), title=False, download=False)
    show.small(
        "The explosion-energy life is given where it is the shorter. A tube that would burst or overheat gets no "
        "life. The downloads add every model, the circuit and each design's warnings; the Report is on one design."
    )
    show.downloads(lambda: tables.designs_table(rows), "Results of the designs")
    names = {number: f"{number}. {name}" for number, (name, _) in assessed.items()}
    view.select("Open one of them", names, None, lambda at: view.replace(link.params_of(assessed[at][1].design)))


@st.cache_resource(max_entries=4, ttl=3600, show_spinner="Assessing the designs…", hash_funcs={Panel: repr})
def _assess_file(data: bytes, name: str, options: ReadOptions, shared: dict[str, Any]) -> tuple[_Rows, tuple[str, ...]]:
    read = read_designs(data, name, options, shared)
    rows = [row if isinstance(row, RefusedBatch) else (row.name, assess(row.design)) for row in read.designs]
    return rows, read.warnings


def _upload(label: str, key: str, read: Callable[[bytes, str, ReadOptions], T]) -> T | None:
    """The uploaded file as read, after asking whatever it leaves open."""
    file = st.file_uploader(label, key=f"flashtube:upload:{key}")
    if file is None:
        return None
    answered = read_asking(partial(read, file.getvalue(), file.name), NO_OPTIONS, f"flashtube:{file.file_id}")
    return answered[0] if answered else None


def _edit_scores(view: View, panel: Panel) -> None:
    import pandas as pd

    show.text("Scores from 1 to 10: the published panel" if panel == PAPER_PANEL else "Scores from 1 to 10", bold=True)
    rows = [(member.name, *map(float, member.scores)) for member in panel.members]
    columns = {"Member": st.column_config.TextColumn(max_chars=LONGEST_NAME)}
    for item, label in ITEMS.items():
        short = item.removesuffix("-importance").replace("-", " ").capitalize()
        columns[label] = st.column_config.NumberColumn(short, help=label, min_value=1, max_value=10)
    with st.form("flashtube:scores", border=False):
        edited = st.data_editor(
            pd.DataFrame(rows, columns=list(columns)),
            column_config=columns,
            num_rows="dynamic",
            hide_index=True,
            key=f"flashtube:scores:{hash(panel)}",
            alt="The panel's scores",
        )
        show.small(
            "“Cooling” and “Seal” score how much each matters; the others score how good each option is. "
            "Type in the last row to add a member. To remove one, tick its row and press the bin."
        )
        with st.container(horizontal=True):
            applied = st.form_submit_button("Apply the scores", type="primary")
            if panel != PAPER_PANEL:
                st.form_submit_button("Back to the published panel", on_click=view.set, args=(link.PANEL, None))
    if applied:
        with messages():
            filled = edited.dropna(how="all")
            scores = filled[list(ITEMS.values())].astype(float).to_numpy()
            view.set(link.PANEL, panel_from(filled["Member"].fillna(""), scores))
            st.rerun()
