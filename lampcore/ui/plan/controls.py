"""The sidebar of the Maintenance plan page."""

import streamlit as st

from lampcore.core.batches import DecayDetails
from lampcore.core.pins import SAVED, TAB
from lampcore.core.settings import Number
from lampcore.features.maintenance import amounts
from lampcore.features.maintenance import settings as link
from lampcore.features.maintenance.analyse import ImpossiblePlanError
from lampcore.features.maintenance.model.installation import LONGEST_CURRENCY
from lampcore.records.plan import LinkedPlan, linked_plan
from lampcore.ui import markup, show
from lampcore.ui.batches import pick_batch
from lampcore.ui.plan.memory import remembered
from lampcore.ui.plan.upload import uploaded_lamps
from lampcore.ui.view import View


def asked_for(view: View) -> LinkedPlan | ImpossiblePlanError | None:
    """Draw every control, whatever is wrong with one of them, and solve the plan. None until a file is given."""
    with st.sidebar:
        source = view.choice(link.SOURCE, link.default_source(view), resets=link.SOURCE_FIELDS)
    batch = pick_batch(view, "decay") if source == "batch" else None
    with st.sidebar:
        rates, installation = st.container(), st.container()
    details, uploaded = batch.decay.details if batch else None, None
    try:
        with rates:
            if source == "file":
                uploaded = uploaded_lamps(view)
                details = uploaded.details if uploaded else None
            else:
                _distribution(view, typed=source == "typed")
    finally:
        with installation:
            _installation(view, details)
    if source == "file" and not view.get(link.FILE):
        return None
    params = {key: value for key, value in view.complete.items() if key not in (TAB.key, SAVED.key)}

    def solve() -> LinkedPlan | ImpossiblePlanError:
        try:
            return linked_plan(view.store, params, uploaded)
        except ImpossiblePlanError as refusal:
            return refusal

    return remembered("plan", (params, uploaded is None), solve, "Searching for the best plan…")


def offer_remedies(view: View, refusal: ImpossiblePlanError) -> None:
    """Say why there is no plan, with a button for each change that gives one."""
    show.answer("No plan is possible with these settings.")
    show.error(str(refusal))
    with st.container(horizontal=True):
        budget = refusal.smallest_budget
        if budget is not None:
            label = markup.plain(f"Raise the budget to {amounts.money(budget, view.get(link.CURRENCY))}")
            st.button(label, on_click=view.set, args=(link.BUDGET, budget))
        label = (
            f"Lower the floor to {amounts.share(refusal.highest_floor)}"
            if refusal.highest_floor
            else "Plan with no floor"
        )
        st.button(label, on_click=view.set, args=(link.FLOOR, round(100 * refusal.highest_floor, 1)))


def _distribution(view: View, typed: bool) -> None:
    family = view.choice(link.DISTRIBUTION, resets=tuple(link.PARAMETERS.values()))
    if typed:
        with st.expander("Parameters", expanded=link.SOURCE.key in view.params):
            for setting, default in link.example_parameters(family).items():
                view.number(setting, default, format="%.7g")


def _installation(view: View, details: DecayDetails | None) -> None:
    defaults = link.lamp_defaults(details)
    view.number(link.LAMPS)
    _side_by_side(view, {link.YEARS: link.YEARS.default, link.HOURS_PER_DAY: link.HOURS_PER_DAY.default})
    _side_by_side(view, {setting: defaults[setting] for setting in (link.OLD_WATTS, link.NEW_WATTS)})
    left, right = st.columns(2)
    with left:
        view.number(link.PRICE)
    with right:
        view.text(link.CURRENCY, max_chars=LONGEST_CURRENCY)
    view.choice(link.PERIODS)
    view.number(link.FLOOR)
    view.number(link.BUDGET, placeholder="Every lamp once")
    view.number(link.WEIGHT)
    with st.expander("Labour and electricity"):
        view.number(link.LABOUR)
        view.number(link.ELECTRICITY, placeholder="Not given")
    with st.expander("Failure and burn-out"):
        view.number(link.LEVEL, defaults[link.LEVEL])
        model = view.choice(link.BURN_OUT)
        if model != "none":
            view.number(link.RATED_LIFE)
        if model == "weibull":
            view.number(link.BURN_OUT_SHAPE)


def _side_by_side(view: View, defaults: dict[Number[float], float]) -> None:
    for column, (setting, default) in zip(st.columns(2), defaults.items(), strict=True):
        with column:
            view.number(setting, default)
