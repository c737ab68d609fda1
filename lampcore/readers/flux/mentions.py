"""The lamps and the hours that a remark names, as in `L03 and L07 failed at 4,200 h`."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from lampcore.readers.language.fates import says_nothing
from lampcore.readers.layout.headings import amount_value, hour_in

_LAMP_WORD = r"(?:lamp\w*|samples?|units?|leds?|specimens?|duts?|prüfling\w*|ламп\w*|nos?\.?|nr\.?|#|№|[LS])"
_NUMBER = r"\d{1,6}(?![.,]\d{3}|\d| ?(?:h|hrs?|hours|%|°|lamps|samples|units|of)\b|[./-]\d+[./-]\d)"
_JOINT = r"\s*(?:,\s*and|,|and|und|&|\+|[-–]|to|bis)\s*#?"
_NUMBERED = re.compile(rf"(?i)(?:^\W*|(?<!\w){_LAMP_WORD}[\s:#]*)({_NUMBER}(?:{_JOINT}{_NUMBER})*)(?!\w)")
_AT = r"(?:at|after|bei|nach) "
_HOUR = r"\d+(?:[,. ]\d{3})? ?[^\W\d]*"
_LABEL = rf"\W*(?:{_LAMP_WORD} )?[^\W\d]+(?: {_LAMP_WORD})?(?: {_AT}{_HOUR})? ?[:=] ?"
_LIST = r"\d{1,3}(?:(?:[,;]? (?:and |und |& )?| ?[-–] ?| to | bis )\d{1,3})+"
#: `Failed: 1 2 3`, `Failed: 1-3`, or `Failed: 1, 2 and 3 (at 6000 h)`. A single number there is a count.
_LISTED = re.compile(rf"(?i){_LABEL}({_LIST})(?:,? {_AT}{_HOUR}| \((?:{_AT})?{_HOUR}\))?\.?")
_RANGE = re.compile(r"(?i)\s*(?:[-–…]|to|bis|through)\s*")
_BETWEEN = re.compile(r"(?i)[\s,&+/#]*(?:and|und|et|y|и|і)?[\s#]*")
_LONGEST = 400


@dataclass(frozen=True)
class Clause:
    """Part of a remark: the lamps that it names, what it says without their names, and its hour if it has one."""

    lamps: tuple[str, ...]
    text: str
    hours: float | None


class LampNames:
    """The names of a file's lamps, as a remark may write them: `L05`, `l5` or `lamp 5`."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = [name for name in dict.fromkeys(names) if name]
        self._places = {name: at for at, name in enumerate(self._names)}
        self._folded = {name.casefold(): at for name, at in self._places.items()}
        self._numbered: dict[int, list[int]] = defaultdict(list)
        for at, name in enumerate(self._names):
            digits = re.fullmatch(r"\D*(\d{1,6})", name)
            if digits:
                self._numbered[int(digits[1])].append(at)

    def exactly(self, text: str) -> str | None:
        """The lamp that a whole cell names."""
        at = self._places.get(text, self._folded.get(text.casefold()))
        return None if at is None else self._names[at]

    def clauses(self, text: str) -> list[Clause]:
        """The remark cut wherever it turns to other lamps. `L03 failed at 10 h, L07 at 20 h` says `failed` of both."""
        text = text[:_LONGEST]
        groups: list[tuple[list[int], int, int]] = []
        for start, end, lamp in self._mentions(text):
            gap = text[groups[-1][2] : start] if groups else None
            if gap is not None and _RANGE.fullmatch(gap):
                before = groups[-1][0][-1]
                between = range(before + 1, lamp + 1) if before <= lamp else range(lamp, before)
                groups[-1] = ([*groups[-1][0], *between], groups[-1][1], end)
            elif gap is not None and _BETWEEN.fullmatch(gap):
                groups[-1] = ([*groups[-1][0], lamp], groups[-1][1], end)
            else:
                groups.append(([lamp], start, end))
        if not groups:
            mark = re.match(r"[*†‡]+", text)
            marked = [name for name in self._names if name[len(name.rstrip("*†‡")) :] == mark[0]] if mark else []
            return [Clause(tuple(marked), text, hour_told(text))]
        clauses: list[Clause] = []
        lead = re.sub(rf"(?i)(?<!\w){_LAMP_WORD}[\s:#]*$", "", text[: groups[0][1]])
        for (lamps, _, end), stop in zip(groups, [*(group[1] for group in groups[1:]), len(text)], strict=True):
            own = text[end:stop] if clauses else f"{lead} {text[end:stop]}"
            says = clauses[-1].text if clauses and says_nothing(own) else own.strip(" ,;:.-–*")
            clauses.append(Clause(tuple(self._names[at] for at in lamps), says, hour_told(own)))
        return clauses

    def _listed(self, text: str) -> list[tuple[int, int, int]]:
        """As `_mentions`, for a label followed by a list of numbers, each of another lamp."""
        match = _LISTED.fullmatch(text)
        if match is None:
            return []
        found: list[tuple[int, int, int]] = []
        for number in re.compile(r"\d+").finditer(text, *match.span(1)):
            lamps = self._numbered.get(int(number[0]), [])
            if len(lamps) != 1 or any(lamp == lamps[0] for _, _, lamp in found):
                return []
            found.append((number.start(), number.end(), lamps[0]))
        return found

    def _mentions(self, text: str) -> list[tuple[int, int, int]]:
        """Where each name starts and ends, and its lamp."""
        found = self._listed(text)
        if found:
            return found
        tokens = list(re.finditer(r"[^\W_]+", text))
        for first, token in enumerate(tokens):
            for last in reversed(tokens[first : first + 4]):
                name = text[token.start() : last.end()]
                at = self._places.get(name, self._folded.get(name.casefold()) if len(name) > 2 else None)
                if at is not None and not name.isdigit() and (not found or found[-1][1] <= token.start()):
                    found.append((token.start(), last.end(), at))
        for match in _NUMBERED.finditer(text):
            for number in re.finditer(r"\d+", match[1]):
                start, end = match.start(1) + number.start(), match.start(1) + number.end()
                lamps = self._numbered.get(int(number[0]), [])
                # A number that opens a remark may as well count the lamps, or number the remark.
                opens = not re.search(r"[\w#№]", text[: match.start(1)])
                if len(lamps) == 1 and not opens and not any(a <= start < b for a, b, _ in found):
                    found.append((start - len(re.findall(r"[LSls]?$", text[:start])[0]), end, lamps[0]))
        return sorted(found)


def hour_told(text: str) -> float | None:
    """The hour in `failed at 4,300 h` or `failed at 4300`. A span, or the hour of finding it, is none."""
    if re.search(r"(?i)\b(?:between|before|by|found|zwischen|vor|entre|avant)\b", text):
        return None
    hour = hour_in(text)
    bare = re.search(r"(?i)(?:\b(?:at|after|bei|nach)|@) ?(\d{2,6}|\d{1,3}[,. ]\d{3})[\s.,;)]*$", text)
    if hour is None and bare:
        return amount_value(bare[1], whole=True)
    return hour
