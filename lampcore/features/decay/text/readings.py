"""What there is to say of a test's readings: those that look wrong, and what the mean leaves out."""

from collections.abc import Sequence

from lampcore.core import formatting
from lampcore.core.batches import Exclusion

_CORRECT_IT = "Correct the readings or leave the wrong one out."
#: Each follows the words of `about_reading`.
NEGATIVE_FLUX = f"is negative or infinite, which no flux can be. {_CORRECT_IT}"
NEGATIVE_HOURS = f"has negative burning hours. {_CORRECT_IT}"
DARK_MEAN = f"shows no light, which a mean over working lamps cannot. {_CORRECT_IT}"
GIVEN_TWICE = f"is given twice, with different values. {_CORRECT_IT}"
REVIVED = f"gives light although it was recorded as failed, or as zero, before. {_CORRECT_IT}"
COPIED = "repeats the reading before to the last digit, as do the later ones. Check that it was measured."


def about_reading(lamp: str | None, at_h: float, complaint: str) -> str:
    """A complaint with its subject. A reading of an averaged curve has no `lamp`."""
    subject = "The reading" if lamp is None else f"Lamp {lamp}"
    return f"{subject} at {formatting.hours(at_h)} {complaint}"


def slipped_decimal(flux: float, neighbour: float, relative: bool) -> str:
    """The complaint about a reading that is far from its neighbour. `relative` values are fractions."""
    found, near = (formatting.percent(value, 2) if relative else f"{value:,.6g}" for value in (flux, neighbour))
    return (
        f"reads {found}, next to a reading of {near}: a slipped decimal point? "
        "Correct the value, leave it out, or record the lamp as failed if it did fail."
    )


def growth(factor: float, of_initial_reading: bool) -> str:
    """The complaint about a reading of `factor` times the initial one, or about that initial one."""
    times = f"{factor:.1f} times"
    found = f"is followed by {times} as much" if of_initial_reading else f"reads {times} its initial flux"
    return f"{found}, which no lamp reaches. {_CORRECT_IT}"


def jump(change: float) -> str:
    """The complaint about a step of `change`, a fraction of the reading before."""
    return f"jumps by {100 * change:+.1f} % in one step. Check that reading."


def round_shift(at_h: float, change: float) -> str:
    """A whole round that leaves the trend by the fraction `change`."""
    return (
        f"At {formatting.hours(at_h)} every lamp moves together, by {100 * change:+.1f} % against the trend "
        "since the round before. Unless the lamps did change so, check the photometer's calibration and the room "
        "temperature on both days."
    )


def also_check(message: str, others: Sequence[tuple[str | None, float]]) -> str:
    """The message on one reading, followed by the lamp and hour of the other doubtful ones."""
    if not others:
        return message
    places = [f"{lamp or 'the curve'} at {formatting.hours(at_h)}" for lamp, at_h in others]
    return f"{message} Also check {formatting.listing(places)}."


def excluded(readings: int, exclusions: Sequence[Exclusion]) -> str:
    """How many readings are left out, and why."""
    reasons = formatting.listing(list(dict.fromkeys(map(exclusion_text, exclusions))))
    return f"Excluded from the analysis: {formatting.count(readings, 'reading')} ({reasons})."


def no_initial_round(first_h: float) -> str:
    """The refusal of absolute values that begin too late."""
    return (
        f"There is no initial reading: the first is at {formatting.hours(first_h)}, so absolute values "
        "cannot be normalised. Add the readings at 0 h (or after up to 100 h of ageing), or give percentages."
    )


def too_many_cells(lamps: int, rounds: int) -> str:
    """The refusal of a batch whose lamps share hardly any rounds."""
    return f"{lamps:,} lamps in {rounds:,} separate rounds are too many for one batch. Split it."


def no_initial_reading(lamps: Sequence[str]) -> str:
    """Lamps that cannot be normalised, while others can."""
    return f"Left out of the mean, having no initial reading to normalise by: {formatting.listing(lamps)}."


def late_initial_reading(lamps: Sequence[str]) -> str:
    """Lamps whose initial reading is from a later round."""
    names = formatting.listing(lamps)
    return f"Normalised by a later reading than the other lamps, having missed the first round: {names}."


def rebased(initial_h: float) -> str:
    """Relative values that do not start at 100 %."""
    return (
        f"The reading at {formatting.hours(initial_h)} was taken as the initial one and set to "
        "100 %. If the values are already relative to 0 h, add a 0 h reading of 100 %."
    )


def repeated_hours(hours: Sequence[float]) -> str:
    """An averaged curve with two points at one hour."""
    listed = formatting.listing([formatting.hours(at_h) for at_h in hours])
    return f"The curve lists the same hour twice ({listed}); both points are kept."


def count_ignored(units: int, averaged: bool) -> str:
    """A count of lamps that differs from what the batch shows."""
    shown = "counts its lamps round by round" if averaged else "lists its lamps one by one"
    return f"The given count of {units} was ignored: this batch {shown}."


def missed_readings(first: Sequence[tuple[str, float]], total: int) -> str:
    """The lamp and hour of the `first` of `total` readings that were not taken."""
    named = [f"{lamp} at {formatting.hours(at_h)}" for lamp, at_h in first]
    if total > len(first):
        named.append(f"{total - len(first):,} more")
    return f"No reading for {formatting.listing(named, most=len(named))}. The mean there is over the other lamps."


def exclusion_text(exclusion: Exclusion) -> str:
    """Such as `L03 at 2,000 h: dirty sphere`."""
    at = None if exclusion.hours is None else formatting.hours(exclusion.hours)
    return f"{' at '.join(filter(None, [exclusion.lamp, at]))}: {exclusion.reason}"
