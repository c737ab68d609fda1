"""What a text says of a maker's claim: hours, level, share and quantity, and the words that were not understood."""

import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import product
from typing import Any, NamedTuple

from lampcore.core.batches import QUANTITY_LETTERS, Quantity
from lampcore.readers.language.claim_words import A_DAY, A_YEAR, CLAIM_WORDS, HOURS, THOUSAND, YEARS
from lampcore.readers.language.numbers import amount_value
from lampcore.readers.language.words import LONGEST_LINE, WORD_END, Phrases, compile_phrases, fold

DAYS_A_YEAR = 365
#: L03 is a lamp.
_LOWEST_LEVEL = 50
#: "80 % at 6000 h" is a reading, but few tests run this long.
_LONG_LIFE_H = 15_000
_NUMBER = r"[1-9]\d{0,2}(?:[ ,.'’]\d{3}){1,2}(?:[.,]\d{1,2})?(?!\d)|\d{1,9}(?:[.,]\d{1,17})?(?!\d)"
_PERCENT = r"\d{1,2}(?:\.\d{1,2}(?!\d))?(?!\d)"
#: The 50 000 of `L 50 000 h` is no level.
_NO_THOUSANDS = r"(?![ ,.]\d{3}(?!\d)(?![ ,.]\d{3}))"
_IN_THOUSANDS = rf"(?:{THOUSAND})\.? ?(?:{HOURS})|x ?1[ ,.]?000|(?<=[(\[])1[ ,.]?000 ?(?:{HOURS})(?=[)\]])"
_PATTERNS = {
    "standard": r"\b(?:ies(?:na)? ?)?(?:lm|tm)[ -]?\d\d(?:-\d\d)?\b|\b(?:iec|en) ?6\d{4}\b",
    "tested": r"(?<=\d) ?\( ?\d\d?(?:\.\d)? ?k ?h?\)",
    "level": rf"(?<![^\W_])(?P<letter>[lqr])[ _-]?(?P<level_n>{_PERCENT}){_NO_THOUSANDS}(?: ?%)?",
    "b": rf"(?<![^\W\d_])[bfв][ _-]?(?P<b_n>{_PERCENT})(?: ?%)?",
    "condition": r"-?\d{1,4}(?:[.,]\d)? ?(?:° ?[cсf]|(?:deg ?)?c\b|ma\b)",
    "daily": rf"(?P<daily_n>{_NUMBER}) ?(?:{HOURS})\.? ?(?:{A_DAY}){WORD_END}",
    "yearly": rf"(?P<yearly_n>{_NUMBER}) ?(?:{HOURS})\.? ?(?:{A_YEAR}){WORD_END}",
    "years": rf"(?P<years_n>{_NUMBER}) ?(?:{YEARS}){WORD_END}",
    "percent": rf"(?P<percent_n>{_NUMBER}) ?(?:%|(?:per ?cent|prozent){WORD_END})",
    "unit": rf"(?<![\w.,])(?:{_IN_THOUSANDS}){WORD_END}",
    "hours": rf"(?P<hours_n>{_NUMBER})\+? ?(?:(?P<k>{THOUSAND})\.? ?(?:{HOURS})?|{HOURS}){WORD_END}",
    "number": _NUMBER,
    "sign": "%",
    "word": r"[^\W\d_]+|\d+|±",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _PATTERNS.items()))
_QUANTITIES = {letter.lower(): quantity for quantity, letter in QUANTITY_LETTERS.items()}
_SURE = {"declared", "rated_life", "end", "share"}


class Token(NamedTuple):
    """A part of a text. `kind` is a key of the patterns or of CLAIM_WORDS; "word" is a word that is in neither."""

    kind: str
    text: str
    value: float = 0.0


@dataclass(frozen=True)
class Stated:
    """One claim, or a part of one, as `text` gives it. None is "not said".

    `sure` is False where nothing calls it the maker's, as in a title. `years` is a life with no hours of use.
    A `hint` is a level or a share in some other line, which may belong to the claim.
    """

    text: str
    hours: float | None = None
    level: float | None = None
    b: float | None = None
    quantity: Quantity | None = None
    years: float | None = None
    unknown: tuple[str, ...] = ()
    condition: bool = False
    sure: bool = True
    hint: bool = False

    @property
    def has_life(self) -> bool:
        """Whether it says how long, and not only to what level."""
        return self.hours is not None or self.years is not None


