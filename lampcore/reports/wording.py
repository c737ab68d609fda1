"""What a report tells the lab's customer of its rules, and the advice for the dashboard's user that it leaves out."""

import re
from dataclasses import replace

from lampcore.core.checks import Check
from lampcore.core.decision_rules import DECISION_MEANINGS, DECISION_WORDS
from lampcore.core.report import Report
from lampcore.core.rule_sets import SETS
from lampcore.core.table import Table

_SENTENCE_END = re.compile(r"(?<=[.?])\s+(?=[A-Z])")
#: The verbs of advice on the file or the dashboard. Advice on the product or its test has others, and is kept.
_ORDERS = (
    "add|ask|change|check|choose|compare|correct|delete|enter|exclude|fill|fit|give|halve|head|import|label|"
    "leave|make|mark|name|open|paste|record|remove|rename|save|say|set|split|state|try|upload|use|write"
)
#: What follows tells an order from a name such as "Set A".
OBJECT = r'(?:(?:the|an?|any|each|every|it|its|one|so|that|their|them|these|this|whether|your)\b|")'
_ADVICE = re.compile(
    rf"^(?:(?:If|To|Unless) .*?, |(?:Or|Otherwise|Then),? )?(?i:{_ORDERS}) {OBJECT}"
    r"|\s--[a-z]|\w [A-Z][a-z]+(?: [a-z]+)? (?:tab|page)\b(?! \d)|\bthe sidebar\b"
)
_ADDED_ADVICE = re.compile(rf"[;:] (?:{_ORDERS}) {OBJECT}[^.]*\.$")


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
