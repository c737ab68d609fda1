"""What goes into the store and what comes out."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from typing import NamedTuple

from lampcore.core.batches import DecayBatch, SwitchingBatch
from lampcore.core.checks import Check, Verdict
from lampcore.core.errors import InputError
from lampcore.core.pins import Pin


@dataclass(frozen=True)
class SavedSettings:
    """A plan, flashtube design, calibration or rule, kept as the parameters of its link."""

    name: str
    kind: str
    params: dict[str, str]


Content = DecayBatch | SwitchingBatch | SavedSettings


def kind_of(content: Content) -> str:
    """`decay`, `switching`, or the kind that saved settings state."""
    if isinstance(content, SavedSettings):
        return content.kind
    return "decay" if isinstance(content, DecayBatch) else "switching"


@dataclass(frozen=True)
class Source:
    """An uploaded file, as it was."""

    filename: str
    content: bytes

    @cached_property
    def sha256(self) -> str:
        """The checksum of `content`."""
        return hashlib.sha256(self.content).hexdigest()


class Badge(NamedTuple):
    """A check, reduced to what a list shows."""

    title: str
    verdict: Verdict
    marginal: bool


def badges_of(checks: Iterable[Check]) -> tuple[Badge, ...]:
    """The badges of the checks that apply."""
    return tuple(Badge(c.title, c.verdict, c.marginal) for c in checks if c.verdict != "not-applicable")


@dataclass(frozen=True)
class Summary:
    """A record's row on the Overview. It is derived from the record, and stored only to keep lists fast."""

    #: `LED`, `UV`, `CFL`, `Switching`, `Plan`, ...
    type: str
    result: str
    life_h: float | None = None
    badges: tuple[Badge, ...] = ()
    due_on: date | None = None
    #: The product and test condition, as far as the name does not say them.
    about: str = ""

    @property
    def verdict(self) -> Verdict | None:
        """The worst of the badges."""
        worst_first: tuple[Verdict, ...] = ("fail", "inconclusive", "pass")
        return next((v for v in worst_first if any(badge.verdict == v for badge in self.badges)), None)


@dataclass(frozen=True)
class Judgement:
    """What one state of the code found of a revision. `judged_at` is in UTC."""

    by_this_code: bool
    #: Whether it was kept when a database of format 1 was migrated.
    of_format_1: bool
    release: str
    judged_at: datetime
    result: str
    badges: tuple[Badge, ...]


@dataclass(frozen=True, eq=False)
class Draft:
    """A revision about to be saved."""

    content: Content
    summary: Summary
    source: Source | None = None
    #: Identifies a batch of a file, so that importing it again finds the stored one.
    origin: str | None = None
    #: The fixed id of an example.
    example_id: str | None = None


@dataclass(frozen=True)
class Revision:
    """Who saved a record, when (in UTC) and why. `readings` counts readings, or lamps in a test to failure."""

    id: str
    number: int
    kind: str
    name: str
    saved_at: datetime
    author: str
    reason: str
    archived: bool
    example: bool
    readings: int
    source_name: str | None
    source_sha256: str | None


@dataclass(frozen=True, eq=False)
class Record:
    """One revision's content. `latest` is the record's newest revision, which may be this one."""

    revision: Revision
    content: Content
    latest: Revision

    @property
    def pin(self) -> Pin:
        """This revision, as a link names it."""
        return Pin(self.revision.id, self.revision.number)

    @property
    def decay(self) -> DecayBatch:
        """The content, which must be a flux test."""
        if not isinstance(self.content, DecayBatch):
            raise self._not_a("flux test")
        return self.content

    @property
    def switching(self) -> SwitchingBatch:
        """The content, which must be a test to failure."""
        if not isinstance(self.content, SwitchingBatch):
            raise self._not_a("switching test")
        return self.content

    @property
    def settings(self) -> SavedSettings:
        """The content, which must be saved settings."""
        if not isinstance(self.content, SavedSettings):
            raise self._not_a("saved setting")
        return self.content

    def _not_a(self, what: str) -> InputError:
        return InputError(f"“{self.revision.name}” is not a {what}. Open it from the Overview.")


@dataclass(frozen=True)
class Entry:
    """A record in a list: its latest revision and that revision's summary. `params` are those of saved settings."""

    revision: Revision
    summary: Summary
    params: dict[str, str]
    product: str | None = None


@dataclass(frozen=True)
class Query:
    """Which records to list. An empty or None field does not filter."""

    kinds: tuple[str, ...] = ()
    #: Words that must all occur in the name, id, product or maker.
    search: str = ""
    product: str | None = None
    type: str | None = None
    #: `fail`, `inconclusive`, `pass`, `marginal` or `due`.
    status: str | None = None
    archived: bool | None = False
    examples: bool = True
    #: `attention`, `newest`, `oldest`, `name` or `life`.
    sort: str = "newest"