@lru_cache(maxsize=2**12)
def is_claim_label(label: str) -> bool:
    """Whether a text such as `Rated life L80 (h)` or `End of life` announces a claim, or a part of one."""
    found = tokens(label)
    kinds = {token.kind for token in found}
    if kinds & {"result", "tested", "hours"}:
        return False
    if kinds & {"rated_life", "end", "share"} or {"declared", "life"} <= kinds:
        return True
    if "word" in kinds or "number" in kinds:
        return False
    if "declared" in kinds:
        return "level" in kinds or "b" in kinds or not kinds & {"flux", "photon", "radiant", "survivors", "failures"}
    is_mean = any(token.text in ("mean", "median", "average", "avg") for token in found)
    return ("life" in kinds and not is_mean) or {"level", "b"} <= kinds


def names_makers_claim(label: str) -> bool:
    """Whether a label announces a claim and can be nothing else, as `Rated life` does and `Life` does not."""
    return is_claim_label(label) and any(token.kind in _SURE for token in tokens(label))


def labelled_claims(label: str, value: str) -> tuple[Stated, ...]:
    """The claims in the value under a claim's label. Every word of both must be understood."""
    text = f"{label}: {value}" if label else value
    before, after = tokens(label), tokens(value)
    kinds = {token.kind for token in before}
    sure = not label or bool(kinds & _SURE)
    if not after or (not sure and any(token.kind in ("result", "tested") for token in after)):
        return ()
    if not sure and not any(token.value for token in after):
        return ()
    # "End of life: L03 at 3000 h" tells of a lamp.
    of_lamp = any(token.kind == "hours" or re.fullmatch(r"l.?\d+", token.text) for token in after)
    if "end" in kinds and of_lamp and not any(token.kind in ("level", "b", "percent") for token in (*before, *after)):
        return ()
    after = _without_results(after)
    return _claims([*before, *_with_units(after, before)], text, sure)


def claims_in_title(title: str) -> tuple[Stated, ...]:
    """The claims in free text: each run of understood words that has a level or a word for life, with its figure."""
    found = tokens(title)
    if any(token.kind in ("result", "tested") for token in found):
        found = _without_results(found) if any(token.kind in ("declared", "rated_life") for token in found) else ()
    runs: list[list[Token]] = [[]]
    for token in found:
        if token.kind == "word":
            runs.append([])
        else:
            runs[-1].append(token)
    claims: list[Stated] = []
    for run in runs:
        kinds = {token.kind for token in run}
        sure = bool(kinds & _SURE)
        timed = bool(kinds & {"hours", "years"})
        named = sure or "life" in kinds
        if _is_other_figure(run, named, alone=len(runs) == 1):
            continue
        if (
            {"level", "b"} <= kinds
            or (timed and (named or "level" in kinds))
            or (named and "level" in kinds)
            or ("end" in kinds and "percent" in kinds)
            or (any(map(_is_usual_level, run)) and any(t.kind == "hours" and t.value >= _LONG_LIFE_H for t in run))
            or (sure and "life" in kinds and "number" in kinds)
        ):
            # A title's other numbers, such as the 60 of A60, are no part of the claim.
            kept = [t for t in run if t.kind != "number" or (not timed and t.value >= 1000)]
            claims += _claims(_with_units(tuple(kept), ()), title, sure)
    return tuple(claims)


def _is_other_figure(run: list[Token], named: bool, alone: bool) -> bool:
    """Whether a run is rather `25 % of rated life`, the fate of lamp L55, or the reflector lamp R80 in a title."""
    kinds = {token.kind for token in run}
    if any(token.kind == "percent" and _percentage(run, at).kind == "word" for at, token in enumerate(run)):
        return "level" not in kinds
    if "end" in kinds and not kinds & {"level", "percent", "declared", "rated_life"}:
        return True
    if not named and "b" not in kinds and ("failures" in kinds or not any(map(_is_usual_level, run))):
        return True
    is_reflector = any(token.kind == "level" and token.text[0] == "r" for token in run)
    return is_reflector and not (named or alone or "b" in kinds)


