"""Text that stays text: Streamlit reads Markdown in labels and messages, and `st.html` reads HTML."""

import re
from collections.abc import Iterable
from html import escape

from lampcore.core.checks import VERDICT_SYMBOLS, Check, Verdict
from lampcore.core.formatting import capital
from lampcore.core.table import Table
from lampcore.core.theme import VERDICT_COLOURS
from lampcore.store.model import Badge, badge_of

#: Links, emoji codes and arrows are recognised after escapes are resolved, so an invisible joiner breaks them up.
_SEEN_THROUGH_ESCAPES = re.compile(
    r"(?<=:)(?=[^\s\d])|(?<=:)(?=\d+:)|(?<=www)(?=\.)|(?<=\w)(?=@)|(?<=[-<>~])(?=[->=])", re.I
)


def plain(text: str) -> str:
    """Markdown that renders as exactly this text, on one line."""
    joined = _SEEN_THROUGH_ESCAPES.sub("\u2060", " ".join(text.split()))
    return re.sub(r"[\\`*_\[\]<>#|~$&!:]|^[-+]|(?<=\d)[.)](?= |$)", r"\\\g<0>", joined)


def text_html(text: str) -> str:
    """HTML that shows this text, with no line break between a number and its unit."""
    return re.sub(r"(?<=\d) (?=(?:h|%)(?!\w))", "\u00a0", escape(text))


def badge_html(verdict: Verdict, words: str) -> str:
    """A symbol and words on the verdict's colour."""
    return f'<span class="lc-badge lc-{verdict}" {_tint(verdict)}>{VERDICT_SYMBOLS[verdict]} {text_html(words)}</span>'


def verdict_html(badge: Badge) -> str:
    """A badge without its rule's name."""
    return badge_html(badge.shade, badge.label)


def badges_html(badges: Iterable[Badge]) -> str:
    """A row of badges, each naming its rule."""
    shown = (badge_html(badge.shade, f"{badge.title}: {badge.label.lower()}") for badge in badges)
    return f'<div class="lc-badges">{"".join(shown)}</div>'


def card_html(check: Check) -> str:
    """A rule's badge with its values, reason and source."""
    badge = badge_of(check)
    return (
        f'<div class="lc-card" {_tint(badge.shade)}><div class="lc-card-head"><b>{text_html(check.title)}</b>'
        f'{verdict_html(badge)}</div><p class="lc-text">'
        f"{text_html(capital(check.comparison))}</p>"
        f'<p class="lc-small">{text_html(check.reason)} <i>Source: {text_html(check.source.rstrip("."))}.</i></p></div>'
    )


def table_html(table: Table) -> str:
    """Numbers to the right, checks as badges."""
    aligned = [' class="lc-number"' if column.format else "" for column in table.columns]
    head = "".join(f"<th{align}>{text_html(c.heading)}</th>" for c, align in zip(table.columns, aligned, strict=True))
    body = ""
    for row, words in zip(table.rows, table.shown(), strict=True):
        cells = (
            verdict_html(badge_of(c)) if isinstance(c, Check) else text_html(w) for c, w in zip(row, words, strict=True)
        )
        body += f"<tr>{''.join(f'<td{align}>{cell}</td>' for cell, align in zip(cells, aligned, strict=True))}</tr>"
    return f'<div class="lc-scroll"><table class="lc-table"><tr>{head}</tr>{body}</table></div>'


def _tint(verdict: Verdict) -> str:
    return f'style="--lc:{VERDICT_COLOURS[verdict]}"'
