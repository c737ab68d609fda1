"""Which code judged each revision, and what it found. Rows are only ever added to the table of verdicts."""

import hashlib
import json
from collections.abc import Sequence
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from lampcore.core.paths import PACKAGE
from lampcore.store.model import Badge, Judgement, Revision
from lampcore.version import __version__

#: A summary is made in `records`, which cannot import these.
_FRONT_ENDS = ("ui", "cli", "_app")


@cache
def engine() -> str:
    """Names the code that makes summaries, so that any change to it renews them."""
    return source_digest(PACKAGE)


def source_digest(package: Path) -> str:
    """The same for the same source, wherever it is installed and whatever its line endings."""
    folders = [path for path in package.iterdir() if path.is_dir() and path.name not in _FRONT_ENDS]
    files = {path.relative_to(package).as_posix(): path for folder in folders for path in folder.rglob("[!.]*.py")}
    digest = hashlib.sha256(__version__.encode())
    for name in sorted(files):
        digest.update(f"\0{name}\0".encode())
        digest.update(files[name].read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]


def keep(connection: DuckDBPyConnection, ids: Sequence[str]) -> None:
    """Add the verdicts in these records' summaries, once for each revision and engine."""
    query = """
        INSERT INTO verdicts SELECT id, number, engine, ?, ?, result, badges
        FROM summaries ANTI JOIN verdicts USING (id, number, engine) WHERE id IN (SELECT unnest(?::TEXT[]))
    """
    connection.execute(query, [__version__, datetime.now(UTC).replace(tzinfo=None), list(ids)])


def of_records_sql(revisions: Sequence[Revision]) -> tuple[str, list[str]]:
    """The verdicts of these revisions' records, oldest first."""
    ids = sorted({revision.id for revision in revisions}) or [""]
    columns = "id, number, engine, release, judged_at, result, badges"
    return f"SELECT {columns} FROM verdicts WHERE id IN ({', '.join('?' * len(ids))}) ORDER BY rowid", ids


def judgements(rows: Sequence[Sequence[Any]], revisions: Sequence[Revision]) -> dict[Revision, list[Judgement]]:
    """From the rows of `of_records_sql`."""
    found: dict[tuple[str, int], list[Judgement]] = {}
    for record_id, number, made_by, release, judged_at, result, badges in rows:
        at = judged_at.replace(tzinfo=UTC)
        judgement = Judgement(made_by == engine(), made_by == release, release, at, result, badges_from(badges))
        found.setdefault((record_id, number), []).append(judgement)
    return {revision: found.get((revision.id, revision.number), []) for revision in revisions}


def badges_json(badges: Sequence[Badge]) -> str:
    """Badges as they are stored."""
    return json.dumps([(badge.title, badge.verdict, bool(badge.marginal), bool(badge.no_claim)) for badge in badges])


def badges_from(stored: str) -> tuple[Badge, ...]:
    """The reverse of `badges_json`."""
    return tuple(Badge(*badge) for badge in json.loads(stored))
