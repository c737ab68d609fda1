"""Each lamp's own life, and the lives of shares of the lamps, in plain words."""

from lampcore.core import formatting
from lampcore.features.decay.model.lamp_lives import LAMPS_FOR_FIRM_B10, Basis, LampLives, ShareLife
from lampcore.features.decay.model.projection import Forecast


def describe_lives(lives: LampLives, result: Forecast) -> str:
    """B10 and B50 in a sentence, and the same with failures counted if there were any."""
    provisional = "" if result.reportable else "Provisionally, "
    reading = f"{provisional}{' and '.join(_share_text(share, result.limit_h) for share in lives.fading)}."
    if lives.with_failures:
        counted = " and ".join(_share_text(share, result.limit_h) for share in lives.with_failures)
        reading += f" Counting failed lamps too, {counted}."
    return reading


def _share_text(share: ShareLife, limit_h: float | None) -> str:
    """`L70B10 is 31,200 h`, held to the projection limit like any other life."""
    if share.life_h is None:
        if share.lamps_needed:
            lacking = f"it needs at least {formatting.count(share.lamps_needed, 'lamp')} with a life"
        elif share.beyond_h is None:
            lacking = "too few lamps show decay"
        else:
            lacking = f"too few lamps show decay; it lies beyond {formatting.life(share.beyond_h)}"
        return f"{share.name} cannot be given ({lacking})"
    life = formatting.life(share.life_h)
    if limit_h is not None and share.life_h > limit_h:
        return f"{share.name} is more than {formatting.limit(limit_h)} (calculated {life})"
    return f"{share.name} is {life}"


def describe_shares(lives: LampLives, level: float) -> str:
    """What B10 and B50 mean."""
    terms = f"B10 is the time by which a tenth of the surviving lamps are below {level:g} %, and B50 half of them."
    if lives.with_failures:
        terms += " F10 and F50 also count lamps that went dark."
    return terms


def lamp_life_warnings(lives: LampLives, result: Forecast) -> tuple[str, ...]:
    """The lamps that have no life or are left out, and whether the rest are enough for B10."""

    def named(basis: Basis) -> list[str]:
        return [lamp.lamp for lamp in lives.lamps if lamp.basis == basis]

    steady, unread = named("no-decay"), named("too-few-readings")
    warnings = []
    if steady:
        warnings.append(
            f"No decay is seen in {formatting.count(len(steady), 'lamp')} ({formatting.listing(steady)}). Such a lamp "
            "is given no life, and counts as outlasting the others."
        )
    if named("failed"):
        warnings.append(f"Failed, and left out of the B lives: {formatting.listing(result.curve.failed_lamps())}.")
    if unread:
        warnings.append(
            f"Left out, with fewer than three usable readings in the fit window: {formatting.listing(unread)}."
        )
    b10, counted = lives.fading[0], len(lives.ranked)
    if b10.life_h is not None and b10.percent <= 10 and counted < LAMPS_FOR_FIRM_B10:
        warnings.append(
            f"With {formatting.count(counted, 'lamp')}, {b10.name} rests on the few shortest lives and is rough. It "
            f"takes {LAMPS_FOR_FIRM_B10} lamps to be 95 % sure that one of them is among the worst tenth."
        )
    return tuple(warnings)
