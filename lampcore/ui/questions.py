"""A reader's questions about a file, asked where it was uploaded."""

from collections.abc import Callable
from typing import TypeVar

import streamlit as st

from lampcore.readers import AmbiguousFileError, ReadOptions
from lampcore.ui import markup

T = TypeVar("T")

_MARKS = {".": "Decimal point", ",": "Decimal comma"}


def read_asking(
    read: Callable[[ReadOptions], T], options: ReadOptions, key: str, horizontal: bool = False
) -> tuple[T, ReadOptions] | None:
    """What `read` gives with the user's answers added to `options`, or None while a question still awaits one."""
    asked = set()
    while True:
        try:
            return read(options), options
        except AmbiguousFileError as doubt:
            if doubt.question in asked:
                raise
            asked.add(doubt.question)
            question, box = markup.plain(doubt.question), f"{key}:{options}"
            choice = st.radio(question, doubt.choices, None, _choice_words, box, horizontal=horizontal)
            if choice is None:
                return None
            options = doubt.settle(options, choice)


def _choice_words(choice: str) -> str:
    return _MARKS.get(choice) or markup.plain(choice)
