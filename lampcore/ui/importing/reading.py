"""How a file was read: what was understood and skipped, the reader's questions, and every override."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from lampcore import readers
from lampcore.core import formatting
from lampcore.core.errors import InputError
from lampcore.core.table import Column, Table
from lampcore.readers import NO_OPTIONS, AmbiguousFileError, Correction, Preview, Understood
from lampcore.readers.options import column_index
from lampcore.records.incoming.uploads import Upload, override_notes
from lampcore.store import Source
from lampcore.ui import markup, show
from lampcore.ui.importing.session import ImportSession
from lampcore.ui.page import messages
from lampcore.ui.questions import answers_to

_MOST_SKIPPED = 1000
_MOST_NOTES = 20
_ENCODINGS = {
    "cp1252": "Windows, Western Europe", "cp1250": "Windows, Central Europe", "cp1251": "Windows, Cyrillic",
    "cp850": "DOS, Western Europe", "cp852": "DOS, Central Europe", "cp866": "DOS, Cyrillic",
}  # fmt: skip
#: Each override's label, and its values with their words.
_CHOICES: dict[str, tuple[str, dict[Any, str]]] = {
    "layout": ("Layout", answers_to("layout")),
    "decimal": ("Decimal mark", answers_to("decimal")),
    "time_unit": ("Time unit", answers_to("time_unit")),
    "flux_unit": ("Flux unit", answers_to("flux_unit")),
    "encoding": ("Encoding", {name: _ENCODINGS.get(name, name.upper()) for name in readers.ENCODINGS}),
    "separator": ("Separator", {sign: name.capitalize() for name, sign in readers.SEPARATORS.items()}),
}
_ROLES = {role: role.replace("_", " ").capitalize() for role in readers.ROLES} | {
    "hours": "Burning hours", "temperature": "Case temperature", "ambient": "Room temperature",
    "current": "Drive current", "units_tested": "Lamps tested", "failures": "Lamps failed", "ignore": "Not read",
    "last_seen": "Last seen working", "on_minutes": "Minutes on", "off_minutes": "Minutes off",
    "detail": "Another detail", "measured": "Colour or power",
}  # fmt: skip


def refusal(session: ImportSession, file: str, source: Source, error: InputError) -> None:
    """Why a file cannot be read, or the question that would settle it."""
    if not isinstance(error, AmbiguousFileError):
        show.error(str(error))
        return
    show.answer("One question about this file.")
    show.text(error.question)
    options, only = session.options_of(file), error.choices[0]
    if error.role == "failed" and len(error.choices) == 1:
        meanings = {"Yes": "failed", "No, it means still running": "running", "Do not read that column": "ignore"}
        answers = [(words, replace(options, columns=(*options.columns, (only, r)))) for words, r in meanings.items()]
    else:
        answers = [(_answer(session, file, source, error, c), error.settle(options, c)) for c in error.choices]
    with st.container(horizontal=True):
        for at, (words, settled) in enumerate(answers):
            key = f"{session.key}:answer:{at}:{words}"
            st.button(markup.plain(words), key, on_click=session.options.update, args=({file: settled},))


def is_refusal(outcome: object) -> bool:
    """Whether the user must look into the file. A question has its answers at hand."""
    return isinstance(outcome, InputError) and not isinstance(outcome, AmbiguousFileError)


def _answer(session: ImportSession, file: str, source: Source, error: AmbiguousFileError, choice: str) -> str:
    """A column that the reader names by its letter is shown with the heading that the question quotes."""
    if not (error.role and re.fullmatch(r"\$[A-Z]+", choice)):
        return answers_to(error.option).get(choice, choice)
    at = column_index(choice[1:])
    cells = (row[at] for sheet in _sheets(session, file, source) for row in sheet.rows if at < len(row))
    heading = next((f": {cell}" for cell in cells if f'"{cell}"' in error.question), "")
    return f"Column {choice[1:]}{heading}"


def _sheets(session: ImportSession, file: str, source: Source) -> tuple[Preview, ...]:
    options = session.options_of(file)
    opened = replace(NO_OPTIONS, encoding=options.encoding, separator=options.separator)
    found = session.once(("cells", file), opened, lambda: readers.preview(source.content, source.filename, opened))
    return () if isinstance(found, InputError) else found


def how_it_was_read(
    session: ImportSession, file: str, source: Source, upload: Upload | InputError, opened: bool = False
) -> None:
    """Folded away unless `opened`. The cells are fetched only while it is open."""
    read = upload.read if isinstance(upload, Upload) else None
    key, options = f"{session.key}:{file}:how", session.options_of(file)
    if read and read.skipped:
        show.small(f"{formatting.count(len(read.skipped), 'row')} of the file gave no reading; they are listed below.")
    if opened and not session.said.get(key):
        session.said[key] = st.session_state[key] = True
    folder = st.expander(
        "How the file was read, and how to change that", key=key, icon=":material/tune:", on_change="rerun"
    )
    if not folder.open:
        return
    with folder:
        for note in read.notes[:_MOST_NOTES] if read else ():
            show.small(note)
        sheets = _sheets(session, file, source)
        understood = read.understood if read else Understood()
        _overrides(session, file, understood if read else None, [sheet.sheet for sheet in sheets if sheet.sheet])
        if sheets:
            _cells(session, file, sheets, understood)
        if options != NO_OPTIONS:
            with st.container(horizontal=True, vertical_alignment="center"):
                show.small(
                    f"{'. '.join(override_notes(options))}. The file is kept as it is; the history will say this."
                )
                st.button(
                    "Undo all of these", f"{key}:undo", on_click=session.options.update, args=({file: NO_OPTIONS},)
                )
        if read and read.skipped:
            rows = [(row.sheet, row.row, row.reason)[not understood.sheets :] for row in read.skipped[:_MOST_SKIPPED]]
            columns = (Column("Sheet"), Column("Row"), Column("Why"))[-len(rows[0]) :]
            cut = f"The first {len(rows):,} of {len(read.skipped):,}." if len(read.skipped) > len(rows) else ""
            show.table(Table("Skipped rows", columns, rows, cut), download=False)


def _overrides(session: ImportSession, file: str, understood: Understood | None, sheets: list[str]) -> None:
    """An empty box says what the reader found by itself."""
    with st.container(horizontal=True):
        if len(sheets) > 1:
            used = ", ".join(understood.sheets_used) if understood else ""
            _override(session, file, "sheet", "Sheet", {name: name for name in sheets}, used)
        row = understood and understood.header_row
        key = _held(session, file, "header_row")
        st.number_input(
            "Header row", 0, 10**7, None, key=key, placeholder=_found("" if row is None else str(row)), width=168,
            help="The row of the headings, as your spreadsheet numbers it. 0 if there are none.",
            on_change=lambda: session.override(file, header_row=st.session_state[key]),
        )  # fmt: skip
        for name, (label, words) in _CHOICES.items():
            if not (sheets and name in ("encoding", "separator")):
                value = getattr(understood, name, None)
                _override(session, file, name, label, words, words.get(value, value or ""))


def _override(session: ImportSession, file: str, name: str, label: str, words: Mapping[Any, str], found: str) -> None:
    key = _held(session, file, name)
    st.selectbox(
        label, list(words), None, words.__getitem__, key, placeholder=_found(found), width=168,
        on_change=lambda: session.override(file, **{name: st.session_state[key]}),
    )  # fmt: skip


def _held(session: ImportSession, file: str, name: str) -> str:
    key, value = f"{session.key}:{file}:{name}", getattr(session.options_of(file), name)
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return key


def _found(words: str) -> str:
    return words or "Automatic"


def _cells(session: ImportSession, file: str, sheets: tuple[Preview, ...], understood: Understood) -> None:
    """The file's cells under the role of each column, with the means to change a role or a cell."""
    options, key = session.options_of(file), f"{session.key}:{file}"
    wanted = [options.sheet] if options.sheet else list(understood.sheets_used)
    shown = [sheet for sheet in sheets if sheet.sheet in wanted] or list(sheets)
    sheet = shown[0]
    if len(shown) > 1:
        names = [other.sheet for other in shown]
        sheet = shown[names.index(st.selectbox("Show the cells of", names, key=f"{key}:shown", width=300))]
    described = understood.columns if sheet is shown[0] else ()
    _grid(sheet, {column.letter: _ROLES.get(column.role, column.role) for column in described}, options.corrections)

    role_part, cell_part = st.columns(2)
    headings = {column.letter: f"{column.letter}: {column.heading}" for column in described if column.heading}
    with role_part, st.form(f"{key}:role", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        letter = st.selectbox("Column", sheet.columns, None, lambda c: headings.get(c, c), placeholder="Choose")
        role = st.selectbox("Read it as", list(_ROLES), None, _ROLES.__getitem__, placeholder="Choose")
        if st.form_submit_button("Set role") and letter and role:
            name = next((column.key for column in described if column.letter == letter), f"${letter}")
            session.override(file, columns=(*(pair for pair in options.columns if pair[0] != name), (name, role)))
            st.rerun()
    with cell_part, st.form(f"{key}:cell", border=False), messages():
        with st.container(horizontal=True, vertical_alignment="bottom"):
            cell = st.text_input("Cell", placeholder="Such as C12")
            content = st.text_input("New content", placeholder="Empty")
            asked = st.form_submit_button("Correct cell")
        if asked:
            _correct(session, file, cell, content, sheet.sheet)


def _correct(session: ImportSession, file: str, cell: str, content: str, sheet: str | None) -> None:
    try:
        new = replace(Correction.parse(f"{cell}="), text=content.strip(), sheet=sheet)
    except InputError:
        raise InputError("Give the cell by its column letter and row number, such as C12.") from None
    others = (c for c in session.options_of(file).corrections if replace(c, text=new.text) != new)
    session.override(file, corrections=(*others, new))
    st.rerun()


def _grid(sheet: Preview, roles: dict[str, str], corrections: tuple[Correction, ...]) -> None:
    import pandas as pd

    cells = pd.DataFrame(list(sheet.rows), range(1, len(sheet.rows) + 1), list(sheet.columns), dtype=object)
    for cell in corrections:
        if cell.sheet == sheet.sheet and cell.row in cells.index and cell.column in cells.columns:
            cells.loc[cell.row, cell.column] = f"{cells.loc[cell.row, cell.column]} → {cell.text or 'empty'}"
    headings = {letter: f"{letter} · {role}" for letter, role in roles.items()}
    st.dataframe(cells.rename(columns=headings), height=min(280, 36 * len(cells) + 40), alt="The file's cells")
    if sheet.total_rows > len(sheet.rows):
        show.small(f"The first {len(sheet.rows):,} of {sheet.total_rows:,} rows. Any cell can be corrected.")
