"""The report on the list that the Overview shows."""

from lampcore.core import formatting
from lampcore.core.checks import VERDICT_SYMBOLS
from lampcore.core.report import Report, Section
from lampcore.core.settings import Settings, address
from lampcore.core.table import Column, Table
from lampcore.records.kinds import refresh_summaries
from lampcore.records.overview.listing import entries_table, listed_entries
from lampcore.records.overview.settings import SEARCH
from lampcore.store import Entry, Store


def report(store: Store, settings: Settings) -> Report:
    """Every page of the list. It is the lab's own working paper, and is never issued."""
    refresh_summaries(store)
    entries = listed_entries(store, settings)
    search = settings.get(SEARCH)
    failing = sum(entry.summary.verdict == "fail" for entry in entries)
    columns = [Column(heading) for heading in ("Record", "Type", "Result", "Verdicts")]
    return Report(
        title="Overview",
        subject=f"The lab's records that match “{search}”" if search else "The lab's records",
        answer=f"{formatting.count(len(entries), 'record')} listed, {failing:,} of them failing.",
        checks=(),
        warnings=(),
        method="Each record at its latest revision, by its own method and claim.",
        sections=[Section("Records", [Table("Records", columns, [_row(entry) for entry in entries])])],
        link=address("overview", settings.used),
        data=[entries_table(store, entries)],
    )


def _row(entry: Entry) -> tuple[str, str, str, str]:
    revision, summary = entry.revision, entry.summary
    verdicts = (f"{VERDICT_SYMBOLS[badge.shade]} {badge.title}: {badge.label.lower()}" for badge in summary.badges)
    name = f"{revision.name} (example)" if revision.example else revision.name
    doubt = [f"In doubt. {entry.file_says}", "Stored as:"] if entry.file_says else []
    return name, summary.type, summary.result, "\n".join([*doubt, *verdicts])
