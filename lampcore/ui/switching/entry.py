"""A table that is uploaded or typed in. Both become a file, so that one reader checks both."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

import streamlit as st

from lampcore.readers import NO_OPTIONS, AmbiguousFileError, ReadOptions
from lampcore.store import Source
from lampcore.ui import markup

T = TypeVar("T")


def uploaded(label: str, key: str, columns: str) -> Source | None:
    """The chosen file. `columns` says what it should hold."""
    st.caption(columns)
    file = st.file_uploader(label, key=key)
    return Source(file.name, file.getvalue()) if file else None


def grid(rows: Sequence[Sequence[Any]], columns: dict[str, Any], key: str) -> list[list[Any]]:
    """The rows as edited. Give numbers a text column: a number column would read a pasted `15.014` as fifteen."""
    import pandas as pd

    edited = st.data_editor(
        pd.DataFrame(rows, columns=list(columns)),
        column_config=columns,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        row_height=30,
        key=key,
    )
    return edited.astype(object).where(edited.notna(), "").to_numpy().tolist()


def typed_file(rows: Iterable[Sequence[Any]]) -> Source:
    """The first row holds the headings."""
    buffer = io.StringIO()
    csv.writer(buffer, quoting=csv.QUOTE_ALL).writerows(rows)
    return Source("Typed in.csv", buffer.getvalue().encode("utf-8-sig"))


def read(reader: Callable[[bytes, str, ReadOptions], T], source: Source) -> T | None:
    """What the reader makes of a file, or None while a question about the file awaits its answer."""
    options, asked = NO_OPTIONS, set()
    while True:
        try:
            return reader(source.content, source.filename, options)
        except AmbiguousFileError as doubt:
            if doubt.question in asked:
                raise
            asked.add(doubt.question)
            key = f"question:{source.sha256}:{len(asked)}"
            choice = st.radio(markup.plain(doubt.question), doubt.choices, None, _choice_words, key, horizontal=True)
            if choice is None:
                return None
            options = doubt.settle(options, choice)


def _choice_words(choice: str) -> str:
    return {".": "Decimal point", ",": "Decimal comma"}.get(choice, markup.plain(choice))
