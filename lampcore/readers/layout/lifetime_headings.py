"""What headings mean in a test to failure, beyond what they mean in any file."""

import re
from dataclasses import replace

from lampcore.readers.language.lifetime_words import said
from lampcore.readers.language.words import meanings, table, unit_of, words
from lampcore.readers.layout.headings import HOURS_PER, Heading, headings_of, time_unit_of

TIMES = ("cycles", "mean", "life", "hours")
OUTCOMES = ("failed", "failures", "running", "status")
SWITCHED = ("on_minutes", "off_minutes")

_RATE = r"(?i)(\bper |/ ?)(day|hour|d|h)\b"
#: A column such as `hours per start`, which is not a life.
PER_START = r"(?i)(\b(per|pro|je|par|por)\b|/)\W*(start|cycle|switch|zyklus|ciclo)"
_SUPERSCRIPTS = str.maketrans("²³⁴⁵⁶", "23456")
_POWER = r"10\s*(?:\^|\*\*)\s*(\d)|10([²³⁴⁵⁶])|\b1[eE]\+?0?(\d)\b"
#: The zeros of `x 1,000`, `(1000)`, `1000s` and `'000`.
_ZEROS = (
    r"(?:(?<![a-z])x|[×*(\[]|\bin)\s*1((?:[ ,.']?0){2,9})(?!\d)"
    r"|\b1((?:[ ,.']?0){2,9})\s*(?:'?s\b|h|cyc)"
    r"|(?<!\d)['’(](000)"
)


def life_headings(texts: list[str]) -> list[Heading]:
    """The meaning of each cell of a header. The end of a span at which lamps were found has the meaning `found`."""
    headings = [_own_role(heading) for heading in headings_of(texts)]
    for at, heading in enumerate(headings):
        role = switched(heading)
        if role and any(other.role in TIMES and not switched(other) for other in headings):
            headings[at] = replace(heading, role=role)
    return _with_looks(headings)


def multiple_of(text: str) -> float | None:
    """What a heading such as `Kilocycles`, `Cycles (x1000)` or `Hours (10^4)` multiplies its numbers by."""
    power = re.search(_POWER, text)
    if power:
        return float(10 ** int(next(filter(None, power.groups())).translate(_SUPERSCRIPTS)))
    zeros = re.search(_ZEROS, text.replace("_", " "), re.IGNORECASE)
    if zeros:
        return float(10 ** next(filter(None, zeros.groups())).count("0"))
    if re.search(r"\(M\)", text):
        return 1e6
    return max(map(float, said(text, "multiples")), default=None)


def factor_of(heading: Heading) -> float:
    """As `multiple_of`, and 1 if there is none. Beside cycles or hours, `k` is a thousand and no kelvin."""
    return multiple_of(heading.text) or (1000.0 if heading.unit in ("kelvin", "kilohours") else 1.0)


def plain_unit(heading: Heading) -> str | None:
    """The unit of time in a heading, apart from any multiple."""
    stated = time_unit_of(heading.text, heading.unit)
    if stated != "kilohours":
        return stated
    named = (unit_of(word) for word in words(heading.text).split() if len(word) > 1 or word == "h")
    return next((u for u in (heading.unit, *named) if u in HOURS_PER and u != "kilohours"), "hours")


def is_cumulative(heading: str) -> bool:
    """Whether a heading promises all failures so far."""
    return bool(meanings(heading, table("CUMULATIVE")))


def is_condition(heading: Heading) -> bool:
    """Whether a column gives a condition of the test that the shared reader does not know, such as the humidity."""
    if heading.chosen or heading.role not in (None, "other", "number", "value"):
        return False
    return "condition" in said(heading.text, "columns") or re.search(r"(^|[ _(\[])k?V[)\]]?$", heading.text) is not None


def _own_role(heading: Heading) -> Heading:
    text, role, own = heading.text, heading.role, said(heading.text, "columns")
    if role in ("hours", "cycles") and re.search(PER_START, text):
        role = "other"
    elif (heading.unit == "cycles" or "cycles" in own) and role != "declared_life":
        role = "cycles"
    elif role == "summary" and {"failures", "failed"} & set(heading.meanings) and is_cumulative(text):
        role = "failures"
    elif role in (None, "product", "status") and {"cnsr", "censored"} & set(own):
        role = "running"
    elif role == "other" and "cycles" in heading.meanings and "inspection" in said(text, "inspection"):
        role = "cycles"
    if role == "cycles" and re.search(_RATE, text):
        role = "other"
    return replace(heading, role=role)


def switched(heading: Heading) -> str | None:
    """`on_minutes` or `off_minutes` for a column of the regime. `On time (h)` is what a lamp has burnt in all."""
    found = said(heading.text, "switched")
    brief = plain_unit(heading) in ("minutes", "seconds") and "on test" not in words(heading.text)
    return found[0] if len(found) == 1 and brief and not is_cumulative(heading.text) else None


def _with_looks(headings: list[Heading]) -> list[Heading]:
    """Give the two ends of a span their roles. Either may name the unit for both."""
    ends = {heading: _end(heading) for heading in headings if heading.role not in ("date", *SWITCHED)}
    # Beside a lamp or a status, "start" and "end" may as well be when each lamp went on and off the rack.
    if not any(heading.role in ("lamp", "number", *OUTCOMES) and not ends.get(heading) for heading in headings):
        ends = {heading: {"start": "last_seen", "end": "found"}.get(end or "", end) for heading, end in ends.items()}
    lowers, uppers = ([heading for heading, end in ends.items() if end == kind] for kind in ("last_seen", "found"))
    if len(lowers) != 1:
        return headings
    (lower,) = lowers
    changed = {lower: replace(lower, role="last_seen")}
    if len(uppers) == 1:
        units = {_unit(lower), _unit(uppers[0])} - {None}
        if len(units) > 1:
            return headings
        changed[uppers[0]] = replace(uppers[0], role=units.pop() if units else "value", meanings=("found",))
    elif not said(lower.text, "looks") or not any(h.role in TIMES and h is not lower for h in headings):
        return headings
    return [changed.get(heading, heading) for heading in headings]


def _end(heading: Heading) -> str | None:
    looks = said(heading.text, "looks")
    if looks:
        return looks[0]
    rest = [
        word
        for word in words(re.sub("(?<=[a-z])(?=[A-Z])", " ", heading.text)).split()
        if not word.isdigit() and meanings(word, table("HEADINGS"))[:1] not in (["hours"], ["cycles"])
        if unit_of(word) not in (*HOURS_PER, "cycles") and said(word, "ends") != ["filler"]
    ]
    if len(rest) != 1 or "failure" in words(heading.text).split()[-1:]:
        return None
    return next(iter(said(rest[0], "ends")), None)


def _unit(heading: Heading) -> str | None:
    if heading.role == "cycles" or "cycles" in heading.meanings:
        return "cycles"
    stated = time_unit_of(heading.text, heading.unit)
    if "hours" in heading.meanings or (stated and not multiple_of(heading.text)) or "kh" in words(heading.text).split():
        return "hours"
    return None
