"""The expert panel, whose scores give the cooling and seal factors of [Kunizhev, eq. 14]."""

import math
import statistics
from collections.abc import Iterable
from dataclasses import dataclass

from lampcore.core.errors import InputError
from lampcore.core.formatting import listing

TOP_SCORE = 10.0
#: A score of zero would give a failure rate of zero, and so an endless life.
LOWEST_SCORE = 1.0
#: The whole panel travels in the design's link, which servers cut off somewhere.
MOST_MEMBERS = 1000
LONGEST_NAME = 40

#: What each member scores, in the order of `Member.scores`.
ITEMS = {
    "cooling-importance": "Importance of cooling",
    "seal-importance": "Importance of the seal",
    "convection": "Convection",
    "forced-air": "Forced air",
    "water": "Water",
    "ribbon": "Ribbon seal",
    "solder": "Solder seal",
    "rod": "Rod seal",
}


@dataclass(frozen=True)
class Member:
    """One expert's score, from 1 to 10, for each of ITEMS."""

    name: str
    scores: tuple[float, ...]

    def __post_init__(self) -> None:
        if not 0 < len(self.name) <= LONGEST_NAME:
            raise InputError(f"Give each panel member a name of 1 to {LONGEST_NAME} characters.")
        if len(self.scores) != len(ITEMS):
            raise InputError(f'"{self.name}" has {len(self.scores)} scores. Give one for each of the eight items.')
        for label, score in zip(ITEMS.values(), self.scores, strict=True):
            if not LOWEST_SCORE <= score <= TOP_SCORE:
                raise InputError(f'The score of "{self.name}" for "{label}" is {score:g}. Give a score from 1 to 10.')


@dataclass(frozen=True)
class Panel:
    """One or more experts."""

    members: tuple[Member, ...]

    def __post_init__(self) -> None:
        if not 0 < len(self.members) <= MOST_MEMBERS:
            raise InputError(f"The panel has {len(self.members):,} members. Give from 1 to {MOST_MEMBERS:,}.")

    def scores(self, item: str) -> list[float]:
        """Each member's score for one of ITEMS."""
        at = list(ITEMS).index(item)
        return [member.scores[at] for member in self.members]

    def factor(self, item: str) -> float:
        """The mean score over the top score [Kunizhev, eq. 11 and 12]."""
        return statistics.fmean(self.scores(item)) / TOP_SCORE

    def deviation(self, item: str) -> float | None:
        """The sample standard deviation of the members' own factors; None for a panel of one."""
        return statistics.stdev(self.scores(item)) / TOP_SCORE if len(self.members) > 1 else None

    def multiplier(self, cooling: str, seal: str) -> float:
        """What [Kunizhev, eq. 14] multiplies the revised rate by: four factors, each from 0.1 to 1.

        They are the importance of cooling and of the seal, and the scores of the `cooling` and the `seal` in use, both
        keys of ITEMS. A better score gives a higher rate, as published.
        """
        cooling_term = self.factor("cooling-importance") * self.factor(cooling)
        return cooling_term * self.factor("seal-importance") * self.factor(seal)


def unnamed(number: int) -> str:
    """The name of a member who was given none, counting from 1."""
    return f"Expert {number}"


def panel_from(names: Iterable[str], scores: Iterable[Iterable[float]]) -> Panel:
    """A panel from a table's cells, where a name may be empty or too long, and NaN is an empty score."""
    members = []
    for number, (written, row) in enumerate(zip(names, scores, strict=True), 1):
        name, own = " ".join(written.split())[:LONGEST_NAME].strip() or unnamed(number), tuple(map(float, row))
        lacking = [f'"{label}"' for label, score in zip(ITEMS.values(), own, strict=True) if math.isnan(score)]
        if lacking:
            raise InputError(f'"{name}" has no score for {listing(lacking)}. Fill it in, or remove that member.')
        members.append(Member(name, own))
    return Panel(tuple(members))


_PAPER_SCORES = (
    (8, 7, 9, 5, 8),
    (9, 9, 9, 8, 8),
    (4, 3, 6, 2, 3),
    (5, 5, 4, 6, 6),
    (9, 8, 9, 7, 8),
    (2, 5, 3, 5, 5),
    (3, 2, 3, 4, 4),
    (7, 6, 8, 9, 8),
)
#: [Kunizhev, tables III to V].
PAPER_PANEL = Panel(
    tuple(Member(unnamed(number), scores) for number, scores in enumerate(zip(*_PAPER_SCORES, strict=True), 1))
)
