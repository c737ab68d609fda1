"""Records with fixed ids and immutable revisions."""

import secrets
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from datetime import UTC, datetime
from functools import cache, lru_cache
from pathlib import Path

import numpy as np
from duckdb import DuckDBPyConnection

from lampcore.core.errors import ConflictError, InputError
from lampcore.core.paths import database_path
from lampcore.store import bulk, contents, listing, schema, verdicts
from lampcore.store.contents import same_measurements
from lampcore.store.database import Database
from lampcore.store.guarded import GuardedDatabase
from lampcore.store.issued import IssuedReports
from lampcore.store.listing import REVISION_COLUMNS, revision_from
from lampcore.store.model import Content, Draft, Entry, Judgement, Query, Record, Revision, Source, kind_of

#: No vowels, so that ids spell nothing, and no signs that are read as each other.
_ID_SIGNS = "23456789bcdfghjkmnpqrstvwxz"
_EVERYTHING = Query()


class Store:
    """One database. Safe to share between threads, and to use beside other processes."""

    def __init__(self, path: Path, database: Database | None = None) -> None:
        self.path = path
        self.database = database or Database(path)
        self.reports = IssuedReports(self.database)
        self._content = lru_cache(maxsize=64)(self._read_content)

    def guarded(self, require_right: Callable[[], None]) -> "Store":
        """The same store, but `require_right` is called before each change, and raises to refuse it."""
        return Store(self.path, GuardedDatabase(self.database, require_right))

    def load(self, record_id: str, number: int | None = None) -> Record:
        """A revision of a record; its latest if `number` is None."""
        history = self.history(record_id)
        if number is not None and not 1 <= number <= len(history):
            raise InputError(f"“{history[-1].name}” has no revision {number}; its latest is {len(history)}.")
        revision = history[-1 if number is None else number - 1]
        return Record(revision, self._content(revision), history[-1])

    def history(self, record_id: str) -> list[Revision]:
        """A record's revisions, oldest first."""
        rows = self.database.rows(f"SELECT {REVISION_COLUMNS} FROM revisions WHERE id = ? ORDER BY number", [record_id])
        if not rows:
            raise InputError(
                f"Nothing is stored under the id “{record_id[:40]}”. Check that it is complete and from this database."
            )
        return [revision_from(row) for row in rows]

    def source(self, sha256: str) -> bytes:
        """An uploaded file, byte for byte."""
        with self.database.reading() as connection:
            return connection.execute("SELECT content FROM sources WHERE sha256 = ?", [sha256]).fetchall()[0][0]

    def keep(self, source: Source) -> None:
        """Keep a file that belongs to no revision, such as the lab's logo."""
        with self.database.writing() as connection:
            _keep(connection, {source.sha256: source.content})

    def entries(self, query: Query = _EVERYTHING, limit: int | None = None, offset: int = 0) -> list[Entry]:
        """The records that a query asks for, at their latest revisions."""
        return [listing.entry_from(row) for row in self.database.rows(*listing.entries_sql(query, limit, offset))]

    def counts(self, query: Query = _EVERYTHING) -> dict[str, int]:
        """How many records a query finds: `all`, and with each status."""
        return dict(zip(("all", *listing.STATUSES), self.database.rows(*listing.counts_sql(query))[0], strict=True))

    def together(self) -> AbstractContextManager[object]:
        """A block whose changes are saved all or none. Everybody else waits for its end."""
        return self.database.writing()

    def create(self, drafts: Sequence[Draft], author: str, reason: str | Sequence[str]) -> list[tuple[Revision, bool]]:
        """Save new records, all or none. Each comes back with whether it is new: a known origin is not saved twice."""
        reasons = [reason] * len(drafts) if isinstance(reason, str) else reason
        with self.database.writing() as connection:
            taken = {record_id for (record_id,) in connection.execute("SELECT id FROM summaries").fetchall()}
            known = _by_origin(connection, [draft.origin for draft in drafts if draft.origin])
            results, new = [], []
            for draft, why in zip(drafts, reasons, strict=True):
                if draft.origin in known:
                    results.append((known[draft.origin], False))
                    continue
                record_id = draft.example_id or _new_id(taken)
                revision = _revision(record_id, 1, draft, author, why, False, draft.example_id is not None)
                if draft.origin:
                    known[draft.origin] = revision
                results.append((revision, True))
                new.append((revision, draft))
            if new:
                _append(connection, new, contents.insert_datasets(connection, [draft.content for _, draft in new]))
        return results

    def revise(self, base: Record, draft: Draft, author: str, reason: str, archived: bool | None = None) -> Revision:
        """Save the revision that follows `base`. Raises ConflictError if somebody else has already done so."""
        return self.revise_all([(base, draft, reason, archived)], author)[0]

    def revise_all(self, changes: Sequence[tuple[Record, Draft, str, bool | None]], author: str) -> list[Revision]:
        """As `revise` for several records, all or none. Each change is its base, draft, reason and `archived`."""
        if not changes:
            return []
        with self.database.writing() as connection:
            newest = bulk.newest(connection, [change[0].revision.id for change in changes])
            items, datasets = [], []
            for base, draft, reason, archived in changes:
                old = base.revision
                if kind_of(draft.content) != old.kind:
                    raise InputError(f"“{old.name}” is a different kind of record. Save this as a new one.")
                latest, dataset = newest[old.id]
                if latest.number != old.number:
                    raise ConflictError(
                        f"{latest.author} saved revision {latest.number} (“{latest.reason}”) while you were working on "
                        f"revision {old.number}. Theirs is kept, and yours has not been saved yet."
                    )
                archived = old.archived if archived is None else archived
                revision = _revision(old.id, old.number + 1, draft, author, reason, archived, old.example)
                newest[old.id] = revision, dataset
                items.append((revision, draft))
                datasets.append(dataset)
            changed = [
                at for at, (base, new, *_) in enumerate(changes) if not same_measurements(base.content, new.content)
            ]
            numbers = contents.insert_datasets(connection, [items[at][1].content for at in changed])
            for at, number in zip(changed, numbers, strict=True):
                datasets[at] = number
            _append(connection, items, datasets)
        return [revision for revision, _ in items]

    def revisions(self) -> list[Revision]:
        """Every revision of every record, in the order of saving."""
        return [
            revision_from(row) for row in self.database.rows(f"SELECT {REVISION_COLUMNS} FROM revisions ORDER BY rowid")
        ]

    def contents_of(self, revisions: Sequence[Revision]) -> list[Content]:
        """The contents of many revisions, opening the file only once."""
        with self.database.reading() as connection:
            return bulk.contents_of(connection, revisions)

    def sharing(
        self, kind: str, probes: dict[str, np.ndarray], names: Mapping[int, str] | None = None
    ) -> list[tuple[int, Revision]]:
        """The lab's current batches that hold the same values as some probes; see `bulk.sharing`."""
        with self.database.reading() as connection:
            return bulk.sharing(connection, kind, probes, names)

    def by_origin(self, origins: Sequence[str]) -> dict[str, Revision]:
        """The latest revision of each record that one of these origins went into."""
        with self.database.reading() as connection:
            return _by_origin(connection, origins)

    def stale(self) -> list[Revision]:
        """The latest revisions whose summaries other code computed."""
        query = f"SELECT {REVISION_COLUMNS} FROM summaries JOIN revisions USING (id, number) WHERE engine <> ?"
        return [revision_from(row) for row in self.database.rows(query, [verdicts.engine()])]

    def refresh(self, items: Sequence[tuple[Revision, Draft]]) -> None:
        """Replace the summaries of these revisions, where they are still the latest."""
        with self.database.renewing() as connection:
            latest = set(connection.execute("SELECT id, number FROM summaries").fetchall())
            current = [(revision, draft) for revision, draft in items if (revision.id, revision.number) in latest]
            if current:
                listing.put_summaries(connection, current)

    def expire_summaries(self) -> None:
        """Have every batch's summary computed again, since the rules that it rests on have changed."""
        with self.database.writing() as connection:
            connection.execute("UPDATE summaries SET engine = ''")

    def judgements(self, revisions: Sequence[Revision]) -> dict[Revision, list[Judgement]]:
        """What each state of the code found of these revisions, oldest first.

        Format 1 kept the verdicts of each record's latest revision only.
        """
        return verdicts.judgements(self.database.rows(*verdicts.of_records_sql(revisions)), revisions)

    def preference(self, key: str) -> str:
        """A value that belongs to the whole lab, such as `lab_name`; empty if it was never set."""
        return dict(self.database.rows("SELECT key, value FROM lampcore")).get(f"preference:{key}", "")

    def set_preference(self, key: str, value: str) -> None:
        """Change such a value."""
        with self.database.writing() as connection:
            schema.put_value(connection, f"preference:{key}", value)

    def backup(self, target: Path) -> None:
        """Write a complete copy, which opens like the original."""
        self.database.copy_to(target)

    def _read_content(self, revision: Revision) -> Content:
        with self.database.reading() as connection:
            query = "SELECT body, dataset FROM revisions WHERE id = ? AND number = ?"
            ((body, dataset),) = connection.execute(query, [revision.id, revision.number]).fetchall()
            return contents.read_content(connection, revision.kind, revision.name, body, dataset)


