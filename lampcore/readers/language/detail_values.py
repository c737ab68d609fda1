"""The label of a detail, and values that are not plain numbers: dates, regimes and methods."""

import re
from datetime import date, timedelta
from functools import cache, lru_cache

from lampcore.readers.language import detail_words
from lampcore.readers.language.claim_words import HOURS
from lampcore.readers.language.detail_words import MINUTES, OFF, ON, SECONDS
from lampcore.readers.language.words import LONGEST_LINE, WORD_END, Phrases, compile_phrases, fold, meanings, words

_AMOUNT = r"\d{1,6}(?:[.,]\d{1,6})?"
_PART = re.compile(rf"({_AMOUNT}) ?(?:({HOURS})|({SECONDS})|({MINUTES}))?{WORD_END}")
_SPAN = rf"(?:{_AMOUNT} ?(?:{HOURS}){WORD_END}\.? ?)?{_AMOUNT}(?: ?(?:{HOURS}|{SECONDS}|{MINUTES}){WORD_END})?\.?"
_GAP = r"[ ,;/+&()-]*(?:(?:and|then|und|et|y|i|і|и) )?"
_FOR = r"[ :=.]*(?:for )?"
_CYCLES = (
    re.compile(rf"(?<![\d.,])(?P<on>{_SPAN}) ?(?:{ON}){WORD_END}\.?{_GAP}(?P<off>{_SPAN}) ?(?:{OFF}){WORD_END}"),
    re.compile(rf"(?<![\d.,])(?P<off>{_SPAN}) ?(?:{OFF}){WORD_END}\.?{_GAP}(?P<on>{_SPAN}) ?(?:{ON}){WORD_END}"),
    re.compile(rf"\b(?:{ON}){_FOR}(?P<on>{_SPAN}){_GAP}(?:{OFF}){_FOR}(?P<off>{_SPAN})"),
)
_BARE_CYCLE = re.compile(rf"(?P<on>{_SPAN}) ?[/+] ?(?P<off>{_SPAN})(?: ?\(?(?:{ON})/(?:{OFF})\)?)?")
_DATE = re.compile(
    r"(?<!\d)(?:(?P<iso>\d{4}[-/.]\d\d?[-/.]\d\d?)|(?P<short>\d\d?(?P<mark>[-/.])\d\d?(?P=mark)(?:\d{4}|\d\d))"
    r"|(?P<named>\d\d?(?:st|nd|rd|th|er)?[-. ]*(?:de |of )?[^\W\d_]{3,}[-., ]*(?:de )?\d{4}"
    r"|[^\W\d_]{3,}\.? \d\d?(?:st|nd|rd|th)?,? \d{4}))(?!\d)"
)
_METHODS = {
    "tm21-2011": r"tm[ -]?21[ -](?:20)?11\b",
    "tm21": r"tm[ -]?21(?!\d)",
    "iec62612": r"(?:iec|en)[ -]?62612",
    "uv": r"^uv$",
}
#: Day 0 of a spreadsheet's dates, and the day numbers of the years 1982 to 2091.
_SPREADSHEET_EPOCH = date(1899, 12, 30)
_DAY_NUMBERS = range(30_000, 70_000)


@cache
def detail_table(name: str) -> Phrases:
    """One table of `detail_words`, compiled."""
    return compile_phrases(getattr(detail_words, name))


@lru_cache(maxsize=2**12)
def column_detail(label: str) -> str | None:
    """The detail that a column with this heading holds."""
    detail = _whole(label, "COLUMN_LABELS")
    # In hours, "On time" heads the burning hours.
    if detail == "on_minutes" and not re.search(rf"\b(?:{MINUTES})\b", words(label)):
        return None
    return detail


@lru_cache(maxsize=2**12)
def line_detail(label: str) -> str | None:
    """The detail that a line with this label gives."""
    return _whole(label, "COLUMN_LABELS") or _whole(label, "LINE_LABELS")


def is_supply_voltage(label: str) -> bool:
    """Whether a heading names the voltage at which lamps are run, and not one measured across them."""
    return _whole(label, "SUPPLY_VOLTAGE") is not None and "mv" not in words(label).split()


def _whole(label: str, name: str) -> str | None:
    plain = words(re.sub(r"[(\[].*?[)\]]", " ", label[:LONGEST_LINE]))
    plain = re.sub(r"(?<=time) (min|minutes|s|sec)$", "", plain)
    return next((detail for detail, pattern in detail_table(name) if pattern.fullmatch(plain)), None)


