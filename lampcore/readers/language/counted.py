"""The lamps and failures that a remark counts without naming them, as in `3 more lamps died`."""

import re
from dataclasses import dataclass

from lampcore.readers.language.words import LONGEST_LINE, fold, meanings, table, wordings, words

#: Patterns here are for folded text, in which "nueve" is "nuve". The Spanish "once" is left out for the English.
_NUMBERS = (
    "one two three four five six seven eight nine ten eleven twelve",
    "eine zwei drei vier funf sechs sieben acht neun zehn elf zwolf",
    "une deux trois quatre cinq six sept huit neuf dix onze douze",
    "una dos tres cuatro cinco seis siete ocho nuve diez - doce",
)
_COUNTS = {word: count for line in _NUMBERS for count, word in enumerate(line.split(), 1) if word != "-"}
_FURTHER = r"more|further|others?|additional|extra|weitere|andere|autres|otras|mas|inne|kolejne|інш\w+|друг\w+"
_LAMPS = r"lamp\w*|samples?|units?|leds?|bulbs?|specimens?|pcs|prufling\w*|ampoules?|mustras?|ламп\w*"
#: A plural before a list, and a lamp in such a list: `3` or `L03`.
LAMPS_WORD = r"\b(?:lamps|samples|units|leds|bulbs|specimens|lampen|pruflinge|lampes|lamparas|lampy|лампи|лампы|ламп)"
LAMP_CODE = r"(?:[^\W\d_]{1,3}-?)?\d{1,3}"
_LIST = rf"{LAMP_CODE}(?:(?:,|,? and|,? und|) {LAMP_CODE})*"
_COUNT = rf"(?<![\w.,#-])(\d{{1,3}}|{'|'.join(_COUNTS)})"
_OF_ALL = r"(?:out of|of|von|der|sur|des|de|z|з|із|из) (?:the |den |las )?\w+"
_BETWEEN = r"have|has|had|were|was|are|is|found|already|also|sind|ist|waren|sont|ont|est|han|se"
_COUNTED = rf"{_COUNT}((?: (?:{_FURTHER}|{_OF_ALL}|{_LAMPS}))+)(?: (?:{_BETWEEN}))* "
_NEVER_LIT = r"^(?:dead on arrival|doa|did not start|never lit|early failures|fruhausfalle) ?[:=] ?(\d{1,3})$"
_SOME = (
    r"(?:\b(?:several|some|many|most|a few|all|half|einige|mehrere|alle|plusieurs|varias|kilka|кілька|несколько)|\d ?%)"
    rf"(?: of)?(?: the)? (?:{_LAMPS}) "
)
_FAILURES = rf"{_COUNT} (?:lamp )?(?:failures?|ausfalle)\b|\blost {_COUNT} (?:{_LAMPS})"
#: Words that make a count a rule of the test, and no finding.
_RULE = (
    r"requir|least|\bmin\b|\bmax|must|allow|permit|up to|criteri|[<>≤≥]"
    r"|\b(?:if|when|until|wenn|stops?|ends|planned|will)\b"
)
_CLAIMED = r"rated|declar|nominal|claim|target|expect|spec|limit|threshold|life"
#: The EU asks for this survival in percent, so a bare figure that is no lower may be the requirement.
_REQUIRED_SURVIVAL = 90
_LEFT_OUT = r"not (?:listed|shown|included)|left out|omitted|discarded"
_PART = r"(?<![\w.,/])(\d{1,4}) ?(?:/|out of|of|von|sur|de|z|з|из) ?(?:the )?(\d{1,4})(?![\w.,/]\d|\d| ?h)"
_WHEN = r" ?\([^()]*\)| (?:at|after|by|bei|nach) \d+(?:[,. ]\d{3})? ?(?:h|hrs?|hours|cycles)?\b"
#: What shows that the figure of `N = 50 Hz` counts no lamps.
_UNIT = r" ?(?:[khsvw]\b|hz|min|cyc|%)"
#: `(n = 10)`, `Lamps: 10`, `10 lamps tested` and `Test of 10 lamps`. An `N` of thousands is rather cycles.
_SAMPLE = (
    rf"(?:^n ?:|(?<![\w/.])n ?=) ?(\d{{1,3}})(?!\w|[.,]\d| \d|{_UNIT})"
    rf"|^(?:total )?(?:{LAMPS_WORD}|count|quantity|qty|anzahl|stichprobe) ?[:=] ?(\d{{1,3}})(?: pcs)?$"
    rf"|^(?:sample: )?{_COUNT} (?:{LAMPS_WORD}|pcs)$"
    rf"|{_COUNT} {LAMPS_WORD}(?: were| are)? (?:tested|started|(?:put )?on test|shown|listed|gepruft|getestet)"
    rf"|\b(?:test|sample|batch) (?:of|on|with) {_COUNT} {LAMPS_WORD}"
)
_CHOSEN = r"\b(?:best\w*|top|brightest|selected|only|ausgewahlt\w*|meilleur\w*|mejores)\b"


@dataclass(frozen=True)
class Counted:
    """Failures in all, and those of them that are said to come on top of the listed ones."""

    total: int = 0
    further: int = 0

    def __add__(self, other: "Counted") -> "Counted":
        return Counted(self.total + other.total, self.further + other.further)


