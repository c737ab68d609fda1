"""The quantities that a lab measures beside the flux, told from a heading or from a table's title."""

import re
from functools import lru_cache
from typing import Literal

from lampcore.core.batches import SeriesKind
from lampcore.readers.language.words import meanings, table, unit_of, without, words

#: `other` is a quantity such as voltage, which is not kept and is never flux.
Beside = SeriesKind | Literal["other"]

_PRIME = r"(?:\s?['’′´ʹʼ`]|[ _]?prime)"
_ALONE = r"(?<![^\W\d_])"
_DELTA = rf"(?:[δ∆△]|delta|{_ALONE}d)[ _]?\(?"
_SYMBOLS: tuple[tuple[Beside, re.Pattern[str]], ...] = (
    ("shift", re.compile(rf"{_DELTA}u{_PRIME}[ ,_]*v{_PRIME}?\)?|(?:[δ∆△]|delta)[ _]?\(?u[ _]?v\b")),
    ("other", re.compile(rf"{_DELTA}(?:[uv]{_PRIME}|cct)|{_ALONE}u{_PRIME}[ ,_]*v{_PRIME}")),
    ("u_prime", re.compile(rf"{_ALONE}u{_PRIME}(?![^\W\d_])")),
    ("v_prime", re.compile(rf"{_ALONE}v{_PRIME}(?![^\W\d_])")),
    ("x", re.compile(rf"{_ALONE}(?:(?:cie|chromaticity|farbort)[ _-]*(?:1931 ?)?\(?x|ccx|x \(?cie)(?![^\W\d_])")),
    ("y", re.compile(rf"{_ALONE}(?:(?:cie|chromaticity|farbort)[ _-]*(?:1931 ?)?\(?y|ccy|y \(?cie)(?![^\W\d_])")),
)
_COORDINATES: dict[str, Beside] = {"x": "x", "y": "y"}
_COLOUR_SHIFT = re.compile(r"\b(?:shift|change|drift)\b")


@lru_cache(maxsize=2**12)
def symbol_in(text: str) -> Beside | None:
    """The quantity that a symbol such as `u'` or `Δu'v'` names."""
    plain = text[:200].casefold()
    kind = next((kind for kind, pattern in _SYMBOLS if pattern.search(plain)), None)
    if kind is None or not _COLOUR_SHIFT.search(plain):
        return kind
    return "shift" if kind == "shift" or re.search(rf"u{_PRIME}[ ,_]*v", plain) else "other"


@lru_cache(maxsize=2**12)
def beside_flux(text: str) -> Beside | None:
    """The quantity other than flux that a heading names."""
    symbol, named = symbol_in(text), meanings(text, table("BESIDE"))
    if symbol:
        return "shift" if symbol == "other" and "shift" in named else symbol
    if "shift" in named:
        return "shift"
    roles = meanings(text, table("HEADINGS"))
    if "cct_k" in named:
        changed = _COLOUR_SHIFT.search(words(text)) or {"summary", "declared_life"} & set(roles)
        return "other" if changed or "rated" in meanings(text, table("POWER")) else "cct_k"
    if named:
        return "other"
    units = [unit_of(unit) for unit in re.findall(r"[(\[]([^()\[\]]*)[)\]]", text)]
    if "flux" in roles or "radiant" in units or "radiant" in meanings(text, table("QUALITIES")):
        return None
    if "watts" in roles or "watts" in units:
        return "other" if "percent" in units else "power_w"
    return "other" if "other" in units else None


def without_quantity(text: str) -> str:
    """What else a heading says: `L01` from `L01 CCT (K)`."""
    text = re.sub(r"[(\[]([^()\[\]]*)[)\]]", lambda m: "" if unit_of(m[1]) or beside_flux(m[1]) else m[0], text)
    for _, pattern in _SYMBOLS:
        text = re.sub(pattern.pattern, " ", text, flags=re.IGNORECASE)
    known = r"(?i)\b(?:colou?r|chromaticity|correlated|shift|temperature|measured|input|power|leistung)\b"
    return without(re.sub(known, " ", text.replace("_", " ")), table("BESIDE"))


def titled_quantity(title: str) -> Beside | None:
    """The quantity that a part of a title names all by itself, as in `Set 1, 85 °C (Forward voltage)`.

    `High power LED`, `Mains voltage 230 V` and `Colour: white` describe the lamps, and name none.
    """
    title = re.sub(r"(?i)^\W*(?:table|tab)\.? ?[\w.-]+ ?:", "", title[:200].replace("_", " "))
    title = re.sub(r"(?i)[\d.]+ ?(?:°\s?C|℃|C\b|mA\b)", " ", title)
    found: list[Beside] = []
    for part in re.split(r"[,;|()\[\]/]|\s[-–—]\s|(?<=:)", title):
        bare = part.strip().casefold()
        kind = beside_flux(part) or _COORDINATES.get(bare)
        if not kind or bare.endswith(":") or re.search(r"\d ?[VWK]\b|(?<=[^\W\d]) \d{4}\b(?<!1931|1976)", part):
            continue
        rest = without(without_quantity(part), table("TITLE_WORDS"))
        if len(re.sub(r"[\W\d_]", "", rest)) < 2 or (":" not in title and _labels_values(part, kind)):
            found.append(kind)
    kept = [kind for kind in found if kind != "other"]
    return next(iter(kept or found), None)


def _labels_values(text: str, kind: Beside) -> bool:
    """Whether a quantity stands beside a batch's name, as in `Rack 2 CCT`, and does not describe its lamps."""
    if kind == "shift" or symbol_in(text) or "forward voltage" in words(text):
        return True
    ends = re.search(r"(?:^cct|\b(?:cct|voltage|vf|power|colou?r|chromaticity)$)", words(text))
    return ends is not None and not meanings(text, table("OF_LAMPS"))


def loss_named(text: str) -> bool:
    """Whether a heading or a title says that its values are flux lost, or the change in it."""
    found = meanings(text, table("LOSSES"))
    if not {"loss", "change"} & set(found) or beside_flux(text):
        return False
    return not {"temperature", "current", "watts", "summary", "ambient"} & set(meanings(text, table("HEADINGS")))
