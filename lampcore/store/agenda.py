"""What needs doing in the lab, from the table of summaries."""

from collections.abc import Mapping, Sequence

from lampcore.store import listing
from lampcore.store.listing import ENTRY_COLUMNS, LATEST, ORDERS, REVISION_COLUMNS, STATUSES
from lampcore.store.model import Entry, Query, Revision
from lampcore.store.store import Store

#: The most pressing of each status come first.
_PRESSING = {
    "due": ORDERS["due"],
    "running": ORDERS["due"],
    "changed": "file_says <> '' DESC, moved_on DESC, verdict = 'fail' DESC, revisions.rowid DESC",
}
_LONGEST_WAITING = "example, revisions.rowid"


def first_of_each(store: Store, query: Query, most: Mapping[str, int]) -> dict[str, list[Entry]]:
    """By status, the `most` pressing of the records that a query asks for. The file is opened only once."""
    found: dict[str, list[Entry]] = {status: [] for status in most}
    if not most:
        return found
    where, values = listing.where_sql(query)
    chosen = " UNION ALL ".join(
        f"""SELECT '{status}' AS status, ids FROM (
            SELECT list(id ORDER BY {_PRESSING.get(status, _LONGEST_WAITING)})[:{int(limit)}] AS ids
            FROM {LATEST} WHERE {where} AND {STATUSES[status]}
        )"""
        for status, limit in most.items()
    )
    sql = f"""
        WITH chosen AS (SELECT status, unnest(ids) AS id, generate_subscripts(ids, 1) AS place FROM ({chosen}))
        SELECT status, {ENTRY_COLUMNS} FROM {LATEST} JOIN chosen USING (id) ORDER BY place
    """
    for status, *row in store.database.rows(listing.dated(sql), values * len(most)):
        found[status].append(listing.entry_from(row))
    return found


def early_files(store: Store, most: int) -> tuple[list[Revision], int]:
    """Some of the batches whose file, read in format 1, is still to be read again; and how many there are.

    Those that pass come first, since an unearned pass is the worst thing to show.
    """
    sql = f"""
        SELECT {REVISION_COLUMNS}, count(*) OVER () FROM {LATEST} WHERE file_says IS NULL AND NOT archived
        ORDER BY verdict = 'pass' DESC, revisions.rowid DESC LIMIT {int(most)}
    """
    rows = store.database.rows(sql)
    return [listing.revision_from(row) for row in rows], rows[0][-1] if rows else 0


def note_files(store: Store, findings: Sequence[tuple[Revision, str]]) -> None:
    """Keep what reading these revisions' files again would change, which may be nothing."""
    with store.database.renewing() as connection:
        connection.executemany(
            "UPDATE summaries SET file_says = ? WHERE id = ? AND number = ?",
            [(words, revision.id, revision.number) for revision, words in findings],
        )