def failures_counted(text: str) -> Counted:
    """The number in `two lamps died` or `3 of 10 failed`; 0 if a remark counts none."""
    plain, found = fold(text[:LONGEST_LINE]), Counted()
    for match in re.finditer(_COUNTED, plain):
        if _opens_with_died(plain[match.end() :]):
            count = _number(match[1])
            further = re.search(rf"\b(?:{_FURTHER})\b", match[2]) or says_left_out(text)
            found += Counted(count, count if further else 0)
    never_lit = re.match(_NEVER_LIT, plain)
    return Counted(int(never_lit[1]), int(never_lit[1])) if never_lit else found


def says_left_out(text: str) -> bool:
    """Whether a remark says that its lamps are not in the table."""
    return re.search(_LEFT_OUT, fold(text[:LONGEST_LINE])) is not None


def survival_percent(text: str) -> int | None:
    """The whole percent in `Lamp survival: 40 %`, if it is below 100."""
    found = re.search(r"(?i)surviv[^:=\d]*[:=] ?(\d\d?)(?:[.,]\d+)? ?%$", text[:LONGEST_LINE])
    return int(found[1]) if found else None


def tells_uncounted_failures(text: str) -> bool:
    """Whether a remark is like `several lamps failed` or `survival: 40 %`."""
    plain = fold(text[:LONGEST_LINE])
    percent = survival_percent(text)
    if percent is not None and percent < _REQUIRED_SURVIVAL:
        return not re.search(f"{_RULE}|{_CLAIMED}", plain)
    found = re.search(rf"{_SOME}(?:(?:{_BETWEEN}) )*", plain)
    if found is None or re.search(_RULE, plain):
        return False
    return _opens_with_died(plain[found.end() :])


def sample_counted(line: str) -> tuple[int, int]:
    """The lamps on test and those that failed, from `n = 25`, `best 10 of 25`, `4 of 10 survive` or `6 failures`."""
    plain = fold(line[:LONGEST_LINE])
    size, part = re.fullmatch(rf"n ?[=:] ?(\d{{1,4}})(?!{_UNIT})(?: \D+)?", plain), re.search(_PART, plain)
    failures = re.search(_FAILURES, plain)
    if size:
        return int(size[1]), 0
    if re.search(_RULE, plain):
        return 0, 0
    label, _, value = plain.partition(":")
    labelled = _failures_after_label(value.strip())
    if labelled and is_failed_label(label):
        return labelled
    if failures and not part:
        return 0, _number(failures[1] or failures[2])
    if part is None or int(part[1]) > int(part[2]) or re.search(r"\b(?:page|seite|sheet|rack)\b", plain):
        return 0, 0
    if re.search(r"surviv|uberleb|still|alive|working", plain) and "survivors" in meanings(line, table("LAMP_COUNTS")):
        return int(part[2]), int(part[2]) - int(part[1])
    return (int(part[2]), 0) if re.search(_CHOSEN, plain) else (0, 0)


def _failures_after_label(value: str) -> tuple[int, int] | None:
    """As `sample_counted`, from `3`, `4 of 10 (at 6100 h)` or a list with several hours: `1 (6100 h), 2 (6200 h)`."""
    bare, hours = re.subn(_WHEN, "", value)
    count = re.fullmatch(rf"(\d{{1,3}})(?: ?(?:/|out of|of|von|sur|de) ?(\d{{1,4}}))?(?: (?:{_LAMPS}))?", bare)
    if count:
        return int(count[2] or 0), int(count[1])
    if hours > 1 and re.fullmatch(r"\d{1,3}(?:(?:[,;]|,? and|,? und) \d{1,3})+", bare):
        return 0, len(re.findall(r"\d+", bare))
    return None


def lamps_counted(line: str) -> int:
    """The lamps on test by `sample_counted`, or by a looser wording that may count those of a whole file; else 0."""
    plain = fold(line[:LONGEST_LINE])
    found = re.search(_SAMPLE, plain)
    if found and not re.search(_RULE, plain):
        return _number(next(filter(None, found.groups())))
    tested = sample_counted(line)[0]
    return tested if tested < 1000 else 0


def failures_named(line: str) -> list[str]:
    """The lamps in `Failed: 1, 2, 3` or `C5 and C6 failed early`, folded. One bare number is a count."""
    plain = fold(line[:LONGEST_LINE])
    label, _, rest = plain.rpartition(":")
    rest = rest.strip()
    if is_failed_label(label):
        found = re.match(rf"(?:{LAMPS_WORD} )?({_LIST})(?:\.?$| \(| (?:at|after|bei|nach) )", rest)
    else:
        found = re.match(rf"(?:(?:{_LAMPS}) )?({_LIST})(?: (?:{_BETWEEN}))* (?=\D)", rest)
        if found and not _opens_with_died(rest[found.end() :]):
            return []
    if found is None or re.search(_RULE, plain):
        return []
    is_count = found[1].isdigit() and found.start(1) == 0
    return [] if is_count else re.findall(LAMP_CODE, found[1])


def is_failed_label(label: str) -> bool:
    """`Failed`, `Failed lamps` and `Lamps failed`, but not `Failed at`."""
    return wordings("FATES", "died").fullmatch(words(re.sub(LAMPS_WORD, "", fold(label)))) is not None


def _number(count: str) -> int:
    return _COUNTS.get(count) or int(count)


def _opens_with_died(text: str) -> bool:
    return wordings("FATES", "died").match(words(text)) is not None
