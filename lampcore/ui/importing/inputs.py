"""The control for one of a batch's details."""

from datetime import date
from typing import Any

import streamlit as st

from lampcore.records.details import DETAILS


def detail_input(name: str, value: Any, key: str, **more: Any) -> Any:
    """A control that starts at `value`, and can be emptied unless the detail is required."""
    detail = DETAILS[name]
    common: dict[str, Any] = {"label": detail.label, "help": detail.help, "key": key}
    if detail.kind == "text":
        return st.text_input(value=value or "", max_chars=500, **common | more).strip() or (
            "" if name == "note" else None
        )
    if detail.kind == "date":
        st.session_state.setdefault(key, value and date.fromisoformat(value))
        day = st.date_input(value=None, min_value=date(1970, 1, 1), format="YYYY-MM-DD", **common | more)
        return day and day.isoformat()
    if detail.options:
        st.session_state.setdefault(key, value)
        words = detail.options
        common |= {"index": 0 if detail.required else None}
        return st.selectbox(
            options=list(words), format_func=words.__getitem__, **{"placeholder": "Not given"} | common | more
        )
    kind = int if detail.kind == "count" else float
    st.session_state.setdefault(key, None if value is None else kind(value))
    style: dict[str, Any] = {
        "step": kind(1000 if name == "declared_life_h" else 1),
        "format": "%d" if kind is int else "%.10g",
    }
    return st.number_input(value=None, **{"placeholder": "Not given"} | style | common | more)
