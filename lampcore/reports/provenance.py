"""What surrounds a result in its report: the lab, the job, the issue, the revisions and their source files."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from lampcore.core import formatting
from lampcore.core.table import Table
from lampcore.reports.letterhead import Lab
from lampcore.store import Record, Revision
from lampcore.version import __version__

SOFTWARE = f"lampcore {__version__}"
DRAFT = "DRAFT, not issued"


@dataclass(frozen=True)
class Issue:
    """What makes a report more than a draft."""

    number: str
    approver: str
    #: A sentence that names the report which this one replaces, and why.
    replacement: str = ""
    #: What differs from that report.
    changes: Table | None = None


@dataclass(frozen=True)
class Provenance:
    """`trails` hold each record's revisions up to the one that was used, oldest first."""

    lab: Lab
    made_at: datetime
    trails: tuple[tuple[Revision, ...], ...] = ()
    #: Named values for the first page: the customer, the job, the item and the days of the test.
    job: Sequence[tuple[str, str]] = ()
    #: All that is recorded of the items and of how they were tested. Empty if the result rests on no test.
    particulars: Sequence[Table] = ()
    #: None for a draft.
    issue: Issue | None = None

    @property
    def basis(self) -> str:
        """The records in a line, such as `k3f9x2, revision 2`."""
        return "; ".join(f"{trail[-1].id}, revision {trail[-1].number}" for trail in self.trails)

    @property
    def scope(self) -> str:
        """What the results may be taken for."""
        if self.particulars:
            return "The results relate only to the items tested, as they were received."
        return "The results relate only to the inputs that this report states."


def day(time_utc: datetime) -> str:
    """`2026-03-01`, in the time zone of the lab's computer."""
    return time_utc.astimezone().date().isoformat()


def moment(time_utc: datetime) -> str:
    """`2026-03-01 14:05 UTC`."""
    return f"{time_utc:%Y-%m-%d %H:%M} UTC"


def record_notices(records: Sequence[Record]) -> list[str]:
    """What a reader must know of the records: that they are examples, superseded or archived."""
    examples = [f"“{record.revision.name}”" for record in records if record.revision.example]
    notices = [notice for record in records for notice in _later_notices(record)]
    if examples:
        are = "is an example that comes" if len(examples) == 1 else "are examples that come"
        notices.insert(0, f"{formatting.listing(examples, 3)} {are} with lampcore, not the work of this lab.")
    return notices


def _later_notices(record: Record) -> list[str]:
    used, latest = record.revision, record.latest
    notices = []
    if latest.number > used.number:
        notices.append(
            f"This report uses revision {used.number} of “{used.name}”. "
            f"A newer one exists: revision {latest.number}, saved {moment(latest.saved_at)}."
        )
    if latest.archived:
        notices.append(f"“{used.name}” has been archived.")
    return notices
