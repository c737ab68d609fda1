"""The running tests by rack, on a calendar."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import groupby

import streamlit as st

from lampcore.records.overview.calendar_file import calendar_bytes
from lampcore.records.overview.morning import Morning, when_due
from lampcore.store import Entry, Query
from lampcore.ui import show
from lampcore.ui.markup import text_html
from lampcore.ui.overview.links import Links
from lampcore.ui.view import View

_FEWEST_DAYS_AHEAD, _MOST_DAYS_AHEAD = 60, 730
_MOST_MONTHS_NAMED = 8
_KEY = (
    '<i class="lc-run"></i> read <i class="lc-left"></i> still to run <i class="lc-next"></i> next reading '
    '<i class="lc-today"></i> today'
)


@dataclass(frozen=True)
class _Axis:
    first: date
    last: date

    def at(self, day: date) -> float:
        """In percent of the width. What lies outside is drawn at the edge."""
        return round(min(max(100 * ((day - self.first) / (self.last - self.first)), 0), 100), 1)


def timeline(view: View, query: Query, morning: Morning, links: Links) -> None:
    """Those whose readings come soonest, if there are many. The calendar file has them all."""
    entries, count = morning.first.get("running"), morning.counts["running"]
    if not entries:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(f'<h2 class="lc-heading">Running tests <span>{count:,}</span></h2>')
        if any(entry.summary.due_on for entry in entries):
            running = replace(query, status="running", sort="due", by_family=False)
            show.download("Readings calendar", lambda: calendar_bytes(view.store.entries(running)), "Readings.ics")
    axis, rows = _axis(entries), ""
    for _, alike in groupby(sorted(entries, key=_rack_order), _rack_order):
        for at, entry in enumerate(alike):
            rack = "" if at else text_html(entry.rack or "No rack")
            rows += (
                f'<tr class="{"lc-joined" if at else ""}"><th scope="row">{rack}</th><td>{links.record(entry)}</td>'
                f'<td class="lc-track">{_bars(entry, axis)}</td><td>{_next(entry)}</td><td>{_end(entry)}</td></tr>'
            )
    head = (
        f'<th>Rack</th><th>Test</th><th class="lc-track">{_months(axis)}</th><th>Next reading</th><th>Expected end</th>'
    )
    rest = f"&emsp;{links.status(f'All {count:,} running tests', 'running')}" if count > len(entries) else ""
    st.html(
        f'<div class="lc-scroll"><table class="lc-table lc-timeline"><tr>{head}</tr>{rows}</table></div>'
        f'<p class="lc-small lc-key"><span>{_KEY}</span>{rest}</p>'
    )


def _rack_order(entry: Entry) -> tuple[bool, str]:
    return entry.rack is None, (entry.rack or "").casefold()


def _axis(entries: list[Entry]) -> _Axis:
    today = date.today()
    days = [(day - today).days for entry in entries for day in (entry.expected_end, entry.summary.due_on) if day]
    ahead = min(max([_FEWEST_DAYS_AHEAD, *days]) + 7, _MOST_DAYS_AHEAD)
    return _Axis(today - timedelta(days=ahead // 2), today + timedelta(days=ahead))


def _months(axis: _Axis) -> str:
    numbers = range(12 * axis.first.year + axis.first.month, 12 * axis.last.year + axis.last.month)
    step = next(step for step in (1, 2, 3, 6) if len(numbers) <= step * _MOST_MONTHS_NAMED)
    months = [date(number // 12, number % 12 + 1, 1) for number in numbers if number % step == 0]
    return "".join(
        f'<span style="left:{axis.at(month)}%">{month.year if month.month == 1 else f"{month:%b}"}</span>'
        for month in months
        if axis.at(month) < 94
    )


def _bars(entry: Entry, axis: _Axis) -> str:
    read_on, due_on = entry.read_on, entry.summary.due_on
    marks = f'<i class="lc-today" style="left:{axis.at(date.today())}%"></i>'
    if read_on is None:
        return marks
    for kind, start, end in (("run", entry.began_on, read_on), ("left", read_on, entry.expected_end or due_on)):
        if start and end:
            marks += f'<i class="lc-{kind}" style="left:{axis.at(start)}%;right:{100 - axis.at(end):.1f}%"></i>'
    if due_on:
        late = " lc-late" if due_on <= date.today() else ""
        marks += f'<i class="lc-next{late}" style="left:{axis.at(due_on)}%"></i>'
    return marks


def _next(entry: Entry) -> str:
    due_on = entry.summary.due_on
    if due_on is None:
        return _faint("Daily round" if entry.revision.kind == "switching" else "Not dated")
    return f"<b>{when_due(due_on).capitalize()}</b>" if due_on <= date.today() else str(due_on)


def _end(entry: Entry) -> str:
    if entry.expected_end:
        return str(entry.expected_end)
    return _faint("Not known" if entry.summary.glance.claim else "No claim")


def _faint(words: str) -> str:
    return f'<span class="lc-faint">{words}</span>'
