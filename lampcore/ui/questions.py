"""A reader's questions about a file, asked where it was uploaded."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import streamlit as st

from lampcore.readers import TIME_UNITS, AmbiguousFileError, ReadOptions
from lampcore.ui import markup

T = TypeVar("T")

#: By option, the words for the answers to a reader's question. Any other answer is its own words.
_ANSWERS: dict[str, dict[str, str]] = {
    "layout": {"hours-in-rows": "Hours run down", "hours-in-columns": "Hours run across"},
    "decimal": {".": "Point (1,234.5)", ",": "Comma (1.234,5)"},
    "time_unit": {unit: unit.capitalize() for unit in TIME_UNITS},
    "flux_unit": {
        "absolute": "Absolute",
        "percent": "Percent",
        "fraction": "Fraction",
        "loss-percent": "Percent lost",
        "loss-fraction": "Fraction lost",
    },
    "zeros": {"failed": "All lamps have failed", "unmeasured": "Not measured yet"},
    "marks": {"failed": "The lamp has failed", "unmeasured": "It was not measured"},
    "remarks": {"failed": "Those lamps have failed", "running": "They still work"},
    "ones": {"failed": "1 means failed", "running": "1 means still running"},
}


def answers_to(option: str) -> dict[str, str]:
    """The values of a reading option, with their words."""
    return _ANSWERS.get(option, {})


def read_asking(
    read: Callable[[ReadOptions], T], options: ReadOptions, key: str, horizontal: bool = False
) -> tuple[T, ReadOptions] | None:
    """What `read` gives with the user's answers added to `options`, or None while a question still awaits one."""
    asked = set()
    while True:
        try:
            return read(replace(options, asks=True)), options
        except AmbiguousFileError as doubt:
            if doubt.question in asked:
                raise
            asked.add(doubt.question)
            question, box = markup.plain(doubt.question), f"{key}:{options}"
            words = {choice: markup.plain(answers_to(doubt.option).get(choice, choice)) for choice in doubt.choices}
            choice = st.radio(question, doubt.choices, None, words.__getitem__, box, horizontal=horizontal)
            if choice is None:
                return None
            options = doubt.settle(options, choice)