def _is_usual_level(token: Token) -> bool:
    return token.kind in ("level", "percent") and 50 <= token.value < 100 and token.value % 5 == 0


def hints_in(text: str) -> tuple[Stated, ...]:
    """The levels and shares in a line that states no claim. `Criterion: 80 %` is sure, and `Note: L80` a hint."""
    found = tokens(text)
    kinds = {token.kind for token in found}
    if kinds & {"result", "tested", "hours"}:
        return ()
    sure = "criterion" in kinds and "word" not in kinds
    hints = []
    for token in found:
        level = token._replace(kind="percent") if sure and token.kind == "number" else token
        if _is_usual_level(level) and (token.kind == "level" or kinds & {"criterion", "flux", "life"}):
            hints.append(Stated(text, level=level.value, quantity=_QUANTITIES.get(token.text[0])))
        elif token.kind == "b" and token.value in (5, 10, 20):
            hints.append(Stated(text, b=token.value))
    if re.fullmatch(r"(?i)by: (5|10|20|50) ?%?", text):
        hints.append(Stated(text, b=found[1].value))
    return tuple(replace(hint, sure=sure, hint=not sure) for hint in hints)


@lru_cache(maxsize=2**12)
def tokens(text: str) -> tuple[Token, ...]:
    """The figures and phrases of a text, in order."""
    plain = " ".join(fold(text[:LONGEST_LINE]).replace("_", " ").split())
    if re.fullmatch(r"[0-9]{1,9}", plain):
        return (Token("number", plain, float(plain)),)
    found: list[Token] = []
    run: list[str] = []
    for match in _TOKEN.finditer(plain):
        if match.lastgroup == "word":
            run.append(match[0])
        else:
            found += [*_phrases_in(run), _figure(match)]
            run = []
    return (*found, *_phrases_in(run))


def _figure(match: re.Match[str]) -> Token:
    kind = match.lastgroup or ""
    number = match[0] if kind == "number" else match.groupdict().get(f"{kind}_n")
    if number is None:
        return Token(kind, match[0])
    if kind == "level" and float(number) < _LOWEST_LEVEL:
        return Token("word", match[0])
    if match["k"]:
        return Token(kind, match[0], round(amount_value(number, whole=False) * 1000, 6))
    return Token(kind, match[0], amount_value(number, whole=kind in ("hours", "number", "yearly")))


@cache
def _phrases() -> Phrases:
    return compile_phrases(CLAIM_WORDS)


def _phrases_in(run: list[str]) -> list[Token]:
    """A run of words as the longest phrases that are known."""
    found = []
    rest = " ".join(run)
    while rest:
        matches = [(match[0], kind) for kind, pattern in _phrases() if (match := pattern.match(rest))]
        first = rest.partition(" ")[0]
        other = "filler" if re.fullmatch(HOURS, first) else "in_years" if re.fullmatch(YEARS, first) else "word"
        text, kind = max(matches, key=lambda entry: len(entry[0]), default=(first, other))
        found.append(Token(kind, text))
        rest = rest[len(text) :].lstrip()
    return found


def _without_results(found: tuple[Token, ...]) -> tuple[Token, ...]:
    """Without a result that follows or precedes the claim, as in `25000 h, projected 31000 h`."""
    kept: list[Token] = []
    in_result = False
    for at, token in enumerate(found):
        if token.kind == "result":
            others = [*kept, *(later for later in found[at:] if later.kind in ("declared", "rated_life"))]
            figures = any(later.kind in ("hours", "number") for later in found[at:])
            in_result = figures and any(other.kind in ("hours", "declared", "rated_life") for other in others)
        elif token.kind in ("declared", "rated_life"):
            in_result = False
        if not in_result:
            kept.append(token)
    return tuple(kept)