def minutes_in(text: str, label: str = "") -> float | None:
    """A span such as `2 h 45 min` in minutes. A bare number has the unit at the end of `label`, or is minutes."""
    plain = fold(text[:LONGEST_LINE]).strip()
    if not re.fullmatch(_SPAN, plain):
        return None
    unit = re.search(rf"\b(?:{HOURS}|{SECONDS}|{MINUTES})\W*$", fold(label))
    if unit and not re.search(r"[^\W\d_]", plain):
        plain = f"{plain} {unit[0]}"
    minutes = 0.0
    for number, in_hours, in_seconds, _ in _PART.findall(plain):
        amount = float(number.replace(",", "."))
        if in_hours:
            amount *= 60
        elif in_seconds:
            amount /= 60
        minutes += amount
    return minutes


def cycle_in(text: str, labelled: bool) -> tuple[float, float] | None:
    """Minutes on and off, from `150 min on, 30 min off`, or from `150/30` where a label says that it is a regime."""
    plain = " ".join(fold(text[:LONGEST_LINE]).split())
    match = next(filter(None, (pattern.search(plain) for pattern in _CYCLES)), None)
    if not match and labelled and plain != "24/7":
        match = _BARE_CYCLE.fullmatch(plain)
    if not match:
        return None
    on, off = minutes_in(match["on"], match["off"]), minutes_in(match["off"], match["on"])
    return (on, off) if on and off is not None else None


def is_regime(text: str) -> bool:
    """Whether a text with no label is a regime and nothing else, as `continuous` and `3 h on, 20 min off` are."""
    worded = (pattern.fullmatch(words(text)) for key, pattern in detail_table("REGIME_WORDS") if key != "other")
    return any(worded) or cycle_in(text, labelled=False) is not None


def method_in(text: str) -> str | None:
    """The key of the projection method that a text names. Of two different methods, neither is taken."""
    plain = fold(text[:LONGEST_LINE]).strip()
    found = [key for key, pattern in _METHODS.items() if re.search(pattern, plain)]
    if "tm21-2011" in found:
        found.remove("tm21")
    return found[0] if len(found) == 1 else None


def says_lm80(text: str) -> bool:
    """Whether a text names LM-80, and does not deny it."""
    match = re.search(r"(?<![^\W\d_])(?:ies(?:na)?)?lm[ _‐–-]?80(?![^\W_])", fold(text[:LONGEST_LINE]))
    if not match:
        return False
    return not re.search(r"\b(?:not|non|no|kein\w*|nicht)\W+(?:\w+\W+)?$", match.string[: match.start()])


def dates_in(text: str) -> list[tuple[str, ...]]:
    """For each date in a text, the ISO days that it can mean: day first, and then month first."""
    if re.fullmatch(r"[0-9]{5}(\.0*)?", text) and int(text[:5]) in _DAY_NUMBERS:
        return [((_SPREADSHEET_EPOCH + timedelta(int(text[:5]))).isoformat(),)]
    return [_days(match) for match in _DATE.finditer(text[:LONGEST_LINE])]


def day_first(text: str) -> set[bool]:
    """What the dates in a text show of their order: 25/03/2026 has the day first, and 03/25/2026 has not."""
    shown = set()
    for match in _DATE.finditer(text[:LONGEST_LINE]):
        if match["short"] and match["mark"] != "." and len(_days(match)) == 1:
            first, second, _ = map(int, re.findall(r"\d+", match[0]))
            if first != second:
                shown.add(first > second)
    return shown


def _days(match: re.Match[str]) -> tuple[str, ...]:
    numbers = [int(number) for number in re.findall(r"\d+", match[0])]
    if match["iso"]:
        readings = [(numbers[0], numbers[1], numbers[2])]
    elif match["named"]:
        readings = [(numbers[1], int(month), numbers[0]) for month in meanings(match[0], detail_table("MONTHS"))]
    else:
        first, second, last = numbers
        year = last if last > 99 else 2000 + last
        readings = [(year, second, first)]
        if match["mark"] != ".":
            readings.append((year, first, second))
        if match["mark"] == "-" and last < 100:
            readings.append((2000 + first, second, last))
    days = []
    for year, month, day in readings:
        try:
            if 1950 <= year < 2100:
                days.append(date(year, month, day).isoformat())
        except ValueError:
            continue
    return tuple(dict.fromkeys(days))
