"""A table that is uploaded or typed in. Both become a file, so that one reader checks both."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, TypeVar

import numpy as np
import streamlit as st

from lampcore.core.errors import InputError
from lampcore.readers import NO_OPTIONS, ReadOptions
from lampcore.readers.language.numbers import read_texts
from lampcore.readers.options import DECIMAL_MARKS
from lampcore.store import Source
from lampcore.ui.questions import read_asking

T = TypeVar("T")

_TYPED_NAME = "Typed in.csv"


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


def number(typed: str, what: str) -> str:
    """Typed text that is a number in some country's way of writing; the reader finds out which."""
    if not re.fullmatch(r"\s*[-−]?[0-9][0-9\s.,'’]*", typed):
        raise _not_a_number(typed, what)
    return typed


def reading(typed: str, what: str) -> float:
    """One typed number of cycles or hours. `5,400`, `5.400` and `5 400` are all five thousand four hundred."""
    value = float(np.fmax(*(read_texts([number(typed, what).strip()]).under(mark) for mark in DECIMAL_MARKS))[0])
    if np.isnan(value):
        raise _not_a_number(typed, what)
    return value


def typed_file(rows: Iterable[Sequence[Any]]) -> Source:
    """The first row holds the headings."""
    buffer = io.StringIO()
    csv.writer(buffer, quoting=csv.QUOTE_ALL).writerows(rows)
    return Source(_TYPED_NAME, buffer.getvalue().encode("utf-8-sig"))


def read(reader: Callable[[bytes, str, ReadOptions], T], source: Source) -> tuple[T, ReadOptions] | None:
    """What the reader makes of a file with the user's answers, or None while a question still awaits one."""
    options = ReadOptions(separator=",") if source.filename == _TYPED_NAME else NO_OPTIONS
    key = f"question:{source.sha256}"
    return read_asking(partial(reader, source.content, source.filename), options, key, horizontal=True)


def _not_a_number(typed: str, what: str) -> InputError:
    return InputError(f"“{typed[:40]}” is not a number. Enter {what} in digits alone.")
