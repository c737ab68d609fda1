"""The control for one of a batch's details."""

from collections.abc import Callable, Mapping
from datetime import date, timedelta
from typing import Any

import streamlit as st

from lampcore.core.rule_sets import DEFAULT_SETS
from lampcore.records.details import CLAIM, DETAILS, Batch, claim_symbol, with_claim
from lampcore.records.rule_sets import LabRules

_CLAIM_WIDTH = 340


def detail_input(name: str, value: Any, key: str, lab: LabRules | None = None, **more: Any) -> Any:
    """A control that starts at `value`, and can be emptied. `lab` gives its own sets; the rest goes to Streamlit."""
    detail = DETAILS[name]
    common: dict[str, Any] = {"label": detail.label, "help": detail.help, "key": key}
    if detail.kind == "text":
        return st.text_input(value=value or "", **common | more).strip() or ("" if name == "note" else None)
    if detail.kind == "date":
        day = date.fromisoformat(value) if value else None
        st.session_state.setdefault(key, day)
        days = [date(1970, 1, 1), date.today() + timedelta(days=1), day or date.today()]
        day = st.date_input(value=None, min_value=min(days), max_value=max(days), format="YYYY-MM-DD", **common | more)
        return day and day.isoformat()
    if detail.kind == "sets":
        lab = lab or LabRules()
        st.session_state.setdefault(key, list(value or ()))
        options = lab.options_with(st.session_state[key])
        common["placeholder"] = f"As usual: {lab.titles(lab.usual or DEFAULT_SETS)}"
        return tuple(st.multiselect(options=list(options), format_func=options.__getitem__, **common | more))
    common["placeholder"] = "Not given"
    if detail.options:
        st.session_state.setdefault(key, value)
        common["index"] = 0 if detail.required else None
        return st.selectbox(options=list(detail.options), format_func=detail.options.__getitem__, **common | more)
    kind = int if detail.kind == "count" else float
    st.session_state.setdefault(key, None if value is None else kind(value))
    common |= {"step": kind(1000 if name == "declared_life_h" else 1), "format": "%d" if kind is int else "%.10g"}
    return st.number_input(value=None, **common | more)


def claim_inputs(batch: Batch, values: Mapping[str, Any], box: Callable[..., Any]) -> None:
    """The claim as one thing: its hours, and beside them its terms behind their symbol.

    `box` draws the control of one detail, and `values` are the details as they stand.
    """
    terms = [name for name in CLAIM if name in values and name != "declared_life_h"]
    claimed = with_claim(batch, {name: values[name] for name in terms if values[name] is not None})
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False, width=_CLAIM_WIDTH):
        box("declared_life_h")
        with st.popover(claim_symbol(claimed), help="What the declared life refers to."):
            for name in terms:
                box(name, width=260)