def open_store(path: str | Path | None = None) -> Store:
    """The store at `path`, else at LAMPCORE_DB, else in the user's data folder. Nothing is opened until it is used."""
    return _store_at(database_path(path))


_store_at = cache(Store)


def _new_id(taken: set[str]) -> str:
    while True:
        record_id = "".join(secrets.choice(_ID_SIGNS) for _ in range(6))
        if record_id not in taken and not record_id.isdigit():
            taken.add(record_id)
            return record_id


def _revision(
    record_id: str, number: int, draft: Draft, author: str, reason: str, archived: bool, example: bool
) -> Revision:
    content, source = draft.content, draft.source
    if not content.name.strip():
        raise InputError("A name is needed before saving.")
    return Revision(
        id=record_id,
        number=number,
        kind=kind_of(content),
        name=content.name.strip(),
        saved_at=datetime.now(UTC),
        author=author,
        reason=reason,
        archived=archived,
        example=example,
        readings=contents.size_of(content),
        source_name=source.filename if source else None,
        source_sha256=source.sha256 if source else None,
    )


def _by_origin(connection: DuckDBPyConnection, origins: Sequence[str]) -> dict[str, Revision]:
    query = f"""
        SELECT {REVISION_COLUMNS}, seen FROM summaries JOIN revisions USING (id, number)
        JOIN (SELECT id, origin AS seen FROM revisions WHERE origin IN (SELECT unnest(?::TEXT[]))) USING (id)
    """
    return {row[-1]: revision_from(row) for row in connection.execute(query, [list(origins)]).fetchall()}


def _append(
    connection: DuckDBPyConnection, items: Sequence[tuple[Revision, Draft]], datasets: Sequence[int | None]
) -> None:
    rows = [
        vars(revision)
        | {"saved_at": revision.saved_at.replace(tzinfo=None), "origin": draft.origin, "dataset": dataset}
        | {"body": contents.body_of(draft.content)}
        for (revision, draft), dataset in zip(items, datasets, strict=True)
    ]
    contents.insert(connection, "revisions", {key: [row[key] for row in rows] for key in rows[0]})
    _keep(connection, {draft.source.sha256: draft.source.content for _, draft in items if draft.source})
    listing.put_summaries(connection, items)


def _keep(connection: DuckDBPyConnection, sources: dict[str, bytes]) -> None:
    for (stored,) in connection.execute("SELECT sha256 FROM sources").fetchall():
        sources.pop(stored, None)
    if sources:
        contents.insert(connection, "sources", {"sha256": list(sources), "content": list(sources.values())})
