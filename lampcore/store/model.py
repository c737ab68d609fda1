"""What goes into the store and what comes out."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import Literal, NamedTuple

from lampcore.core.batches import DecayBatch, SwitchingBatch
from lampcore.core.checks import VERDICT_SYMBOLS, Check, Verdict, verdict_label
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
    """A check, reduced to what a list shows. With `no_claim` it is inconclusive only because nothing is claimed."""

    title: str
    verdict: Verdict
    marginal: bool
    no_claim: bool = False

    @property
    def label(self) -> str:
        """Such as `Pass (marginal)` or `No claim`."""
        return "No claim" if self.no_claim else verdict_label(self.verdict, self.marginal)

    @property
    def shade(self) -> Verdict:
        """The verdict whose colour and symbol it has. Amber is for missing evidence, so no claim is grey."""
        return "not-applicable" if self.no_claim else self.verdict

    @property
    def marked(self) -> str:
        """The label after its symbol."""
        return f"{VERDICT_SYMBOLS[self.shade]} {self.label}"


def badge_of(check: Check) -> Badge:
    """One check's badge."""
    return Badge(check.title, check.verdict, check.marginal, check.no_claim)


def badges_of(checks: Iterable[Check]) -> tuple[Badge, ...]:
    """The badges of the checks that apply."""
    return tuple(badge_of(check) for check in checks if check.verdict != "not-applicable")


#: A `stalled` test has no verdict, and more hours would not give it one.
Stage = Literal["running", "can-stop", "stalled", "finished"]


@dataclass(frozen=True)
class Glance:
    """How far a test has come, as the Overview draws it. Dates are ISO."""

    #: A few points of the flux, or of the share of lamps still lit, against time. Time runs from 0 to 1.
    curve: tuple[tuple[float, float], ...] = ()
    #: Such as "4,000 of 6,000 h", and the same as a share; None if no end is known.
    progress: str = ""
    share: float | None = None
    #: What is to be done with a test that can stop or is stalled.
    advice: str = ""
    claim: str = ""
    next_h: float | None = None
    #: The days that it has run, and is expected to run on, at its latest reading.
    days_run: int = 0
    days_left: int | None = None
    read_on: str | None = None
    started_on: str | None = None
    ended_on: str | None = None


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
    #: None for what is no test.
    stage: Stage | None = None
    glance: Glance = Glance()

    @property
    def deciding(self) -> Badge | None:
        """The badge that stands for all: a fail, else a missing claim, else the least sure of the others."""
        return min(self.badges, key=_weight, default=None)

    @property
    def verdict(self) -> Verdict | None:
        """The worst of the badges."""
        return self.deciding.verdict if self.deciding else None


def _weight(badge: Badge) -> tuple[bool, ...]:
    sure_fail = badge.verdict == "fail" and not badge.marginal
    return not sure_fail, badge.verdict != "fail", not badge.no_claim, badge.verdict == "pass", not badge.marginal


class Move(NamedTuple):
    """A rule whose verdict changed with a record's new revision, or else with the rules."""

    title: str
    was: Verdict
    now: Verdict
    by_rules: bool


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
    customer: str | None = None
    rack: str | None = None
    #: The same for all test conditions of one product.
    family: str | None = None
    #: The latest changes of its verdicts, and their day.
    moves: tuple[Move, ...] = ()
    moved_on: date | None = None
    #: The verdicts that would change if its file were read again, in words.
    file_says: str = ""

    @property
    def read_on(self) -> date | None:
        """The day of the latest reading. A test to failure goes by its start, or else by the day it was saved."""
        glance = self.summary.glance
        if self.revision.kind != "switching":
            return date.fromisoformat(glance.read_on) if glance.read_on else None
        saved_on = self.revision.saved_at.astimezone().date()
        by_start = _after(date.fromisoformat(glance.started_on), glance.days_run) if glance.started_on else None
        return min(by_start or saved_on, saved_on)

    @property
    def began_on(self) -> date | None:
        """The day on which the test started, reckoned from its length if that is not stated."""
        glance = self.summary.glance
        return date.fromisoformat(glance.started_on) if glance.started_on else _after(self.read_on, -glance.days_run)

    @property
    def expected_end(self) -> date | None:
        """When a running test will have burnt the hours needed, or lost its last lamp."""
        return _after(self.read_on, self.summary.glance.days_left)


def _after(day: date | None, days: int | None) -> date | None:
    if day is None or days is None or not (date.min - day).days <= days <= (date.max - day).days:
        return None
    return day + timedelta(days=days)


@dataclass(frozen=True)
class Query:
    """Which records to list. An empty or None field does not filter."""

    kinds: tuple[str, ...] = ()
    #: Words that must all occur in the name, id, product, maker, customer, job number or rack.
    search: str = ""
    product: str | None = None
    type: str | None = None
    #: One of `listing.STATUSES`.
    status: str | None = None
    archived: bool | None = False
    examples: bool = True
    #: `attention`, `newest`, `oldest`, `name`, `life`, `due` or `rack`.
    sort: str = "newest"
    #: Whether a product's other conditions follow the first of them.
    by_family: bool = False
