"""What a report tells the lab's customer of its rules, and the advice for the dashboard's user that it leaves out."""

import re
from dataclasses import replace

from lampcore.core.checks import Check
from lampcore.core.decision_rules import DECISION_MEANINGS, DECISION_WORDS
from lampcore.core.report import Report
from lampcore.core.rule_sets import SETS
from lampcore.core.table import Table

_SENTENCE_END = re.compile(r"(?<=[.?])\s+(?=[A-Z])")
_ORDERS = "add|change|check|choose|correct|enter|exclude|give|import|mark|name|open|record|remove|say|set|state|upload"
_ADVICE = re.compile(
    rf"^(?:(?:If|Otherwise|Or|To|Then)\b.*?,? )?(?i:{_ORDERS}) "
    r"(?:the|an?|it|its|them|their|that|this|these|so|one|each|any|whether)\b"
    r"|\s--[a-z]|\b[A-Z][a-z]+ (?:tab|page)\b(?! \d)|\bthe sidebar\b"
)
_ADDED_ADVICE = re.compile(rf"[;:] (?:{_ORDERS}) (?:the|an?|it|its|them|their) [^.]*\.$")


def without_advice(words: str) -> str:
    """The first sentence, which states the finding, and each later one that is no instruction."""
    first, *later = _SENTENCE_END.split(words)
    kept = [first, *(sentence for sentence in later if not _ADVICE.search(sentence))]
    return " ".join(_ADDED_ADVICE.sub(".", sentence) for sentence in kept)


def for_customer(report: Report) -> Report:
    """The report with no advice in its answer, reasons or warnings, and no warning twice."""
    checks = [replace(check, reason=without_advice(check.reason)) for check in report.checks]
    sections = [
        replace(section, parts=[_table(part) if isinstance(part, Table) else part for part in section.parts])
        for section in report.sections
    ]
    warnings = tuple(dict.fromkeys(map(without_advice, report.warnings)))
    return replace(report, answer=without_advice(report.answer), checks=checks, warnings=warnings, sections=sections)


def _table(table: Table) -> Table:
    """A row with a verdict may quote its reason. All other words in a table stay, since they may be a user's."""
    rows = []
    for row in table.rows:
        cells = list(row)
        for reason in [cell.reason for cell in row if isinstance(cell, Check)]:
            cells = [cell.replace(reason, without_advice(reason)) if isinstance(cell, str) else cell for cell in cells]
        rows.append(cells)
    return replace(table, rows=rows)


def rules_applied(report: Report) -> list[tuple[str, str]]:
    """Each decision rule that a verdict follows with its meaning, then each published set with its edition."""
    checks = report.stated_checks
    used, rules = dict.fromkeys(check.decision_rule for check in checks), {check.rule for check in checks}
    return [
        *((f"Decision rule: {DECISION_WORDS[rule].lower()}", DECISION_MEANINGS[rule]) for rule in used),
        *((f"Specification: {one.title}", f"{one.citation}.") for one in SETS.values() if rules & set(one.rules)),
    ]
