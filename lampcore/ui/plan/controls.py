"""The sidebar of the Maintenance plan page."""

from typing import Any

import streamlit as st

from lampcore.core.batches import DecayDetails
from lampcore.core.pins import SAVED, TAB
from lampcore.core.settings import Number
from lampcore.features.maintenance import amounts
from lampcore.features.maintenance import settings as link
from lampcore.features.maintenance.analyse import ImpossiblePlanError
from lampcore.features.maintenance.model.installation import ALWAYS, LONGEST_CURRENCY
from lampcore.features.maintenance.model.survival import BURN_OUT_MODELS
from lampcore.records.plan import LinkedPlan, linked_plan
from lampcore.ui import markup, show
from lampcore.ui.batches import pick_batch
from lampcore.ui.plan import site
from lampcore.ui.plan.memory import remembered
from lampcore.ui.plan.upload import uploaded_lamps
from lampcore.ui.view import View


def asked_for(view: View) -> LinkedPlan | ImpossiblePlanError | None:
    """Draw every control, whatever is wrong with one of them, and solve the plan. None until a file is given."""
    with st.sidebar:
        source = view.choice(link.SOURCE, link.default_source(view), on_change=lambda: _source_picked(view))
    batch = pick_batch(view, "decay") if source == "batch" else None
    with st.sidebar:
        rates, installation, spread = st.container(), st.container(), st.container()
    details, uploaded = batch.decay.details if batch else None, None
    try:
        if source == "file":
            with rates:
                uploaded = uploaded_lamps(view)
            details = uploaded.details if uploaded else None
        else:
            with spread:
                _distribution(view, typed=source == "typed")
    finally:
        with installation:
            _installation(view, details, tested=source != "typed")
        with spread:
            site.switches(view)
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
    budget, installation = refusal.smallest_budget, refusal.installation
    needed = "" if budget is None else amounts.money(budget, installation.currency)
    if needed:
        show.answer(f"No plan is possible within the budget: this site needs at least {needed}.")
    else:
        show.answer("No plan is possible with these settings.")
    show.error(str(refusal))
    with st.container(horizontal=True):
        if needed:
            label = markup.plain(f"Raise the budget to {needed}")
            st.button(label, type="primary", on_click=view.set, args=(link.BUDGET, budget))
        elif installation.floor_holds == ALWAYS and installation.periods_per_year < 12:
            st.button("Replace lamps monthly", on_click=view.set, args=(link.PERIODS, "12"))
        label = (
            f"Lower the floor to {amounts.share(refusal.highest_floor)}"
            if refusal.highest_floor
            else "Plan with no floor"
        )
        st.button(label, on_click=view.set, args=(link.FLOOR, round(100 * refusal.highest_floor, 1)))


def _source_picked(view: View) -> None:
    """Newly chosen lamps get the best-ranked distribution, and their own burn-out unless one was typed."""
    source = st.session_state[f"{view.page}:{link.SOURCE.key}"]
    view.set(link.SOURCE, source, link.SOURCE_FIELDS)
    if source != "typed":
        view.set(link.FITTED_DISTRIBUTION, link.BEST)
    if view.get(link.BURN_OUT) not in BURN_OUT_MODELS:
        view.set(link.BURN_OUT, None)


def _distribution(view: View, typed: bool) -> None:
    with st.expander("Decay rates"):
        setting = link.DISTRIBUTION if typed else link.FITTED_DISTRIBUTION
        family = view.choice(setting, resets=tuple(link.PARAMETERS.values()))
        if typed:
            for parameter, default in link.example_parameters(family).items():
                view.number(parameter, default, format="%.7g")


def _installation(view: View, details: DecayDetails | None, tested: bool) -> None:
    defaults = link.lamp_defaults(details)
    if view.params.get(link.CURRENCY.key) == "":
        view.set(link.CURRENCY, link.NO_CURRENCY)
    _side_by_side(view, {setting: setting.default for setting in (link.LAMPS, link.HOURS_PER_DAY)})
    _side_by_side(view, {setting: defaults[setting] for setting in (link.OLD_WATTS, link.NEW_WATTS)})
    left, right = st.columns(2)
    with left:
        view.number(link.PRICE)
    with right:
        view.text(link.CURRENCY, max_chars=LONGEST_CURRENCY)
    view.number(link.ELECTRICITY, placeholder="Not given")
    every_lamp = view.get(link.LAMPS) * (view.get(link.PRICE) + view.get(link.LABOUR))
    view.number(link.BUDGET, placeholder=f"{amounts.money(every_lamp, '')}: every lamp once")
    left, right = st.columns(2, vertical_alignment="bottom")
    with left:
        view.number(link.YEARS)
    with right:
        view.choice(link.PERIODS)
    view.number(link.FLOOR)
    view.choice(link.HOLDS)
    with st.expander("Labour, and cost against energy"):
        view.number(link.LABOUR)
        view.number(link.WEIGHT)
    with st.expander("Failure and burn-out"):
        view.number(link.LEVEL, defaults[link.LEVEL])
        model = view.choice(link.BURN_OUT, link.default_burn_out(tested))
        if model in BURN_OUT_MODELS:
            view.number(link.RATED_LIFE)
        if model == "weibull":
            view.number(link.BURN_OUT_SHAPE)


def _side_by_side(view: View, defaults: dict[Number[Any], Any]) -> None:
    for column, (setting, default) in zip(st.columns(2, vertical_alignment="bottom"), defaults.items(), strict=True):
        with column:
            view.number(setting, default)
