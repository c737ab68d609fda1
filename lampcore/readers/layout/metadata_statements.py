"""What lines of text state about a test beyond its names and conditions: claim, regime, method and job.

Statements are gathered word for word, so that those in conflict can be told apart once a batch is whole.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from lampcore.readers.language.claims import Stated, claims_in_title, hints_in, is_claim_label, labelled_claims, tokens
from lampcore.readers.language.detail_values import cycle_in, detail_table, line_detail, method_in, says_lm80
from lampcore.readers.language.words import cell_word, meanings, table

#: Keyed by role. Temperatures are in °C and currents in mA. A key that starts with SAID holds a tuple of statements.
Facts = dict[str, Any]
SAID = "said "
#: The colour coordinates u'v', and lamps that are free of UV or withstand it.
_NOT_UV = (
    r"(?i)[δ∆] ?uv|\b(delta|cie|no|non|without|ohne|sans|sin|bez|без)\W+(uv|уф)"
    r"|uv\W*(free|frei|proof|resist|stab|protect|block|stop|filter|shift)"
)


@dataclass(frozen=True)
class Said:
    """The text that a file gives for a detail. `label` is empty in a title."""

    detail: str
    text: str
    label: str = ""
    in_column: bool = False


def joined_facts(parts: Iterable[Facts]) -> Facts:
    """The details of several parts of one batch. All statements are kept; of other details, the first counts."""
    facts: Facts = {}
    for part in parts:
        for key, value in part.items():
            if key.startswith(SAID):
                facts[key] = tuple(dict.fromkeys((*facts.get(key, ()), *value)))
            else:
                facts.setdefault(key, value)
    return facts


def kept_apart(facts: Facts, place: str, alone: bool = False) -> Facts:
    """The same details, whose statements stand beside those from other places and are not replaced by them.

    With `alone`, the details that are not statements are left out.
    """
    said = {f"{key} in {place}": value for key, value in facts.items() if key.startswith(SAID)}
    if alone:
        return said
    return {key: value for key, value in facts.items() if not key.startswith(SAID)} | said


def statements(facts: Facts) -> list[Said | Stated]:
    """All statements among some details."""
    return list(dict.fromkeys(entry for key, value in facts.items() if key.startswith(SAID) for entry in value))


def claim_facts(claims: Sequence[Stated], label: str = "") -> Facts:
    """Claims as details. A life holds until another is given under a like label, and so does a level or a share."""
    level = "".join(token.text for token in tokens(label) if token.kind == "level")
    return joined_facts({f"{SAID}{_part(claim)}{level}": (claim,)} for claim in claims)


def _part(claim: Stated) -> str:
    if claim.hint:
        return "hint"
    if claim.has_life:
        return "life"
    return "level" if claim.level else "share"


def labelled_facts(label: str, value: str, in_column: bool = False) -> Facts:
    """The statement that `value` makes under a label; empty if the label is not one of a statement."""
    detail = line_detail(label)
    if cell_word(value) == "missing" and (detail, value.casefold()) != ("regime", "none"):
        return {}
    if detail == "vague":
        return joined_facts([title_facts(value), _said(_vague_details(value), value, label)])
    if detail == "regime" and meanings(value, detail_table("POSITIONS")) and "regime" not in _vague_details(value):
        detail = "position"
    if detail:
        return {SAID + detail: (Said(detail, value, label, in_column),)}
    if is_claim_label(label):
        return claim_facts(labelled_claims(label, value), label)
    return {}


def row_statements(label: str, values: Sequence[str], batches: Sequence[object]) -> list[Facts]:
    """What a row with a value above each column states for that column's batch.

    It is empty where the row is rather one statement spread over cells, as in `Rated life | 24000 | h | L80`.
    """
    found = [labelled_facts(label, value) for value in values]
    if len(set(batches)) < 2 or len({frozenset(facts) for facts in found}) > 1:
        return [{} for _ in values]
    by_batch: dict[object, Facts] = {}
    for batch, facts in zip(batches, found, strict=True):
        by_batch[batch] = joined_facts([by_batch.get(batch, {}), facts])
    return [by_batch[batch] for batch in batches]


def title_facts(text: str, is_name: bool = False) -> Facts:
    """The statements in free text. In a name, such as that of batch B10, a level or a share alone is none."""
    details = []
    if says_lm80(text):
        details.append("lm80")
    if "uv" in meanings(text, table("LAMP_TYPES")) and not re.search(_NOT_UV, text):
        details.append("uv")
    worded = set(meanings(text, detail_table("REGIME_WORDS"))) - {"other"}
    if cycle_in(text, labelled=False) or (worded and meanings(text, detail_table("BURNING_WORDS"))):
        details.append("regime")
    if {"result", "hours"} <= {token.kind for token in tokens(text)}:
        details.append("result")
    claims = claims_in_title(text)
    if not claims and not is_name:
        claims = hints_in(text)
    return _said(details, text, "") | claim_facts(claims)


def _vague_details(value: str) -> list[str]:
    details = []
    if cycle_in(value, labelled=True) or set(meanings(value, detail_table("REGIME_WORDS"))) - {"other"}:
        details.append("regime")
    if method_in(value) and len(value) > 2:
        details.append("method")
    if any(pattern.fullmatch(value.casefold()) for _, pattern in detail_table("PROGRESS_WORDS")):
        details.append("finished")
    return details


def _said(details: Iterable[str], text: str, label: str) -> Facts:
    return {SAID + detail: (Said(detail, text, label),) for detail in details}
