"""How rates, pulse counts and ratios are written. The models are rough, so three digits are the most shown."""

import math

from lampcore.core import formatting

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_PREFIXES = {-12: "p", -9: "n", -6: "µ", -3: "m", 0: "", 3: "k", 6: "M"}


def rounded(value: float, digits: int = 3) -> str:
    """`15,800` or `0.0327`; as `scientific` where that would be a long row of zeros."""
    value = float(f"{value:.{digits}g}")
    return f"{value:,.12g}" if value == 0 or 1e-4 <= abs(value) < 1e9 else scientific(value, digits)


def rounded_down(value: float) -> str:
    """As `rounded`, but never above the value: for a limit that the user is told to keep."""
    step = 10.0 ** (math.floor(math.log10(value)) - 2)
    return rounded(math.floor(round(value / step, 9)) * step)


def scientific(value: float, digits: int = 3) -> str:
    """`8.79 × 10⁻⁹`."""
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa} × 10{str(int(exponent)).translate(_SUPERSCRIPTS)}" if int(exponent) else mantissa


def amount(value: float) -> str:
    """`362`, `27,800` or `114 million`. A billion is not the same number in every language, so it is not used."""
    value = float(f"{value:.3g}")
    return f"{rounded(value / 1e6)} million" if 1e6 <= value < 1e12 else rounded(value)


def with_prefix(value: float, unit: str) -> str:
    """`59.06 µF`."""
    power = min(max(3 * math.floor(math.log10(float(f"{value:.4g}")) / 3), -12), 6)
    return f"{rounded(value / 10.0**power, 4)} {_PREFIXES[power]}{unit}"


def against(value: float, limit: float) -> str:
    """As `rounded`, with more digits where those would make the value look equal to the limit."""
    return rounded(value, next((d for d in range(3, 12) if float(f"{value:.{d}g}") != limit), 3))


def chance(probability: float) -> str:
    """`99.1 %`, never rounded to a certainty."""
    if probability > 0.999:
        return "over 99.9 %"
    return "under 0.1 %" if probability < 0.001 else formatting.percent(probability)


def change(ratio: float) -> str:
    """`+16.5 %` for 1.165; `× 307` or `÷ 12` where a percentage would be hard to grasp."""
    if not 0.1 <= ratio <= 3:
        return f"× {amount(ratio)}" if ratio > 1 else f"÷ {amount(1 / ratio)}"
    return "0 %" if abs(ratio - 1) < 5e-4 else f"{100 * (ratio - 1):+.1f} %".replace("-", "−")


def error(ratio: float) -> str:
    """An estimate against what was observed: `48.3 % too low`, or `523 times too high`."""
    if abs(ratio - 1) < 5e-4:
        return "within 0.05 %"
    size = formatting.percent(abs(ratio - 1)) if 0.05 <= ratio <= 3 else f"{amount(max(ratio, 1 / ratio))} times"
    return f"{size} too {'high' if ratio > 1 else 'low'}"
