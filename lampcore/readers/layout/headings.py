"""What one heading means: its role, its unit, and the hour or test condition that it names."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from lampcore.core.errors import InputError
from lampcore.readers.language.detail_values import column_detail
from lampcore.readers.language.numbers import amount_value as amount_value
from lampcore.readers.language.quantities import symbol_in
from lampcore.readers.language.words import cell_word, meanings, table, unit_of, words
from lampcore.readers.options import ReadOptions, column_index, column_letter
from lampcore.readers.results import Column

HOURS_PER = {"hours": 1.0, "kilohours": 1000.0, "days": 24.0, "minutes": 1 / 60, "seconds": 1 / 3600}
ABSOLUTE_UNITS = ("luminous", "radiant", "photon", "arbitrary", "watts")

_ROLE_OF_UNIT = {
    **dict.fromkeys((*HOURS_PER, "calendar"), "hours"),
    **dict.fromkeys(("luminous", "radiant", "photon", "arbitrary", "percent"), "flux"),
    **dict.fromkeys(("celsius", "fahrenheit", "kelvin"), "temperature"),
    **dict.fromkeys(("milliamps", "amps"), "current"),
    "watts": "watts",
    "other": "other",
}
#: A quantity's symbol and its unit's, as in `t/h`.
_SYMBOL_PAIRS = {("t", "h"), ("t", "c"), ("t", "k"), ("p", "w"), ("u", "v"), ("i", "a")}
_LEVEL = re.compile(r"\b[LB][1-9]0(?!\d)")
_NUMBER = r"\d{1,3}(?:[ ,.'’\u00a0\u202f]\d{3})+(?:[.,]\d+)?(?!\d)|\d+(?:[.,]\d+)?"
_AMOUNT = re.compile(rf"((?:(?<![\w.,])[-−])?(?:{_NUMBER}))[\s_]*[(\[]?([°º]?\s?[^\W\d_]+|℃|%)?")


@dataclass(frozen=True)
class Heading:
    """A column's heading. `role` is a meaning of the vocabulary, or None for an unknown word.

    `group` is the cell above it in a header of two rows, and `chosen` says that the user gave the role.
    """

    text: str
    role: str | None
    meanings: tuple[str, ...]
    unit: str | None
    column: int = 0
    group: str = ""
    chosen: bool = False

    @property
    def label(self) -> str:
        """How messages name the column."""
        return f'"{self.text[:40]}"' if self.text else column_letter(self.column)


@lru_cache(maxsize=2**14)
def heading_of(text: str) -> Heading:
    """The meaning of a text: from its words, or else from its unit."""
    name, unit = _split_unit(re.sub(r"(?i)(?<=\d\d) ?std\b|(?<=0) ?std\b", " h", text[:200]))
    if column_detail(text):
        return Heading(text, "detail", ("detail",), unit)
    found = meanings(name, table("HEADINGS"))
    if unit in HOURS_PER and "summary" in found and "hours" in found:
        found = ["hours"]
    if unit == "other" or (symbol_in(text) and "flux" not in found):
        found = ["other"]
    if not found and text.strip() in ("#", "№", "N°", "Nº", "n°", "nº"):
        found = ["number"]
    if not found and (text.casefold() == "lit" or (text.endswith("?") and cell_word(text) == "running")):
        found = ["running"]
    if not found and unit is None and text.strip() == "t":
        found = ["hours"]
    if found in ([], ["hours"]) and _LEVEL.search(text) and (unit in HOURS_PER or found):
        found = ["life"]
    if found in ([], ["value"], ["lamp"]) and unit in _ROLE_OF_UNIT:
        found = [_ROLE_OF_UNIT[unit], *found]
    if found == ["running"] and unit in HOURS_PER:
        found = ["hours"]
    if found[:1] == ["watts"] and unit == "radiant":
        found = ["flux"]
    return Heading(text, found[0] if found else None, tuple(found), unit)


def headings_of(texts: Sequence[str]) -> list[Heading]:
    """The meaning of each cell of a row, with its column."""
    return [replace(heading_of(text), column=at) for at, text in enumerate(texts)]


def time_unit_of(text: str, unit: str | None) -> str | None:
    """The unit of time that a heading gives in brackets or as a word."""
    if re.search(r"(?i)[x×*]\s*1[ ,.]?000|10\^?[3³]|\b1[ ,.]?000\s*(s|h)|\bk ?(h|hrs?|hours)\b", text):
        return "kilohours"
    if meanings(text, table("THOUSANDS")):
        return "kilohours"
    units = [unit, *(unit_of(word) for word in words(text).split() if len(word) > 1 or word == "h")]
    units.append("hours" if "stunden" in words(text) else None)
    return next((u for u in units if u in (*HOURS_PER, "calendar")), None)


def describes_failure(heading: Heading) -> bool:
    """Whether a column says when or how a lamp failed, as `Failed at (h)` and `Failure mode` do."""
    parts = words(heading.text).split()
    if not any(meanings(word, table("HEADINGS")) == ["failed"] for word in parts) or any(map(str.isdigit, parts)):
        return False
    return heading.unit in HOURS_PER or bool(meanings(heading.text, table("OF_FAILURE")))


def includes_time_off(heading: Heading) -> bool:
    """Whether a column of hours says that it counts those in which the lamps were off as well."""
    pattern = r"\b(?:in[ck]l\w*|with|mit) (?:the )?(?:off|time off|pausen?|auszeit\w*)\b"
    return re.search(pattern, words(heading.text)) is not None


def amounts(text: str) -> list[tuple[str, str | None]]:
    """Each number in a text, as written, with the kind of unit after it: `85 °C` gives `("85", "celsius")`."""
    return [(number, unit) for number, unit, _, _ in amount_spans(text)]


def amount_spans(text: str) -> list[tuple[str, str | None, int, int]]:
    """As `amounts`, with where each starts and ends."""
    return [(m[1], unit_of(m[2]) if m[2] else None, *m.span()) for m in _AMOUNT.finditer(text[:200])]


def hour_in(text: str) -> float | None:
    """The burning hours that a text such as `Flux at 1,000 h` names with a unit."""
    times = [(number, unit) for number, unit in amounts(_LEVEL.sub("", text)) if unit in ("hours", "kilohours", "days")]
    if len(times) != 1 or (times[0][1] == "days" and len(words(text).split()[-1]) == 1):
        return None
    number, unit = times[0]
    return abs(amount_value(number, unit == "hours")) * HOURS_PER[unit or "hours"]


def is_hours_column(heading: Heading) -> bool:
    """Whether the cells below this heading are times, as under `Time (1000 h)` and not under `1000 hours`."""
    named_hour = heading.unit != "kilohours" and hour_in(heading.text) is not None
    return heading.role == "hours" and (heading.chosen or not named_hour)


def with_roles(headings: Sequence[Heading], options: ReadOptions) -> list[Heading]:
    """The headings with the roles that the user gave. A column is named by its heading, or else by its letter."""
    result = list(headings)
    for key, role in options.columns:
        for at in _named(headings, key):
            result[at] = replace(result[at], role=role, chosen=True)
    return result


def check_overrides(options: ReadOptions, headings: Sequence[Heading], roles: Sequence[str]) -> None:
    """Refuse a role for a column that does not exist, or a role that does not."""
    for key, role in options.columns:
        if role not in roles:
            raise InputError(f'"{role}" is not a role that a column can have here. Choose one of: {", ".join(roles)}.')
        if not _named(headings, key):
            raise InputError(f'The table has no column "{key}". Give its heading as written, or its letter.')


def column_key(heading: Heading, headings: Sequence[Heading]) -> str:
    """What names this column alone in ReadOptions.columns."""
    namesakes = [headings[at].column for at in _named(headings, heading.text)]
    return heading.text if namesakes == [heading.column] else "$" + column_letter(heading.column)


def describe_columns(headings: Sequence[Heading], roles: dict[int, str]) -> tuple[Column, ...]:
    """The columns that have a heading or a role, for the user to check."""
    namesakes = Counter(heading.text.casefold() for heading in headings)
    columns = []
    for heading in headings:
        if heading.text or heading.column in roles:
            letter = column_letter(heading.column)
            key = heading.text if heading.text and namesakes[heading.text.casefold()] == 1 else f"${letter}"
            columns.append(Column(letter, heading.text, roles.get(heading.column, "ignore"), key))
    return tuple(columns)


def _named(headings: Sequence[Heading], key: str) -> list[int]:
    key = key.strip()
    found = [at for at, heading in enumerate(headings) if key and heading.text.casefold() == key.casefold()]
    if not found and re.fullmatch(r"\$?[A-Z]{1,3}|\$?[a-z]", key):
        return [at for at, heading in enumerate(headings) if heading.column == column_index(key.lstrip("$"))]
    return found


def _split_unit(text: str) -> tuple[str, str | None]:
    """A heading without its unit, and the kind of that unit: from `Flux (lm)`, `Flux, lm`, `flux_lm` or `t/h`."""
    for match in reversed(list(re.finditer(r"[(\[]([^()\[\]]*)[)\]]", text))):
        unit = unit_of(re.sub(r"^(in|en)\s", "", match[1]))
        if unit:
            return text[: match.start()] + " " + text[match.end() :], unit
    if "%" in text:
        return text, "percent"
    unit = unit_of(text)
    if unit and (len(words(text)) > 1 or text == "h" or "°" in text) and not text[0].isdigit():
        named = unit in ("minutes", "hours", "other") and meanings(text, table("HEADINGS")) == ["summary"]
        return (text, None) if named else ("", unit)
    for match in re.finditer(r"[\s_,/]+", text):
        name, tail = text[: match.start()], text[match.end() :]
        unit = unit_of(re.sub(r"(?i)(?<=w)_(?=c?m2)", "/", tail))
        found = meanings(name, table("HEADINGS"))[:1]
        if unit and not tail[0].isdigit() and not name[-1:].isdigit() and _suits(unit, tail, name, found):
            return name, unit
    return text, None


def _suits(unit: str, tail: str, name: str, found: list[str]) -> bool:
    """Whether a last word is a unit: the `C` of `temp C` is, and that of `Lamp C` is not."""
    if unit == "minutes":
        return found == ["hours"] or name in ("t", "T")
    if len(tail) > 1:
        return True
    if found == ["flux"]:
        return unit == "watts"
    if found:
        return found[0] not in ("lamp", "number", "batch", "product", "maker", "flux")
    return (name.casefold(), tail.casefold()) in _SYMBOL_PAIRS
