"""Links from the Overview, as HTML: a page holds too many for each to be a control of its own."""

from collections.abc import Mapping
from dataclasses import dataclass
from html import escape

import streamlit as st

from lampcore.core.pins import BATCH, TAB
from lampcore.core.settings import address
from lampcore.records.current_links import current_params
from lampcore.records.kinds import KINDS
from lampcore.records.overview import settings
from lampcore.store import Entry, Store
from lampcore.ui.markup import text_html


@dataclass(frozen=True)
class Links:
    """`own` are the settings of the Overview itself."""

    store: Store
    own: Mapping[str, str]

    def record(self, entry: Entry, tab: str = "", words: str = "") -> str:
        """To a record's page, under its name unless there are other `words`. An example is marked as one."""
        revision = entry.revision
        params = current_params(self.store, revision, entry.params)
        if tab:
            params[TAB.key] = tab
        link = _anchor(words or revision.name, KINDS[revision.kind].page, params)
        return link if words else link + _example_mark(entry)

    def product(self, entry: Entry) -> str:
        """To the product of which a batch is one test condition."""
        name = entry.product or entry.revision.source_name or entry.revision.name
        return _anchor(name, "product", {BATCH.key: entry.revision.id}) + _example_mark(entry)

    def status(self, words: str, status: str) -> str:
        """To the list of the records that have a status."""
        kept = {key: value for key, value in self.own.items() if key != settings.PAGE.key}
        return _anchor(words, "overview", kept | {settings.STATUS.key: status})


def _example_mark(entry: Entry) -> str:
    return ' <span class="lc-tag">Example</span>' if entry.revision.example else ""


def _anchor(words: str, page: str, params: Mapping[str, str]) -> str:
    """shell.js follows such a link without loading the dashboard again."""
    base = st.get_option("server.baseUrlPath").strip("/")
    target = f"/{base}/{address(page, params)}" if base else address(page, params)
    return f'<a class="lc-link" href="{escape(target)}">{text_html(words)}</a>'
