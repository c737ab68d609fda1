"""Remarks which say that the counts of a test to failure are not what each lamp made from new."""

import re

from lampcore.readers.language.counted import LAMP_CODE, LAMPS_WORD
from lampcore.readers.language.fates import blames_lamp
from lampcore.readers.language.lifetime_words import said
from lampcore.readers.language.words import LONGEST_LINE, fold, meanings, table, wordings, words

_COUNTS = r"\b(?:valus?|counts?|cycles|hours|times|figures|lifetimes|werte|zyklen|stunden)\b"
#: What a lab may well estimate from its counts, or about its test.
_RESULTS = r"\b(?:mean|average|median|mttf|b\d0|weibull|fit|end|remaining|will)\b"
#: A product that is sold as a replacement, and a lamp that is put in only to keep the rack loaded.
_NO_SECOND_LAMP = r"\d ?w(?:att)?\b|incandescent|halogen|retrofit|\bload|dumm|^(?:product|model|type)\b"


def is_estimate(text: str) -> bool:
    """Whether a remark or a heading calls a count estimated. A clause with a figure is about that figure."""
    for clause in re.split(r"[,;]| [-–] ", text[:LONGEST_LINE]):
        if calls_unmeasured(clause) or re.match(r"(?i)\W*est(\.|$)", clause):
            return True
        if _says_estimated(clause) and not re.search(r"(?i)\d|\bas ", clause):
            return True
    return False


def calls_unmeasured(text: str) -> bool:
    """Whether a text says no more than `estimated` or `not measured`."""
    return wordings("UNMEASURED", "unmeasured").fullmatch(words(text)) is not None


def asks_if_measured(heading: str) -> bool:
    """Whether a `no` under this heading says that a count was not measured."""
    return words(heading) in ("measured", "gemessen")


def tells_of_estimates(line: str) -> bool:
    """Whether a line is like `Values for C5 to C10 are estimated`."""
    plain = fold(line[:LONGEST_LINE])
    subject = re.search(rf"{_COUNTS}|^{LAMP_CODE}\b", plain)
    if subject is None or re.search(_RESULTS, plain):
        return False
    # In brackets it is part of a heading.
    return _says_estimated(plain[subject.end() :].partition("(")[0]) and not _denies(line)


def is_replacement(text: str) -> bool:
    """Whether a remark says that a lamp took another's place."""
    return "replacement" in _replacing(text)


def calls_spare(text: str) -> bool:
    """Whether a remark says no more than `spare` or `new lamp`, which in a longer text may mean anything."""
    return words(text) in ("spare", "spare lamp", "spare used", "new lamp", "neue lampe")


def was_replaced(text: str) -> bool:
    """Whether a remark says that another lamp took a lamp's place."""
    return "replaced" in _replacing(text)


def tells_of_replacing(line: str) -> bool:
    """Whether a line is like `Early failures were replaced` or `C1 is a replacement`, and no title of a product."""
    plain = fold(line[:LONGEST_LINE])
    if not re.search(rf"{LAMPS_WORD}|\bfail|\bdoa\b|ausf|^(?:lamp )?{LAMP_CODE}\b", plain):
        return False
    has_verb = re.search(r"\b(?:is|are|was|were|ist|sind|replaces|used|includ\w+)\b", plain) is not None
    return was_replaced(line) or (has_verb and is_replacement(line))


def counts_half_cycles(text: str) -> bool:
    """Whether a text says that switching on and switching off each add one to the count."""
    found = set(said(text, "halves"))
    return ("halves" in found or found >= {"both", "apart", "counted"}) and not _denies(text)


def _says_estimated(text: str) -> bool:
    return bool(meanings(text, table("UNMEASURED")) and meanings(text, table("PROJECTED"))) and not _denies(text)


def _denies(text: str) -> bool:
    return bool(meanings(text, table("DENIALS")))


def _replacing(text: str) -> list[str]:
    found = said(text, "replacements")
    plain = fold(text[:LONGEST_LINE]) if found else ""
    denied = re.search(r"\b(?:no|not|never|none|without|nicht|kein\w*) (?:\w+ ){0,2}(?:replac|ers[ae]tz)", plain)
    if denied or re.search(_NO_SECOND_LAMP, plain) or not blames_lamp(text):
        return []
    return found