def _with_units(value: tuple[Token, ...], label: tuple[Token, ...]) -> list[Token]:
    """Give bare numbers the meaning that the label, or a unit elsewhere in the value, lends them."""
    kinds = {token.kind for token in (*label, *value)}
    result = []
    for token in value:
        if token.kind == "percent" and "share" in kinds:
            token = token._replace(kind="b")
        elif token.kind == "number":
            token = _bare_number(token, kinds)
        result.append(token)
    return result


def _bare_number(token: Token, kinds: set[str]) -> Token:
    if "unit" in kinds:
        return Token("hours", token.text, round(amount_value(token.text, whole=False) * 1000, 6))
    if "in_years" in kinds:
        return token._replace(kind="years")
    is_fraction = token.value < 1 and "sign" not in kinds
    percent = round(token.value * 100, 6) if is_fraction else token.value
    if "share" in kinds:
        return Token("b", token.text, percent)
    if ("end" in kinds and percent < 100) or (is_fraction and "flux" in kinds):
        return Token("level", token.text, percent)
    return token._replace(kind="word" if "hours" in kinds and token.value <= 100 else "hours")


def _percentage(found: list[Token], at: int) -> Token:
    """A percentage as a level or a share, by the nearest word that tells; a bare one is a level if it is over 50."""
    token = found[at]
    for side in (found[at + 1 :], found[:at][::-1]):
        telling = (t.kind for t in side if t.kind not in ("filler", "criterion", "flux") or _is_last(t, side))
        near = next(telling, "")
        if near in ("failures", "survivors"):
            return Token("b", token.text, token.value if near == "failures" else round(100 - token.value, 6))
        if near == "loss":
            return Token("level", token.text, round(100 - token.value, 6))
        if near in ("flux", "end", "photon", "radiant"):
            return token._replace(kind="level")
    return token._replace(kind="level" if token.value > 50 else "word")


def _is_last(token: Token, side: list[Token]) -> bool:
    """Whether a word for flux settles a percentage: it does in `80 % flux`, and not in `20 % flux loss`."""
    return token.kind == "flux" and not any(other.kind == "loss" for other in side[:4])


def _claims(found: list[Token], text: str, sure: bool) -> tuple[Stated, ...]:
    found = [_percentage(found, at) if token.kind == "percent" else token for at, token in enumerate(found)]
    found = [t._replace(kind="word") if t.kind in ("level", "b") and not 0 < t.value < 100 else t for t in found]

    def values(kind: str) -> list[float]:
        return [token.value for token in found if token.kind == kind]

    use_h = [*(hours * DAYS_A_YEAR for hours in values("daily")), *values("yearly")]
    lives: list[dict[str, Any]] = [{"hours": hours} for hours in values("hours")]
    if not lives:
        lives = [{"hours": round(years * use)} for years in values("years") for use in use_h]
    if not lives:
        lives = [{"years": years} for years in values("years")]
    named: Any = next((token.kind for token in found if token.kind in ("photon", "radiant")), None)
    unknown = tuple(token.text for token in found if token.kind in ("word", "result", "number"))
    base = Stated(text, quantity=named, unknown=unknown, condition=bool(values("condition")), sure=sure)
    terms = _terms(found)
    if not (lives or terms or unknown or named):
        return ()
    pairs = zip(lives, terms, strict=True) if len(lives) == len(terms) > 0 else product(lives or [{}], terms or [{}])
    return tuple(dict.fromkeys(replace(base, **life, **term) for life, term in pairs))


def _terms(found: list[Token]) -> list[dict[str, Any]]:
    """Each level with its share. A level that is said twice, as in `L80 (80 %)`, counts once."""
    terms: list[dict[str, Any]] = []
    for token in found:
        if token.kind not in ("level", "b"):
            continue
        if not terms or terms[-1].get(token.kind, token.value) != token.value:
            # The second share in `L80 B10/B50` belongs to the same level.
            terms.append(dict(terms[-1]) if terms and token.kind == "b" else {})
        terms[-1][token.kind] = token.value
        if token.kind == "level" and token.text[0] in _QUANTITIES:
            terms[-1]["quantity"] = _QUANTITIES[token.text[0]]
    return terms
