"""Telling the names of lamps from those of summaries, such as `Average`, and from other quantities."""

import re
from collections import Counter
from collections.abc import Sequence

from lampcore.readers.language.words import table, without, words
from lampcore.readers.layout.headings import heading_of

_NOT_LAMPS = (
    "summary", "mean", "other", "note", "date", "ambient", "temperature", "current", "watts", "units_tested",
    "failures", "count", "flux", "hours", "declared_life", "life", "running",
)  # fmt: skip
_NO_DIGITS = str.maketrans("", "", "0123456789")
#: Beyond this many kinds of name they are serial numbers, and only those without digits are looked up.
_MOST_STEMS = 2000


def stems(names: Sequence[str]) -> list[str]:
    """Each name without its digits, which the lamps of a batch mostly share."""
    return "\n".join(names).translate(_NO_DIGITS).split("\n") if names else []


def name_pattern(name: str) -> str:
    """What the names of a series share: they differ in their digits, or in a last letter as `Lamp A` does."""
    return re.sub(r"\b[A-Z]$", "", name).translate(_NO_DIGITS)


def not_lamps(names: Sequence[str]) -> dict[int, str]:
    """The positions of the names that are not lamps, each with its meaning. `SD1`, `SD2` and `SD3` are lamps."""
    if not names or (
        "\n".join([names[0].translate(_NO_DIGITS)] * len(names)) == "\n".join(names).translate(_NO_DIGITS)
        and len(names) > 2
    ):
        return {}
    stem_of = stems(names)
    counts = Counter(stem_of)
    rare = {stem for stem, count in counts.items() if stem and (count < 3 or count < len(names) / 4)}
    positions = rack_stems(names) if rare and len(counts) <= _MOST_STEMS else set()
    found = {}
    for at, stem in enumerate(stem_of if rare else ()):
        plain = stem == names[at]
        if stem in rare and (plain or (len(counts) <= _MOST_STEMS and stem not in positions)):
            role = heading_of(names[at] if counts[stem] == 1 else stem).role
            numbered = not plain and (counts[stem] > 1 or role not in ("summary", "mean"))
            if role in _NOT_LAMPS and not (numbered and (role not in ("summary", "mean") or len(counts) == 1)):
                found[at] = role or ""
            elif names[at] in ("n", "N") and len(counts) < 10 and max(counts.values()) > 2:
                found[at] = "count"
    return found


def rack_stems(names: Sequence[str]) -> set[str]:
    """The letters of codes that run on, as in `SA1`, `SB1`, `SC1`, `SD1`: such an `SD` is a place on the rack."""
    codes = {stem for name, stem in zip(names, stems(names), strict=True) if stem != name}
    codes = {stem for stem in codes if re.fullmatch("[A-Z]{2}[ _-]?", stem)}
    firsts = Counter(stem[0] for stem in codes if heading_of(f"{stem}1").role is None)
    return {stem for stem in codes if firsts[stem[0]] > 1}


def own_name(text: str) -> str:
    """A column's label without its unit and the words for flux: `L01` from `Flux L01 (lm)`."""
    text = re.sub(r"[(\[]([^()\[\]]*)[)\]]", lambda m: "" if heading_of(f"x ({m[1]})").unit else m[0], text)
    return without(text, table("FLUX_WORDS"))


def is_lamp_name(text: str) -> bool:
    """Whether a label is like `L01`, `7` or `Sample A`."""
    named = heading_of(text).role in ("lamp", "number") and len(words(text).split()) > 1
    return named or re.fullmatch(r"[^\W\d_]{0,3}[\s#_-]*\d+", text) is not None
