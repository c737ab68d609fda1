"""Details of a test, from "name: value" lines, titles and labels such as `85 °C, 350 mA`."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from lampcore.readers.language.claims import hints_in, names_makers_claim
from lampcore.readers.language.detail_values import line_detail
from lampcore.readers.language.numbers import amount_value
from lampcore.readers.language.words import cell_word, meanings, table, without
from lampcore.readers.layout.headings import amount_spans, amounts, heading_of
from lampcore.readers.layout.metadata_statements import Facts as Facts
from lampcore.readers.layout.metadata_statements import claim_facts, labelled_facts
from lampcore.readers.layout.metadata_statements import joined_facts as joined_facts

NAME_ROLES = ("product", "maker", "batch")
CONDITION_ROLES = ("temperature", "ambient", "current", "voltage")
NUMBER_ROLES = (*CONDITION_ROLES, "watts", "units_tested", "failures")
STATEMENT_ROLES = ("declared_life", "detail")
FACT_ROLES = (*NAME_ROLES, *NUMBER_ROLES, *STATEMENT_ROLES, "lamp_type", "preheated")

#: A temperature in this range is in kelvin: too hot for a lamp in °C, and too cold for a colour temperature.
KELVIN_RANGE = (230.0, 520.0)
_UNITS = {
    "temperature": ("celsius", "kelvin", "fahrenheit"),
    "ambient": ("celsius", "kelvin", "fahrenheit"),
    "current": ("milliamps", "amps"),
    "watts": ("watts",),
    "voltage": ("other",),
}
_FORMATS = {"temperature": "{:g} °C", "ambient": "{:g} °C ambient", "current": "{:g} mA", "voltage": "{:g} V"}


def in_standard_unit(role: str, value: float, unit: str | None) -> float | None:
    """A detail in °C, mA, V, W or lamps; None if it cannot be one."""
    if unit is not None and unit not in _UNITS.get(role, (unit,)):
        return None
    if role in ("temperature", "ambient"):
        if unit == "fahrenheit":
            value = (value - 32) / 1.8
        elif unit == "kelvin" or (unit is None and KELVIN_RANGE[0] <= value <= KELVIN_RANGE[1]):
            value -= 273.15
        return round(value, 2) if -100 < value < 400 else None
    if role in ("units_tested", "failures"):
        fewest = 1 if role == "units_tested" else 0
        return int(value) if value == int(value) and fewest <= value < 1e9 else None
    thousands = unit == "amps" or (role == "current" and unit is None and value < 4)
    return round(value * 1000 if thousands else value, 6) if value > 0 else None


@lru_cache(maxsize=2**12)
def label_role(text: str) -> str | None:
    """The detail that a text such as `Case temperature (°C):` announces without giving its value."""
    heading = heading_of(text.rstrip(": ="))
    role = heading.role
    if role in ("declared_life", "life", "flux") and names_makers_claim(text):
        return "declared_life"
    # A row called "Start" or "Ende" may hold readings.
    if role not in FACT_ROLES and line_detail(text) not in (None, "vague", "period", "started_on", "ended_on"):
        return "detail"
    if role not in FACT_ROLES:
        return None
    if text.endswith((":", "=")):
        return role
    if role in NAME_ROLES:
        return None if without(text, table("HEADINGS"), table("FILLERS")) else role
    return None if re.search(r"(?<![\dLlBb])\d", text) else role


def fact(role: str, value: str, label: str = "") -> Facts:
    """The detail that `value` gives under `label`; empty if it gives none."""
    found: Any = None
    if cell_word(value) == "missing":
        return {}
    if role in STATEMENT_ROLES:
        return labelled_facts(label, value)
    if role in NAME_ROLES:
        found = value
    elif role == "lamp_type":
        found = next(iter(meanings(value, table("LAMP_TYPES"))), None)
    elif role == "preheated":
        found = {"yes": True, "1": True, "no": False, "0": False}.get(cell_word(value) or value)
    else:
        numbers = amounts(re.sub(r"(?i)\b[LB]\d\d(B\d\d)?\b|±.*|\+/?-.*", "", value))
        fitting = [entry for entry in numbers if entry[1] in _UNITS.get(role, ())]
        if len(fitting or numbers) == 1:
            number, unit = (fitting or numbers)[0]
            unit = unit or heading_of(label).unit
            whole = role == "current" and unit != "amps"
            found = in_standard_unit(role, amount_value(number, whole), unit)
    return {} if found is None else {role: found}


def line_facts(cells: Sequence[str]) -> Facts:
    """The details in one row: `name: value` in one cell or in two, or the conditions in a title."""
    cells = [cell for cell in cells if cell]
    facts: Facts = {}
    at = 0
    while at < len(cells):
        cell, following = cells[at], cells[at + 1 : at + 3]
        at += 1
        role = label_role(cell)
        if role and following and not following[0].endswith(":"):
            value = following[0]
            if role in NUMBER_ROLES and following[1:]:
                # The unit may have a cell of its own, and an unquoted "25,000 h" has been split in two.
                if re.match(r"\d{3}\b", following[1]):
                    value, at = f"{value},{following[1]}", at + 1
                elif amounts(f"1 {following[1]}")[0][1]:
                    value, at = f"{value} {following[1]}", at + 1
            facts |= fact(role, value, cell.rstrip(": ="))
            at += 1
        elif cell.endswith(":"):
            if following and not following[0].endswith(":"):
                at += 1
        else:
            facts |= _cell_facts(cell, alone=len(cells) == 1)
    return facts


def _cell_facts(cell: str, alone: bool) -> Facts:
    facts: Facts = {}
    for part in re.split(r"[;|]|,\s+(?=[^,:=]+[:=])", cell.lstrip("#* ")):
        label, value = (*re.split(r"\s*[:=]\s*", part.strip(), maxsplit=1), "")[:2]
        role = label_role(label + ":") if value else None
        if role == "detail" and "%" not in value:
            # It stays a title, so that "Rack: 1" and "Rack: 2" tell two tables apart.
            continue
        if role:
            facts |= fact(role, value, label)
        elif value and any(hint.sure for hint in hints_in(part)):
            facts |= claim_facts(hints_in(part))
        elif alone and heading_of(label).role not in ("other", "note", "summary"):
            facts |= split_label(part.strip(), whole=True)[0]
    return facts


def split_label(text: str, whole: bool = False) -> tuple[Facts, str]:
    """The conditions and the batch that a label names, and the rest of it: `85 °C L01` is a temperature and `L01`.

    The batch's name is one word long, unless it is the `whole` label.
    """
    facts: Facts = {}
    found = []
    for number, unit, start, end in amount_spans(text):
        role = _condition(text, number, unit, start, end)
        value = in_standard_unit(role, amount_value(number, unit == "milliamps"), unit) if role else None
        if role and value is not None:
            found.append((role, value, start, end))
    for role, value, start, end in reversed(found):
        if sum(other[0] == role for other in found) == 1:
            facts["ambient" if role == "temperature" and "ambient" in heading_of(text).meanings else role] = value
            text = text[:start] + " " + text[end:]
    if facts:
        text = re.sub(r"(?i)\b(t[acs]?|i|if|tcase|(case |ambient )?temp\w*|(drive )?current)\s*[=:]?\s", " ", text)
    text = " ".join(re.sub(r"\(\W*\)", " ", text).split()).strip(" ,;/@-–_")
    named = re.match(r"([^\W\d_]+)[\s_:#.-]*([^\W_]+)", text)
    first = heading_of(named[1]).role if named else None
    if named and first in NAME_ROLES and not label_role(text) and heading_of(named[2]).role not in ("flux", "mean"):
        facts["batch"] = text if whole else named[0]
        text = "" if whole else text[named.end() :].strip(" ,;/-–_")
    return facts, text


def _condition(text: str, number: str, unit: str | None, start: int, end: int) -> str | None:
    """Lamps are called 1A, 2C or B22A too, so a condition needs more than a letter after a number."""
    written = text[start:end]
    if unit == "milliamps" or (unit == "amps" and not written[:-1].isdigit()):
        return "current"
    if unit in _UNITS["temperature"]:
        attached = start > 0 and text[start - 1].isalpha() and text[start - 1] not in "Tt"
        if re.search("[°º℃]|deg", written) or (unit != "fahrenheit" and len(number) > 1 and not attached):
            return "temperature"
    return None


def identity(facts: Facts) -> tuple[Any, ...]:
    """What tells one batch from another."""
    names = (name_key(facts[role]) if role in facts else None for role in NAME_ROLES)
    return (facts.get("sheet"), *names, *map(facts.get, CONDITION_ROLES))


def tells_batch(facts: Facts) -> bool:
    """Whether some details include a name or a condition."""
    return any(role in facts for role in (*NAME_ROLES, *CONDITION_ROLES))


@lru_cache(maxsize=2**14)
def name_key(name: str) -> str:
    """A name without its case, spaces and punctuation, apart from what changes a number: 1.5 W is not 15 W."""
    text = unicodedata.normalize("NFKC", name).casefold()
    if text.isalnum():
        return text
    text = re.sub(r"(?<![^\s(=:])[-−](?=\d)(?<!\w -)|(?<= )[-−](?=\d+ ?°)", "±", text)
    text = re.sub(r"(?<=\d)[.,](?=\d)|(?<!\w)\.(?=\d)", "·", text)
    text = re.sub(r"(?<=\d)[^\w·+±]+(?=\d)|(?<=\d)_+(?=\d)", "¦", text)
    return re.sub(r"[^\w·¦+±<>%]|_", "", text) or name


def batch_names(batches: Sequence[Facts], stem: str) -> list[str]:
    """A name for each batch, from its own name and whatever else differs between them; else the file's name."""
    values = {role: {facts.get(role) for facts in batches} for role in (*NAME_ROLES, *CONDITION_ROLES)}
    roles = [role for role, own in values.items() if len(set(map(_value_key, own))) > 1]
    for fewer in ([role for role in roles if role not in CONDITION_ROLES], roles):
        names = [_name(facts, fewer, stem) for facts in batches]
        if len(set(names)) == len(names):
            return names
    if len({facts.get("sheet") for facts in batches}) > 1:
        plain = len(set(names)) == 1
        names = [f["sheet"] if plain else f"{f['sheet']} / {name}" for f, name in zip(batches, names, strict=True)]
    return _numbered(names)


def _value_key(value: Any) -> Any:
    return name_key(value) if isinstance(value, str) else value


def _name(facts: Facts, roles: Iterable[str], stem: str) -> str:
    """A batch that only its condition tells apart is named for its product too, unless that is the file's name."""
    given = [role for role in roles if role in facts]
    if given and given[0] in CONDITION_ROLES and facts.get("product", stem) != stem:
        given.insert(0, "product")
    parts = [_FORMATS.get(role, "{}").format(facts[role]) for role in given]
    return " / ".join(dict.fromkeys(parts)) or str(facts.get("batch") or stem)


def _numbered(names: list[str]) -> list[str]:
    seen: dict[str, int] = {}
    numbered = []
    for name in names:
        seen[name] = seen.get(name, 0) + 1
        numbered.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return numbered
