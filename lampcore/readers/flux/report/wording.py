"""What a report's titles say: the quantity of a table, the condition of a test, and the product."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from lampcore.readers.language.words import compile_phrases, fold, meanings, table, words
from lampcore.readers.layout.headings import amount_spans, amount_value, heading_of
from lampcore.readers.layout.metadata import fact, in_standard_unit

#: A longer phrase hides the shorter ones inside it. All but `flux` and `other` are kinds of DecayBatch.series.
_QUANTITIES = compile_phrases(
    {
        "flux": """lumen*, flux, luminous, light output, radiant power, optical power, radiometric power, ppf, lm, lf,
            φ, φv, φe, phi, lichtstrom*, strahlungsfluss, flujo, flusso, fluxo, strumien*, потік, потоку, поток,
            потока""",
        "shift": """δu v, δuv, δ u v, du v, d u v, delta u v, delta uv, chromaticity shift, colour shift, color shift,
            chromaticity change, colour change, color change, colour maintenance, color maintenance, farbortversch*,
            farbversch*, farbortander*, derive chromatique, desplazamiento cromatico""",
        "cct_k": "cct, tcp, colour temperature, color temperature, farbtemperatur",
        "power_w": "input power, electrical power, power w, wattage, leistungsaufnahme",
        "other": """voltage, volts, vf, uf, efficacy, luminous efficacy, lm w, cri, wavelength, duv, δu, δv, δcct,
            cct shift, cct change, *spannung, lichtausbeute, tension, voltaje, tensione, napiecie, напруга,
            напряжение""",
        "colour": "chromaticity, colour, color, farbort*, chromaticite, cromaticidad",
    }
)
_CHINESE = {"光通": "flux", "流明": "flux", "色漂": "shift", "色度漂": "shift", "电压": "other", "電壓": "other"}
_COORDINATES = {"u": "u_prime", "v": "v_prime", "x": "x", "y": "y"}
_PRODUCT_LABELS = compile_phrases(
    {
        "product": """part number, part no, part, p n, pn, model, model no, model number, model name, type no,
            product, product name, product code, order code, ordering code, part name, led model, led type,
            tested model, device tested, device under test, artikelnummer, typ, produkt, modele, modelo, reference""",
    }
)
_SUMMARY = compile_phrases({"summary": "summary, overview, zusammenfassung, ubersicht, resume, resumen"})

_SET = re.compile(
    r"(?i:\b(?:data ?set|set|group|condition|test|lot|batch|datensatz|gruppe|serie|groupe|grupo)"
    r"\s*(?:no\.?|nr\.?|#)?\s*:?\s*)(\d{1,3}|[A-Z]|[IVX]{2,4})(?![\w°]|[.,-]\d| ?(?:°|mA|C\b|h\b))"
)
_DETAIL = re.compile(
    r"(?i)\bLM[- ]?\d\d\b|\b(cct|vf|voltage)\W{0,4}[\d.,]+ ?[KV]\b|\bcri\W{0,3}\d+|\d{4} ?K( CCT)?|\bcct: \d+"
)
_DEGREES = r"(?:[°⁰]\s?[CС]|deg\.?\s?C|oC)"
_TEMPERATURE = re.compile(
    rf"(?<![\w.,])([-−]?\d{{1,3}}(?:[.,]\d+)?)(?:\s?(?:±|\+/-)\s?[\d.,]+)?\s?(?:{_DEGREES}|C\b(?![-.]?\d))"
    rf"|{_DEGREES}[)\]]?\s*[:=|]?\s*([-−]?\d{{1,3}}(?:[.,]\d+)?)(?![\d.,]*\s?(?:[°%hKAC]|mA|\d))"
)
_LIMIT = re.compile(
    r"(?i)([<>≥≤±~]=?|\+/-|\b(min|max|minimum|maximum|least|than|above|below|to|within)\b\W*|\d ?[-–])\s*$"
)
_AIR = re.compile(
    r"(?i)\b(t ?a|t ?amb\w*|t ?air|air|ambient\w*|surrounding|room|umgebung\w*|t ?j|junction|measure\w* at)\b"
)
_CASE = re.compile(r"(?i)\b(t ?[cs]p?|t ?case|case|solder|gehäuse\w*)\b")
#: A measured case temperature lies this near its nominal one.
NEAR_C = 4.9


@dataclass(frozen=True)
class Condition:
    """What tells one data set from another. None is "not said"."""

    label: str | None = None
    case_temp_c: float | None = None
    current_ma: float | None = None
    product: str | None = None
    cct_k: float | None = None

    def agrees(self, other: "Condition") -> bool:
        """Whether nothing that both say differs."""
        pairs = ((self.label, other.label), (self.product, other.product), (self.cct_k, other.cct_k))
        return (
            all(None in pair or pair[0] == pair[1] for pair in pairs)
            and _near(self.case_temp_c, other.case_temp_c, NEAR_C)
            and _near(self.current_ma, other.current_ma, 0.04 * (self.current_ma or 0))
        )

    def filled_from(self, other: "Condition") -> "Condition":
        """With what only the other says."""
        return Condition(
            *(b if a is None else a for a, b in zip(vars(self).values(), vars(other).values(), strict=True))
        )


def _near(first: float | None, second: float | None, tolerance: float) -> bool:
    return first is None or second is None or abs(first - second) <= tolerance


def line_text(cells: Iterable[str]) -> str:
    """A line's cells as one text, without a contents page's dots."""
    return re.sub(r"(?: ?[.·…]){4,}", " ", " | ".join(cell for cell in cells if cell))[:400]


@lru_cache(maxsize=2**12)
def quantities_in(text: str) -> frozenset[str]:
    """The quantities that a title or heading names. A detail such as `CCT: 3000 K` or `LM-80` names none."""
    text = _DETAIL.sub(" ", text)
    found = {*meanings(text, _QUANTITIES), *(kind for word, kind in _CHINESE.items() if word in text)}
    if re.search(r"[(\[]m?V[)\]]", text):
        found.add("other")
    axes = re.findall(r"(?<![\wΔδ'’′])(?:CIE ?|[cC]{1,2})?([uv](?= ?['’′])|[xy]\b(?! ?\d))", text)
    if len(set(axes)) == 1 and found <= {"colour"}:
        return frozenset([_COORDINATES[axes[0]]])
    if len(found) > 1:
        found.discard("colour")
    return frozenset(found)


def temperatures_in(text: str) -> list[float]:
    """The case temperatures in a line, in order: no limit, no tolerance and no temperature of the air."""
    found, end, is_air = [], 0, False
    for match in _TEMPERATURE.finditer(text):
        before, end = text[end : match.start(match.lastindex or 0)], match.end()
        labels = sorted(
            [(m.start(), True) for m in _AIR.finditer(before)] + [(m.start(), False) for m in _CASE.finditer(before)]
        )
        if labels:
            is_air = labels[-1][1] and not re.search(r"(?i)t ?[cs]\w* ?=\s*t ?a|case (and|&|/)", before)
        elif re.search(r"[^\W\d_]{3}", before):
            is_air = False
        if _LIMIT.search(before) or re.match(r"\s?(or (more|less|higher)|min\b|max\b|[-–~] ?\d+ ?°)", text[end:]):
            continue
        called_air = re.match(r"(?i) \(?(ambient|air)\b(?! ?(temp\w*)?\W{0,3}\d)", text[end:])
        if not is_air and not called_air:
            found.append(amount_value(match[1] or match[2], False))
    return [value for value in found if -100 < value < 250]


def currents_in(text: str) -> list[float]:
    """The drive currents in a line, in mA."""
    text = re.sub(r"[(\[](m?A)[)\]]\s*[:=|]?\s*([\d.,]+)", r"\2 \1", text)
    found, last = [], 0
    for number, unit, start, end in amount_spans(text):
        before, last = text[last:start], end
        spelt = unit == "milliamps" or (unit == "amps" and text[end - 1] == "A" and not text[start : end - 1].isdigit())
        other = re.search(r"(?i)measur\w* (current|at)|\bmax|\brated", before) or re.search(r"[\w-]$", before)
        if spelt and not other and not _LIMIT.search(before):
            found.append(in_standard_unit("current", amount_value(number, unit == "milliamps"), unit))
    return [value for value in found if value]


def one_of(values: Sequence[float], tolerance: float) -> float | None:
    """The nominal value, which is the roundest, if all lie near it."""
    if not values or max(values) - min(values) > tolerance:
        return None
    return min(values, key=lambda value: (value % 5 != 0, value % 1 != 0))


@lru_cache(maxsize=2**12)
def condition_in(text: str) -> Condition:
    """What one line says of one data set. A line that lists several says nothing."""
    labels = set(_SET.findall(text))
    currents = currents_in(text)
    ccts = set(re.findall(r"(?<![\w.,-])([1-9]\d00) ?K\b", text))
    return Condition(
        labels.pop() if len(labels) == 1 else None,
        one_of(temperatures_in(text), NEAR_C),
        one_of(currents, 0.04 * max(currents, default=0)),
        product_in(text.split(" | ")),
        float(ccts.pop()) if len(ccts) == 1 else None,
    )


def product_in(cells: Sequence[str]) -> str | None:
    """The product after a label such as `Part number`, in the same cell or the next."""
    parts = [part.strip() for cell in cells for part in re.split(r"[:;,]", cell) if part.strip()]
    for label, value in pairwise(parts):
        if _is_product_label(label) and not _is_product_label(value) and re.search(r"[\dA-Z]", value):
            is_heading = heading_of(value).role is not None and not re.search(r"\d", value)
            if not is_heading and 1 < len(value) < 80 and fact("product", value):
                return value
    return None


def _is_product_label(text: str) -> bool:
    return len(text) < 30 and _PRODUCT_LABELS[0][1].fullmatch(words(text)) is not None


def names_sets(text: str) -> bool:
    """Whether a heading says that its column lists data sets, and not lamps."""
    return (
        re.search(r"\b(data ?sets?|sets?|groups?|conditions?|datensatz|temp\w*|t[cs]|tcase)\b", fold(text)) is not None
    )


def speaks_of_means(text: str) -> bool:
    """Whether a title is that of a summary."""
    return bool(meanings(text, _SUMMARY)) or "mean" in meanings(text, table("HEADINGS"))


def title_words(text: str) -> frozenset[str]:
    """A title's words, less those with which a table only goes on: `Table 4 (continued)`, `samples 11 to 20`."""
    text = re.sub(
        r"(?i)\b(tab\w*|page|seite|part)\.? ?[\d.-]+[a-z]?|\d[\d,. ]*h?\s?(-|–|to)\s?\d[\d,. ]*(h\w*)?", " ", text
    )
    plain = words(text).split()
    return frozenset(
        w for w in plain if not meanings(w, table("CONTINUED")) and heading_of(w).role not in ("lamp", "number")
    )
