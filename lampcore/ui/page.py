"""The frame of every page: its title, its address, and messages in place of tracebacks."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from html import escape
from typing import Any, NoReturn

import streamlit as st

from lampcore.core import formatting
from lampcore.core.errors import LampcoreError
from lampcore.core.settings import Field, LinkError, Settings
from lampcore.records.examples import prepare
from lampcore.store import Store, open_store
from lampcore.ui import rights, show
from lampcore.ui.navigation import TITLES
from lampcore.ui.sharing import copy_button_html
from lampcore.ui.shell import require_dashboard
from lampcore.ui.view import REFUSED, View

_once_per_database = st.cache_resource(
    show_spinner="Preparing the database…", hash_funcs={Store: lambda s: str(s.path)}
)
_prepare = _once_per_database(prepare)


class NothingToShow(Exception):
    """Ends a page that has nothing to work on yet, with a sentence and a link to the Import page."""


@dataclass
class _Visit:
    """A stay on one page: its settings, and the addresses that the browser may hold, oldest first.

    A click can leave the browser before the address that the last run wrote has reached it. So an earlier address is
    no new link until the browser has been seen with a later one.
    """

    page: str
    params: dict[str, str]
    addresses: list[dict[str, str]]


@contextmanager
def page(name: str, fields: Sequence[Field[Any]] = (), twin: str = "") -> Iterator[View]:
    """Every page is the body of `with page(...) as view`. `fields` are all the settings that its links may hold.

    Reached through the menu from its `twin`, it keeps the settings that they share, so that both give one verdict.
    """
    require_dashboard()
    with st.container(horizontal=True, wrap=False, vertical_alignment="center", key="header"):
        heading = st.empty()
        actions = st.container(horizontal=True, wrap=False, width="content", vertical_alignment="center")
        st.html(copy_button_html(), width="content")
    visit = _visit(name, twin, {setting.key for setting in fields})
    view = View(visit.params, page=name, store=rights.for_pages(open_store()), actions=actions, heading=heading)
    subject(view, "")
    _check_link(view, fields)
    _prepare(open_store())
    try:
        yield view
    except NothingToShow as nothing:
        show.info(str(nothing))
        if rights.may_write():
            show.link("Import a file", "import", icon="upload")
    except LinkError as refusal:
        _refuse_link(view, refusal)
    except LampcoreError as refusal:
        show.error(str(refusal))
    _write_address(visit, view.complete)


def subject(view: View, words: str) -> None:
    """Say beside the title what the page is about."""
    about = f"<span> · {escape(words)}</span>" if words else ""
    view.heading.html(f'<h1 class="lc-title">{TITLES[view.page]}{about}</h1>')


@contextmanager
def messages() -> Iterator[None]:
    """Show a refusal here, and let the rest of the page go on."""
    try:
        yield
    except LampcoreError as refusal:
        show.error(str(refusal))


def _visit(name: str, twin: str, known: set[str]) -> _Visit:
    address = st.query_params.to_dict()
    visit: _Visit | None = st.session_state.get("visit")
    if visit is None or visit.page != name or address not in visit.addresses:
        shared = {k: v for k, v in visit.params.items() if k in known} if visit and visit.page == twin else {}
        visit = st.session_state["visit"] = _Visit(name, dict(address or shared), [address])
    del visit.addresses[: visit.addresses.index(address)]
    return visit


def _check_link(view: View, fields: Sequence[Field[Any]]) -> None:
    """End the page at a bad value, even one of a closed tab: a default in its place would be a different answer."""
    try:
        for setting in fields:
            Settings(view.params).get(setting)
    except LinkError as refusal:
        _refuse_link(view, refusal)
    known = {setting.key for setting in fields}
    unknown = [f"“{key[:40]}”" for key in view.params if key not in known]
    if unknown:
        show.warnings([f"The link sets {formatting.listing(unknown)}, which this page does not know and has ignored."])
    refused = st.session_state.pop(REFUSED, None)
    if refused:
        show.error(refused)


def _refuse_link(view: View, refusal: LinkError) -> NoReturn:
    show.error(str(refusal))
    st.button("Start again with the usual settings", on_click=view.replace, args=({},))
    st.stop()


def _write_address(visit: _Visit, params: dict[str, str]) -> None:
    if params != visit.addresses[-1]:
        visit.addresses.append(params)
    if params != st.query_params.to_dict():
        st.query_params.from_dict(params)
