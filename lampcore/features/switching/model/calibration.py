"""Hours per start for a lamp design, from batches split between two regimes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, stdev

from lampcore.core.confidence import student_t
from lampcore.features.switching.model.estimate import Interval
from lampcore.features.switching.model.life import RAPID, STANDARD_ON_H, Regime, balanced_life_h, published_life_h


@dataclass(frozen=True)
class Pair:
    """One batch's mean life in a slow regime, and its mean cycles to failure in a faster one.

    `on_minutes` and `off_minutes` are the faster regime's. Left out, the two are the standard and the rapid regime.
    """

    name: str
    life_h: float
    cycles: float
    on_minutes: float = RAPID.on_minutes
    off_minutes: float = RAPID.off_minutes
    life_on_minutes: float = 60 * STANDARD_ON_H

    @property
    def regime(self) -> Regime:
        """The regime in which the cycles were counted."""
        return Regime(self.on_minutes, self.off_minutes)

    @property
    def in_usual_regimes(self) -> bool:
        """Whether its halves ran in the standard and the rapid regime."""
        return self == Pair(self.name, self.life_h, self.cycles)

    @property
    def rapid_lit_h(self) -> float:
        """The hours that the rapid half burnt."""
        return self.cycles * self.regime.on_h

    @property
    def standard_starts(self) -> float:
        """The starts that the standard half made."""
        return self.life_h / (self.life_on_minutes / 60)

    @property
    def hours_per_start(self) -> float:
        """The burning hours lost over the starts gained: h = (T1 - T2) / (n2 - n1) [CFL-patent, eq. 6].

        T1 is `life_h` and n2 is `cycles`. Valid where the rapid half burnt fewer hours and made more starts.
        """
        return (self.life_h - self.rapid_lit_h) / (self.cycles - self.standard_starts)


@dataclass(frozen=True)
class Calibration:
    """Hours per start, with the pairs behind it. A value that was only typed in has none."""

    name: str
    hours_per_start: float
    pairs: tuple[Pair, ...] = ()

    @property
    def interval(self) -> Interval | None:
        """Where the value of a further batch lies 9 times in 10: Student's prediction interval on the logarithms.

        bounds = h * exp(±t * s * sqrt(1 + 1 / k)) in hours, for k pairs whose ln h have the standard deviation s.
        None for fewer than two pairs.
        """
        if len(self.pairs) < 2:
            return None
        scatter = stdev(math.log(pair.hours_per_start) for pair in self.pairs)
        factor = math.exp(student_t(len(self.pairs) - 1) * scatter * math.sqrt(1 + 1 / len(self.pairs)))
        return self.hours_per_start / factor, self.hours_per_start * factor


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


#: [CFL-patent, table 1]: 20 W lamps without cathode preheating, ten to each regime. Its mean is printed as 0.96.
PATENT = Calibration(
    "Patent default",
    0.96,
    (Pair("Batch 1", 10_940, 15_014), Pair("Batch 2", 4_892, 6_620), Pair("Batch 3", 5_224, 6_927)),
)


def calibrate(name: str, pairs: Sequence[Pair]) -> Calibration:
    """The arithmetic mean of the pairs' hours per start [CFL-patent, table 1].

    pairs: one or more, of one lamp design, each with hours per start above zero.
    """
    return Calibration(name, fmean(pair.hours_per_start for pair in pairs), tuple(pairs))


def given_calibration(hours_per_start: float | None) -> Calibration:
    """A bare value as a calibration. None, or the patent's own value, is the patent's calibration."""
    if hours_per_start is None or hours_per_start == PATENT.hours_per_start:
        return PATENT
    return Calibration("Entered value", hours_per_start)


def trials(calibration: Calibration) -> tuple[Trial, ...]:
    """Each pair predicted by both formulas; nothing for fewer than two pairs.

    The balanced formula would fit its own pairs by construction, so it is calibrated on the other pairs alone.
    """
    pairs = calibration.pairs
    if len(pairs) < 2:
        return ()
    tried = []
    for at, pair in enumerate(pairs):
        others = calibrate(calibration.name, pairs[:at] + pairs[at + 1 :])
        published_h = published_life_h(pair.cycles, calibration.hours_per_start)
        balanced_h = balanced_life_h(pair.cycles, others.hours_per_start, pair.life_on_minutes / 60, pair.regime.on_h)
        tried.append(Trial(pair, published_h, balanced_h))
    return tuple(tried)


def evidence_for(calibration: Calibration) -> Calibration:
    """The calibration on whose pairs the formulas can be tried: this one if it has two or more, else the patent's."""
    return calibration if len(calibration.pairs) > 1 else PATENT
