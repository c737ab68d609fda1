"""The details in the lines above and below a table, or on a cover sheet."""

import re
from collections.abc import Sequence
from itertools import pairwise

from lampcore.readers.language.claims import Stated, claims_in_title, is_claim_label, labelled_claims, tokens
from lampcore.readers.language.detail_values import line_detail
from lampcore.readers.layout.headings import heading_of
from lampcore.readers.layout.metadata import label_role, line_facts
from lampcore.readers.layout.metadata_statements import (
    SAID,
    Facts,
    Said,
    claim_facts,
    joined_facts,
    labelled_facts,
    statements,
    title_facts,
)

_MOST_CELLS = 60
_SPLIT = re.compile(r"\s*[;|]\s*|,\s+(?=[^,:=\d]+[:=])")


def facts_of_lines(lines: Sequence[Sequence[str]]) -> Facts:
    """The details in some rows of cells. Of two names or conditions the later counts; all statements are kept."""
    plain: Facts = {}
    said = []
    for cells in _with_labels_above(lines):
        found = line_facts(cells)
        plain |= {key: value for key, value in found.items() if not key.startswith(SAID)}
        said += [_statements(cells), _level_and_life(cells)]
    return plain | joined_facts(said)


def has_details(cells: Sequence[str]) -> bool:
    """Whether a row among a table's rows gives details, and so is none of them."""
    filled = [cell for cell in cells if cell]
    if line_facts(filled) or any(" " in cell and claims_in_title(cell) for cell in filled[:_MOST_CELLS]):
        return True
    if not filled or len(filled) > 4 or not (_is_label(filled[0]) or len(filled[0].split()) > 1):
        return False
    return bool(_statements(filled))


def states_level(cells: Sequence[str]) -> bool:
    """Whether some cells give a claim's level and no more, as `End of life | L80` does, and so tell of no lamp."""
    found = statements(_statements([cell for cell in cells if cell]))
    return bool(found) and all(isinstance(e, Stated) and e.sure and e.level and not e.unknown for e in found)


def _with_labels_above(lines: Sequence[Sequence[str]]) -> list[list[str]]:
    """The filled cells of each line. A row of labels with their values in the next row becomes a line for each."""
    result = []
    taken = False
    for cells, below in pairwise([*lines, []]):
        filled = [cell for cell in cells if cell]
        if taken:
            taken = False
        elif _labels_next_row(cells, below):
            result += [[label, value] for label, value in zip(cells, below, strict=True) if label and value]
            taken = True
        else:
            result.append(filled)
    return result


def _labels_next_row(cells: Sequence[str], below: Sequence[str]) -> bool:
    labels, values = [cell for cell in cells if cell], [cell for cell in below if cell]
    if len(cells) != len(below) or not labels or not values:
        return False
    if any(value and not label for label, value in zip(cells, below, strict=True)):
        return False
    if any(_is_label(value) or ":" in value for value in values) or any(re.search(r"[:=].", cell) for cell in labels):
        return False
    if len(labels) == 1:
        return is_claim_label(labels[0]) and all(t.kind != "word" for t in tokens(values[0]))
    return _is_label(labels[0]) and sum(map(_is_label, labels)) * 2 > len(labels)


def _is_label(text: str) -> bool:
    label = text.rstrip(":= ")
    if [token.kind for token in tokens(label) if token.kind != "sign"] == ["criterion"] or label == "By":
        return True
    return bool(line_detail(label) or is_claim_label(label) or label_role(text))


def _statements(cells: Sequence[str]) -> Facts:
    found = []
    for label, values in _entries(cells[:_MOST_CELLS]):
        if not label:
            found.append(title_facts(values[0]))
        elif line_detail(label):
            found.append(labelled_facts(label, ", ".join(values)))
            if line_detail(label) == "method":
                found.append(title_facts(", ".join(values)))
        elif is_claim_label(label):
            # An unquoted "25,000 h" has been split in two.
            value = re.sub(r"(?<=\d)\n(?=\d{3}(?!\d))", ",", "\n".join(values)).replace("\n", "; ")
            found.append(labelled_facts(label, re.sub(r"(?<=\d); (?=[^\W\d_]{1,7}\b(?!\d)|%)", " ", value)))
        elif label_role(label + ":") in ("product", "batch", "lamp_type"):
            found.append(title_facts(" ".join(values), is_name=True))
        elif label_role(label + ":") == "ambient":
            found.append({SAID + "ambient": (Said("ambient", " ".join(values), label),)})
        elif label_role(label + ":") != "maker":
            found.append(title_facts(f"{label}: {' '.join(values)}"))
    return joined_facts(found)


def _entries(cells: Sequence[str]) -> list[tuple[str, list[str]]]:
    """Each label of a row with all that follows it up to the next. Text with no label has an empty one."""
    entries: list[tuple[str, list[str]]] = []
    for cell in cells:
        awaited = bool(entries and entries[-1][0] and not entries[-1][1])
        is_free_text = awaited and line_detail(entries[-1][0]) and not cell.endswith(":")
        for part in [cell] if is_free_text else filter(None, _SPLIT.split(cell.lstrip("#* "))):
            label, value = (*re.split(r"\s*[:=](?!\d\d\b(?![ ,.]\d))\s*|\s*[:=]\s*(?=\S*$)", part, maxsplit=1), "")[:2]
            is_open = bool(entries and entries[-1][0])
            if is_open and (is_free_text or _goes_on(entries[-1], part, label, awaited)):
                entries[-1][1].append(part)
            elif label != part or (_is_label(part) and len(cells) > 1):
                entries.append((label, [value] if value else []))
            else:
                entries.append(("", [part]))
            awaited = False
    return [(label, values) if values else ("", [label]) for label, values in entries]


def _goes_on(entry: tuple[str, list[str]], part: str, label: str, awaited: bool) -> bool:
    """Whether a part of a row belongs to the label before it."""
    if is_claim_label(entry[0]):
        # `L80B10` is a label by itself, but a value after `Rated life`.
        symbols = [token.kind in ("level", "b") for token in tokens(label)]
        if not awaited and not re.search(r"\d", part) and heading_of(part).role in ("other", "flux"):
            return False
        if all(symbols):
            return True
    return label == part and (awaited or not _is_label(part))


def _level_and_life(cells: Sequence[str]) -> Facts:
    """A line such as `L80, 24000 h` or `L80 (h), 24000`. Among a table's rows that would be a lamp."""
    if len(cells) not in (2, 3) or [token.kind for token in tokens(cells[0])][:1] != ["level"]:
        return {}
    if is_claim_label(cells[0]) or claims_in_title(cells[0]):
        return {}
    claims = labelled_claims(cells[0].rstrip(": ="), " ".join(cells[1:]))
    timed = any(re.search(r"[^\W\d_]", text) for text in (cells[0][1:], *cells[1:]))
    return claim_facts([claim for claim in claims if timed and claim.has_life and not claim.unknown])
