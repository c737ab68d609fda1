"""Draw results. Every function here takes plain text, and so is safe for names that users typed."""

import re
from collections.abc import Callable, Sequence

import streamlit as st
from plotly.graph_objects import Figure

from lampcore.core.checks import Check
from lampcore.core.table import Table, csv_bytes, xlsx_bytes
from lampcore.core.table import plain as plain_cell
from lampcore.core.table import shown as shown_cell
from lampcore.store.model import badge_of, badges_of
from lampcore.ui import markup
from lampcore.ui.markup import text_html
from lampcore.ui.navigation import page_named

#: A longer table is drawn as a scrolling grid.
_MOST_PLAIN_ROWS = 30
_MOST_OPEN_WARNINGS = 2
_CHART_CONFIG = {"displaylogo": False, "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"]}


def answer(sentence: str, check: Check | None = None, detail: str = "") -> None:
    """The page's result in large type, with its badge and a line of small print."""
    badge = markup.verdict_html(badge_of(check)) if check else ""
    small = f'<p class="lc-small">{text_html(detail)}</p>' if detail else ""
    st.html(f'<p class="lc-answer">{text_html(sentence)} {badge}</p>{small}')


def text(sentence: str, bold: bool = False) -> None:
    """A paragraph."""
    st.html(f'<p class="lc-text">{f"<b>{text_html(sentence)}</b>" if bold else text_html(sentence)}</p>')


def small(sentence: str) -> None:
    """Small print."""
    st.html(f'<p class="lc-small">{text_html(sentence)}</p>')


def info(sentence: str) -> None:
    """Something to know."""
    st.info(markup.plain(sentence), icon=":material/info:")


def error(sentence: str) -> None:
    """A refusal."""
    st.error(markup.plain(sentence), icon=":material/error:")


def warnings(sentences: Sequence[str]) -> None:
    """The first few in full, the rest folded away."""
    folded = sentences[_MOST_OPEN_WARNINGS:] if len(sentences) > _MOST_OPEN_WARNINGS + 1 else ()
    shown = sentences[: len(sentences) - len(folded)]
    if shown:
        st.warning("  \n".join(map(markup.plain, shown)), icon=":material/warning:")
    if folded:
        with st.expander(f"{len(folded)} more warnings", icon=":material/warning:"):
            st.html("".join(f'<p class="lc-text">{text_html(sentence)}</p>' for sentence in folded))


def badges(checks: Sequence[Check]) -> None:
    """One line with the verdict of each rule that applies."""
    st.html(markup.badges_html(badges_of(checks)))


def cards(checks: Sequence[Check]) -> None:
    """Each rule's badge with its values, reason and source."""
    st.html(f'<div class="lc-cards">{"".join(map(markup.card_html, checks))}</div>')


def chart(figure: Figure, name: str, data: Table | Callable[[], Table] | None = None) -> None:
    """A chart, with a download of the data behind it. `name` describes it, and is unique on the page."""
    st.plotly_chart(figure, config=_CHART_CONFIG, key=f"chart:{name}", alt=name)
    if data is not None:
        downloads(data, name)


def table(content: Table, title: bool = True, download: bool = True) -> None:
    """A table under its title, which is unique on the page, with its downloads."""
    if title:
        text(content.title, bold=True)
    if len(content.rows) <= _MOST_PLAIN_ROWS:
        st.html(markup.table_html(content))
    else:
        _grid(content)
    if content.note:
        small(content.note)
    if download:
        downloads(content, f"{content.title} table")


def downloads(data: Table | Callable[[], Table], name: str) -> None:
    """Buttons for a table as CSV and XLSX. The files are made only when asked for."""
    make = data if callable(data) else lambda: data
    with st.container(horizontal=True):
        download("CSV", lambda: csv_bytes(make()), f"{name}.csv")
        download("Excel", lambda: xlsx_bytes([make()]), f"{name}.xlsx")


def download(label: str, make: Callable[[], bytes], filename: str, key: str = "") -> None:
    """A quiet download button. `make` runs on the click, outside the page's script."""
    st.download_button(
        markup.plain(label),
        make,
        re.sub(r"[^\w.()+ -]+", "_", filename).lstrip(". ")[-150:],
        key=f"download:{key or filename}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def link(label: str, page: str, params: dict[str, str] | None = None, icon: str = "arrow_forward") -> None:
    """A link to a page of the dashboard."""
    st.page_link(
        page_named(page), label=markup.plain(label), query_params=params, icon=f":material/{icon}:" if icon else None
    )


def _grid(content: Table) -> None:
    """Columns of numbers stay numbers, so that they sort as such."""
    import pandas as pd

    frame, config = {}, {}
    for index, column in enumerate(content.columns):
        cells = [plain_cell(row[index]) for row in content.rows]
        numeric = not any(isinstance(cell, str) for cell in cells)
        if numeric and (printf := re.fullmatch(r"[+]?,?\.\d+[feg]", column.format or "")):
            frame[str(index)] = pd.Series(cells, dtype=float)
            config[str(index)] = st.column_config.NumberColumn(column.heading, format=f"%{printf[0]}")
        else:
            frame[str(index)] = pd.Series([shown_cell(cell, column) for cell in cells], dtype=object)
            config[str(index)] = st.column_config.TextColumn(column.heading)
    st.dataframe(pd.DataFrame(frame), hide_index=True, column_config=config, placeholder="", alt=content.title)
