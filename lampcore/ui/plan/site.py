"""Start a plan from the user's own site, and remember what they answer."""

from dataclasses import dataclass

import streamlit as st

from lampcore.core.pins import BATCH, SAVED
from lampcore.core.settings import Settings
from lampcore.features.maintenance import settings as link
from lampcore.records.plan_site import FIRST_SITE, answers_in, remember_site, remembered_site, starting_params
from lampcore.ui import rights, show
from lampcore.ui.view import View

EXAMPLE_NAME = "Eskom's rollout in South Africa"
_OWN = "plan:own-site"


@dataclass
class _OwnVisit:
    """A visit that began from the user's site. Trying changes on a colleague's link must not overwrite that site."""

    params: dict[str, str]
    answers: dict[str, str]


def start(view: View) -> None:
    """Fill in an address that has no settings, or that asks for it."""
    if not view.params or Settings(view.params).get(link.START):
        view.replace(starting_params(view.store, view.params))
        st.session_state[_OWN] = _OwnVisit(view.params, answers_in(view.params))


def remember(view: View) -> None:
    """Keep the answers that were changed in this run, or ask for them while there are none."""
    own, answers = _own_visit(view), answers_in(view.params)
    if BATCH.key in view.used:
        answers[BATCH.key] = view.used[BATCH.key]
    if own and answers != own.answers:
        own.answers = answers
        remember_site(view.store, answers)
    if own and FIRST_SITE.items() <= answers.items() and not remembered_site(view.store):
        kept = " They are remembered." if rights.may_write() else ""
        show.info(f"Start with your own site: enter its lamps, hours and prices in the sidebar.{kept}")


def switches(view: View) -> None:
    """Buttons between the user's site and the published example."""
    if _own_visit(view):
        st.button(f"Example: {EXAMPLE_NAME}", on_click=_open_example, args=(view,), width="stretch")
        return
    st.button("Start from my own site", on_click=view.replace, args=({},), width="stretch")
    if rights.may_write() and st.button("Remember this as my site", width="stretch"):
        kept = remember_site(view.store, view.complete)
        st.toast("New plans will start from this site." if kept else "The site could not be stored.")


def _own_visit(view: View) -> _OwnVisit | None:
    own = st.session_state.get(_OWN)
    return own if own and own.params is view.params and not view.given(SAVED) else None


def _open_example(view: View) -> None:
    st.session_state.pop(_OWN, None)
    view.replace({link.SOURCE.key: "typed"})
