"""What a status or a remark says became of a lamp: it died, it was withdrawn, or something less clear."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from lampcore.readers.language.words import cell_word, meanings, table, wordings, words

Fate = Literal["failed", "withdrawn", "removed", "unclear"]

_DATE = r"\d{4}-\d\d-\d\d|\b\d\d?[./]\d\d?[./]\d{2,4}\b"
_MOST_WORDS_DENIED = 4


@dataclass(frozen=True)
class Statement:
    """`removed` is taken off with no reason, and `unclear` may or may not mean a death.

    `firm` marks a withdrawal that is called one or cannot be undone, and `accident` one whose reason explains a
    dark lamp.
    """

    fate: Fate
    firm: bool = False
    accident: bool = False


@lru_cache(maxsize=2**12)
def statement(text: str) -> Statement | None:
    """What a text, without any names of lamps, says; None if it says nothing of a fate, or denies one."""
    word = cell_word(text)
    if word:
        return Statement("failed") if word == "failed" else None
    found = set(meanings(text, table("FATES"))) - {"unrelated"}
    if not found or _denied(text):
        return None
    taken_off = bool(found & {"withdrawn", "removed"})
    if "died" in found or ("broken" in found and "accident" not in found):
        if "died" not in found and taken_off:
            return Statement("unclear")
        return Statement("failed" if taken_off or _opens_with_death(text) else "unclear")
    if "ailing" in found and "accident" not in found and (not taken_off or blames_lamp(text)):
        return Statement("unclear")
    if "accident" in found or _gives_reason(text):
        firm = "withdrawn" in found or ("accident" in found and (taken_off or "broken" in found))
        return Statement("withdrawn", firm, "accident" in found)
    return Statement("removed", "withdrawn" in found)


def _telling_words(text: str) -> list[str]:
    filler = wordings("FATE_FILLERS", "filler")
    plain = words(re.sub(_DATE, " ", text)).split()
    following = [*plain, ""][1:]
    return [
        word
        for word, after in zip(plain, following, strict=True)
        if not word.isdigit() and (not filler.fullmatch(word) or (word == "no" and after in ("light", "output")))
    ]


def remark_in_name(name: str) -> str:
    """What follows a lamp's number: `failed` in `L04 (failed)`. Empty if nothing does."""
    match = re.fullmatch(r"\D{0,12}\d+[\s(\[:,–-]+(\D.*?)[)\]]?", name)
    return match[1] if match else ""


def says_nothing(text: str) -> bool:
    """Whether a text has no more than numbers and words such as `at` and `and`."""
    return not _telling_words(text)


def _opens_with_death(text: str) -> bool:
    """`found dead` and `failed: driver burnt` do, and `photometer failed` does not."""
    rest = " ".join(_telling_words(text))
    return any(wordings("FATES", key).match(part) for key in ("died", "broken") for part in (rest, words(text)))


def blames_lamp(text: str) -> bool:
    """A lamp taken off for flickering has not been withdrawn, while one taken off for a socket fault has."""
    return not re.search(r"\b(?:socket|holder|rack|supply|fixture|wiring|oven|chamber|fassung)", words(text))


def _gives_reason(text: str) -> bool:
    rest = words(text)
    for key in ("withdrawn", "removed"):
        rest = wordings("FATES", key).sub(" ", rest)
    vague = {"reason", "unknown", "given", "n", "early", "off", "out", "for", "due", "to", "none", "by", "tbd"}
    return bool(set(_telling_words(rest)) - vague)


def _denied(text: str) -> bool:
    """`no lamp has failed` and `failures observed: none`, but not `no light` or `no. 5 failed`."""
    fates, denial = dict(table("FATES")), wordings("DENIALS", "denial")
    told = False
    for clause in re.split(r"[;,]|\.\s+(?=\D)|\bbut\b", text):
        plain = words(clause)
        found = [match for key, pattern in fates.items() if key != "unrelated" for match in pattern.finditer(plain)]
        if not found:
            continue
        first = min(found, key=lambda match: match.start())
        before, after = plain[: first.start()].split()[-_MOST_WORDS_DENIED:], plain[first.end() :].split()
        before = re.sub(r"\bno (?:\d+|of)\b", "", " ".join(before)).split()
        denied = any(denial.fullmatch(word) for word in before) or before[-1:] == ["0"]
        ends = len(after) <= _MOST_WORDS_DENIED and after and (after[-1] == "0" or denial.fullmatch(after[-1]))
        told = told or not (denied or (ends and "at" not in after))
    return not told
