"""Hours per start for a lamp design, from batches split between the standard and the rapid regime."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, stdev

from lampcore.core import formatting
from lampcore.core.errors import InputError
from lampcore.features.switching.model.estimate import Interval, require_usable, student_t
from lampcore.features.switching.model.life import RAPID_ON_H, STANDARD_ON_H, balanced_life_h, published_life_h

MOST_PAIRS = 50
#: Pairs that differ by more than this factor are unlikely to be of one design.
_WIDEST_DISAGREEMENT = 1.5


@dataclass(frozen=True)
class Pair:
    """One batch's mean life in the standard regime, and its mean cycles to failure in the rapid one."""

    name: str
    life_h: float
    cycles: float

    @property
    def hours_per_start(self) -> float:
        """The burning hours lost over the starts gained (the patent's equation 6). Refused unless above zero."""
        require_usable(f'The standard life of pair "{self.name}"', self.life_h)
        require_usable(f'The mean cycles of pair "{self.name}"', self.cycles)
        rapid_lit_h, standard_starts = self.cycles * RAPID_ON_H, self.life_h / STANDARD_ON_H
        refusal = f'Pair "{self.name}" gives no hours per start above zero:'
        remedy = "Check that hours and cycles are not swapped, and that both halves are of one batch."
        if self.life_h <= rapid_lit_h or math.isclose(self.life_h, rapid_lit_h):
            raise InputError(
                f"{refusal} its lamps burnt {formatting.hours(rapid_lit_h)} in the rapid test, no less than the "
                f"{formatting.hours(self.life_h)} of the standard one, so the extra starts cost them nothing. {remedy}"
            )
        if self.cycles <= standard_starts or math.isclose(self.cycles, standard_starts):
            raise InputError(
                f"{refusal} its lamps made {self.cycles:,.0f} starts in the rapid test, no more than the "
                f"{standard_starts:,.0f} of the standard one, so starts are not what wore them out. {remedy}"
            )
        return (self.life_h - rapid_lit_h) / (self.cycles - standard_starts)


@dataclass(frozen=True)
class Calibration:
    """Hours per start, with the pairs behind it. A value that was only typed in has none."""

    name: str
    hours_per_start: float
    pairs: tuple[Pair, ...] = ()

    @property
    def interval(self) -> Interval | None:
        """Where the value of a further batch lies 9 times in 10: Student's prediction interval on the logarithms."""
        if len(self.pairs) < 2:
            return None
        scatter = stdev(math.log(pair.hours_per_start) for pair in self.pairs)
        factor = math.exp(student_t(len(self.pairs) - 1) * scatter * math.sqrt(1 + 1 / len(self.pairs)))
        return self.hours_per_start / factor, self.hours_per_start * factor

    @property
    def warnings(self) -> tuple[str, ...]:
        """What weakens this calibration."""
        values = [pair.hours_per_start for pair in self.pairs]
        if len(values) == 1:
            return ("The calibration rests on one pair, so its own error is unknown. Test a second batch both ways.",)
        if values and max(values) > _WIDEST_DISAGREEMENT * min(values):
            return (
                f"The calibration's pairs disagree, from {min(values):.3g} h to {max(values):.3g} h per start. "
                "Check that they are of one lamp design.",
            )
        return ()


@dataclass(frozen=True)
class Trial:
    """A pair's measured life beside what each formula makes of its cycles."""

    pair: Pair
    published_h: float
    balanced_h: float

    @property
    def published_error(self) -> float:
        """As a fraction of the measured life; above zero is too long."""
        return self.published_h / self.pair.life_h - 1

    @property
    def balanced_error(self) -> float:
        """As a fraction of the measured life; above zero is too long."""
        return self.balanced_h / self.pair.life_h - 1


#: The patent's table 1: 20 W lamps without cathode preheating, ten to each regime. Its mean is printed as 0.96.
PATENT = Calibration(
    "Patent default",
    0.96,
    (Pair("Batch 1", 10_940, 15_014), Pair("Batch 2", 4_892, 6_620), Pair("Batch 3", 5_224, 6_927)),
)


def calibrate(name: str, pairs: Sequence[Pair]) -> Calibration:
    """The mean hours per start of the pairs. Any pair that gives zero or less is refused."""
    if not pairs:
        raise InputError("A calibration needs at least one pair. Enter a batch's standard life and its mean cycles.")
    if len(pairs) > MOST_PAIRS:
        raise InputError(f"A calibration takes at most {MOST_PAIRS} pairs. Give one row of means for each batch.")
    hours_per_start = fmean(pair.hours_per_start for pair in pairs)
    require_usable("Hours per start", hours_per_start)
    return Calibration(name, hours_per_start, tuple(pairs))


def given_calibration(hours_per_start: float | None) -> Calibration:
    """A bare value as a calibration. None, or the patent's own value, is the patent's calibration."""
    require_usable("Hours per start", hours_per_start)
    if hours_per_start is None or hours_per_start == PATENT.hours_per_start:
        return PATENT
    return Calibration("Entered value", hours_per_start)


def trials(calibration: Calibration) -> tuple[Trial, ...]:
    """Each pair predicted by both formulas; nothing for fewer than two pairs.

    The balanced formula would fit its own pairs by construction, so it is calibrated on the other pairs alone.
    """
    pairs = calibration.pairs
    return tuple(
        Trial(
            pair,
            published_life_h(pair.cycles, calibration.hours_per_start),
            balanced_life_h(pair.cycles, fmean(other.hours_per_start for other in pairs[:at] + pairs[at + 1 :])),
        )
        for at, pair in enumerate(pairs if len(pairs) > 1 else ())
    )


def evidence_for(calibration: Calibration) -> Calibration:
    """The calibration on whose pairs the formulas can be tried: this one if it has two or more, else the patent's."""
    return calibration if len(calibration.pairs) > 1 else PATENT
