"""Keep slow results between the runs of one visit, so that opening a tab solves nothing twice."""

from collections.abc import Callable
from typing import TypeVar

import streamlit as st

from lampcore.features.maintenance.analyse import MaintenancePlan
from lampcore.features.maintenance.studies import Progress, Study
from lampcore.ui import show

T = TypeVar("T")


def remembered(slot: str, inputs: object, compute: Callable[[], T], doing: str = "Working…") -> T:
    """The latest result in this slot if it came from equal inputs, else a new one."""
    key = f"plan:memory:{slot}"
    with st.empty():
        if key not in st.session_state or st.session_state[key][0] != inputs:
            with st.spinner(doing, show_time=True):
                st.session_state[key] = inputs, compute()
    return st.session_state[key][1]


def studied(plan: MaintenancePlan, study: Callable[[MaintenancePlan, Progress], Study], doing: str) -> Study:
    """A study of the plan, with a progress bar while its cases are solved."""
    key, bar = f"plan:memory:{study.__name__}", st.empty()
    if key not in st.session_state or st.session_state[key][0] is not plan:
        st.session_state[key] = plan, study(plan, lambda done: bar.progress(done, doing))
        bar.empty()
    show.warnings(st.session_state[key][1].warnings)
    return st.session_state[key][1]
