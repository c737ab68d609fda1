"""Which columns of a table of a test to failure are read, and as what."""

from dataclasses import dataclass, field

from lampcore.readers.layout.headings import Heading
from lampcore.readers.layout.lifetime_headings import SWITCHED
from lampcore.readers.layout.metadata_statements import Facts


@dataclass(frozen=True)
class LifePlan:
    """The columns to read. A plain number under `time` is `per_unit` of `unit`, which is "cycles" or "hours"."""

    time: Heading
    unit: str
    per_unit: float
    are_means: bool
    lamp: Heading | None
    outcome: Heading | None
    count: Heading | None
    details: tuple[Heading, ...]
    facts: Facts = field(default_factory=dict)
    #: A second column of outcomes, which must agree with the first.
    check: Heading | None = None
    #: Where lamps are counted on each row: the columns of failures and of lamps still running.
    tallies: tuple[Heading | None, Heading | None] = (None, None)
    #: Which of those two this plan reads.
    all_failed: bool | None = None
    #: The look before each failure, with its own factor to `unit`.
    last_seen: Heading | None = None
    last_seen_per_unit: float = 1.0
    #: The columns that split batches beside the `details`: the humidity, the minutes on and the like.
    conditions: tuple[Heading, ...] = ()
    #: The hours that each lamp burnt in its cycles, with that column's factor to hours.
    burnt: tuple[Heading, float] | None = None

    def roles(self) -> dict[int, str]:
        """The role of each column that is read."""
        roles = {h.column: h.role or "" for h in (*self.details, self.outcome, self.last_seen) if h}
        roles |= {h.column: h.role for h in self.conditions if h.role in SWITCHED}
        roles |= {h.column: role for h, role in ((self.lamp, "lamp"), (self.count, "count")) if h}
        return roles | {self.time.column: "mean" if self.are_means and self.unit == "cycles" else self.unit}
