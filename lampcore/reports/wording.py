"""A report speaks to the lab's customer, who cannot act on advice that is meant for the person at the dashboard."""

import re
from dataclasses import replace

from lampcore.core.report import Report

_SENTENCE_END = re.compile(r"(?<=[.?])\s+(?=[A-Z])")
_ORDERS = "add|change|check|choose|correct|enter|exclude|give|import|mark|name|open|record|remove|say|set|state|upload"
_ADVICE = re.compile(
    rf"^(?:(?:If|Otherwise|Or|To|Then)\b.*?,? )?(?i:{_ORDERS}) "
    r"(?:the|an?|it|its|them|their|that|this|these|so|one|each|any)\b"
    r"|\s--[a-z]|\b[A-Z][a-z]+ (?:tab|page)\b(?! \d)|\bthe sidebar\b"
)


def without_advice(words: str) -> str:
    """The first sentence, which states the finding, and each later one that is no instruction."""
    first, *later = _SENTENCE_END.split(words)
    return " ".join([first, *(sentence for sentence in later if not _ADVICE.search(sentence))])


def for_customer(report: Report) -> Report:
    """The report with no advice among its warnings, each of which it gives once."""
    return replace(report, warnings=tuple(dict.fromkeys(map(without_advice, report.warnings))))
