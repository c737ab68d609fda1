"""Where a report's numbers came from: the lab, the software, the revisions and their source files."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from lampcore.core.report import Report
from lampcore.store import Record, Revision, Store
from lampcore.version import __version__

SOFTWARE = f"lampcore {__version__}"


@dataclass(frozen=True)
class Provenance:
    """`trails` hold each record's revisions up to the one that was used, oldest first."""

    lab: str
    made_at: datetime
    trails: tuple[tuple[Revision, ...], ...]
    #: What a reader must know of the records: that one is an example, archived or superseded.
    notices: tuple[str, ...]

    @property
    def basis(self) -> str:
        """The records in a line, such as `k3f9x2, revision 2`."""
        used = [f"{trail[-1].id}, revision {trail[-1].number}" for trail in self.trails]
        return "; ".join(used) or "none; the link holds every input"


def provenance_of(store: Store, report: Report, made_at: datetime, more_notices: Sequence[str] = ()) -> Provenance:
    """A reading of an earlier revision is still in the later ones, so the whole trail is given."""
    records = [store.load(*pin) for pin in dict.fromkeys(report.records)]
    trails = tuple(tuple(store.history(r.revision.id)[: r.revision.number]) for r in records)
    notices = tuple(notice for record in records for notice in _notices(record))
    return Provenance(store.preference("lab_name").strip(), made_at, trails, (*notices, *more_notices))


def moment(time_utc: datetime) -> str:
    """`2026-03-01 14:05 UTC`."""
    return f"{time_utc:%Y-%m-%d %H:%M} UTC"


def _notices(record: Record) -> list[str]:
    used, latest = record.revision, record.latest
    notices = []
    if used.example:
        notices.append(f"“{used.name}” is an example that comes with lampcore, not a test by this lab.")
    if latest.number > used.number:
        notices.append(
            f"This report uses revision {used.number} of “{used.name}”. "
            f"A newer one exists: revision {latest.number}, saved {moment(latest.saved_at)}."
        )
    if latest.archived:
        notices.append(f"“{used.name}” has been archived.")
    return notices
