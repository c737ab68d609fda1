"""The records as a table: a line or two for each, and a product's conditions under its name."""

import base64
from collections.abc import Sequence
from datetime import date
from itertools import groupby

import streamlit as st

from lampcore.core.theme import BLUE, GREY
from lampcore.records.earlier_releases import moved_verdicts
from lampcore.records.overview import settings
from lampcore.records.overview.morning import TASKS, file_words, when_due
from lampcore.store import Entry, Query
from lampcore.ui import markup
from lampcore.ui.markup import text_html
from lampcore.ui.overview.links import Links
from lampcore.ui.pager import ROWS_PER_PAGE, Pager
from lampcore.ui.view import View

_HEADINGS = ("Record", "Verdict", "Result", "Curve", "Progress", "Customer, rack", "Dates")
_CURVE_WIDTH, _CURVE_HEIGHT = 72, 26
#: A curve's box spans at least this much, so that lamps which hardly fade look it.
_LEAST_SPAN = 0.15
_STAGES = {"can-stop": "Can stop", "stalled": "Needs a decision", "finished": "Finished"}


def record_table(view: View, query: Query, total: int, links: Links) -> None:
    """One page of the records."""
    pager = Pager(view, settings.PAGE, total)
    entries = view.store.entries(query, ROWS_PER_PAGE, pager.offset)
    moved = moved_verdicts(view.store, entries)
    rows = ""
    for _, alike in groupby(entries, lambda entry: entry.family or entry.revision.id):
        family = list(alike)
        if len(family) > 1:
            rows += _product_row(family, links)
        for entry in family:
            notes = (file_words(entry), moved.get(entry.revision, ""), _task_words(entry, query))
            rows += _row(entry, links, len(family) > 1, " ".join(dict.fromkeys(filter(None, notes))))
    head = "".join(f"<th>{heading}</th>" for heading in _HEADINGS)
    st.html(f'<div class="lc-scroll"><table class="lc-table lc-records"><tr>{head}</tr>{rows}</table></div>')
    pager.buttons()


def _task_words(entry: Entry, query: Query) -> str:
    """In the list of one task, what its card would say, unless a column does."""
    return TASKS[query.status].words(entry) if query.status in ("can-stop", "stalled", "changed") else ""


def _product_row(family: Sequence[Entry], links: Links) -> str:
    about = '<span class="lc-faint">· test conditions; open the product for its life in service</span>'
    return f'<tr class="lc-product"><td colspan="{len(_HEADINGS)}">{links.product(family[0])} {about}</td></tr>'


def _row(entry: Entry, links: Links, in_family: bool, note: str) -> str:
    summary, glance = entry.summary, entry.summary.glance
    if in_family:
        condition = entry.revision.name.removeprefix(entry.product or "").strip(" ,;:-·/") or entry.revision.name
        about = summary.about.removeprefix(entry.product or "").strip(" ,")
        name = links.record(entry, words=condition) + _under(about)
    else:
        name = links.record(entry) + _under(" · ".join(filter(None, (summary.type, summary.about))))
    cells = (
        name,
        _verdict(entry),
        text_html(summary.result) + _under(glance.claim and f"Claim: {glance.claim}"),
        _curve(entry),
        _progress(entry),
        text_html(entry.customer or "") + _under(entry.rack or ""),
        _dates(entry),
    )
    row = f'<tr class="{"lc-condition" if in_family else ""}"><td>{"</td><td>".join(cells)}</td></tr>'
    if note:
        row += f'<tr class="lc-joined"><td></td><td colspan="{len(_HEADINGS) - 1}">{_under(note)}</td></tr>'
    return row


def _verdict(entry: Entry) -> str:
    """The rule is named, unless a test's first rule, which is the claim itself, has that verdict too."""
    badge, badges = entry.summary.deciding, entry.summary.badges
    if badge is None:
        return ""
    if entry.file_says:
        return markup.badge_html("inconclusive", "In doubt") + _under(f"Stored as: {badge.label}")
    rule = "" if badge.no_claim or (badge.verdict == badges[0].verdict and entry.summary.stage) else badge.title
    return markup.verdict_html(badge) + _under(rule)


def _progress(entry: Entry) -> str:
    glance, stage = entry.summary.glance, entry.summary.stage
    if entry.file_says:
        return text_html(glance.progress)
    if stage in _STAGES:
        return text_html(glance.progress) + _under(_STAGES[stage])
    if glance.share is None:
        return text_html(glance.progress) + _under("Running" if stage else "")
    return f'{text_html(glance.progress)}<div class="lc-bar"><i style="width:{100 * glance.share:.0f}%"></i></div>'


def _dates(entry: Entry) -> str:
    summary, glance, revision = entry.summary, entry.summary.glance, entry.revision
    if summary.stage == "running" and summary.due_on and not revision.archived:
        late = summary.due_on <= date.today()
        reading = f"<b>{when_due(summary.due_on).capitalize()}</b>" if late else f"Next {summary.due_on}"
        return reading + _under(f"Ends {entry.expected_end}" if entry.expected_end else f"Read {glance.read_on}")
    latest = f"Saved {revision.saved_at:%Y-%m-%d}"
    if glance.ended_on:
        latest = f"Ended {glance.ended_on}"
    elif glance.read_on and summary.stage != "finished":
        latest = f"Read {glance.read_on}"
    if entry.expected_end and not revision.archived:
        return latest + _under(f"Ends {entry.expected_end}")
    return latest + _under(f"Began {glance.started_on}" if glance.started_on else "")


def _curve(entry: Entry) -> str:
    """An image, since `st.html` drops SVG. The grey line is the initial value."""
    points = entry.summary.glance.curve
    if not points:
        return ""
    values = [value for _, value in points]
    top = max(1.0, *values)
    span = max(top - min(values), _LEAST_SPAN)

    def height(value: float) -> str:
        return f"{2 + (_CURVE_HEIGHT - 4) * (top - value) / span:.1f}"

    line = " ".join(f"{1 + (_CURVE_WIDTH - 2) * time:.1f},{height(value)}" for time, value in points)
    drawing = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_CURVE_WIDTH}" height="{_CURVE_HEIGHT}" fill="none">'
        f'<path d="M0 {height(1)}H{_CURVE_WIDTH}" stroke="{GREY}" stroke-opacity=".4"/>'
        f'<polyline points="{line}" stroke="{BLUE}" stroke-width="1.7" stroke-linejoin="round"/></svg>'
    )
    what = (
        "of the lamps still work" if entry.revision.kind == "switching" else "of the initial flux at the last reading"
    )
    words = f"{100 * values[-1]:.1f} % {what}"
    source = f"data:image/svg+xml;base64,{base64.b64encode(drawing.encode()).decode()}"
    return f'<img src="{source}" alt="{words}" title="{words}">'


def _under(words: str) -> str:
    return f'<p class="lc-small">{text_html(words)}</p>' if words else ""
