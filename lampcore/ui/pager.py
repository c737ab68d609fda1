"""A long list, a page at a time."""

from dataclasses import dataclass

import streamlit as st

from lampcore.core.settings import Number
from lampcore.ui import show
from lampcore.ui.view import View

ROWS_PER_PAGE = 20


@dataclass(frozen=True)
class Pager:
    """`setting` holds the page's number in the link, and `total` counts the rows of all pages."""

    view: View
    setting: Number
    total: int

    @property
    def pages(self) -> int:
        """How many there are."""
        return -(-self.total // ROWS_PER_PAGE)

    @property
    def number(self) -> int:
        """The page that is shown. A link beyond the end gives the last."""
        return min(self.view.get(self.setting), self.pages)

    @property
    def offset(self) -> int:
        """The rows before it."""
        return (self.number - 1) * ROWS_PER_PAGE

    def buttons(self) -> None:
        """Previous and Next, unless there is only one page."""
        number, pages = self.number, self.pages
        if pages > 1:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.button("Previous", disabled=number == 1, on_click=self.view.set, args=(self.setting, number - 1))
                st.button("Next", disabled=number == pages, on_click=self.view.set, args=(self.setting, number + 1))
                show.small(f"Page {number:,} of {pages:,}")
