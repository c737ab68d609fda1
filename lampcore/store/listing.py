"""Lists of records, from the table of summaries: the one table that is derived, and so is rewritten in place."""

import json
from collections.abc import Sequence
from dataclasses import fields
from datetime import UTC, date
from typing import Any

from duckdb import DuckDBPyConnection

from lampcore.core.batches import DecayBatch
from lampcore.store import verdicts
from lampcore.store.contents import insert
from lampcore.store.model import Draft, Entry, Glance, Move, Query, Revision, SavedSettings, Summary

_REVISION_FIELDS = tuple(field.name for field in fields(Revision))
REVISION_COLUMNS = ", ".join(_REVISION_FIELDS)
LATEST = "summaries JOIN revisions USING (id, number)"
ENTRY_COLUMNS = f"""
    {REVISION_COLUMNS}, type, result, life_h, badges, due_on, about, stage, glance, product, customer, rack, family,
    moves, moved_on, file_says, CASE WHEN dataset IS NULL THEN body END
"""
#: A changed verdict is news for this long.
NEWS_DAYS = 14
#: A record whose file would give another verdict is not passed, stopped or reported until that is settled.
_NO_DOUBT = "coalesce(file_says, '') = ''"
STATUSES = {
    "fail": "verdict = 'fail'",
    "marginal": "marginal",
    "due": "due_on <= {today}",
    "inconclusive": "verdict = 'inconclusive'",
    "pass": f"verdict = 'pass' AND {_NO_DOUBT}",
    "no-claim": "verdict = 'no-claim'",
    "running": "stage = 'running'",
    "can-stop": f"stage = 'can-stop' AND {_NO_DOUBT}",
    "stalled": "stage = 'stalled'",
    "changed": f"(moved_on > {{today}} - {NEWS_DAYS} OR file_says <> '')",
    # A report of the same measurements still stands after a detail was edited.
    "to-issue": f"""(stage = 'finished' AND {_NO_DOUBT} AND customer IS NOT NULL AND dataset NOT IN (
        SELECT reported.dataset FROM report_records JOIN revisions AS reported
        ON reported.id = report_records.id AND reported.number = report_records.revision
        WHERE reported.dataset IS NOT NULL AND report NOT IN (SELECT replaces FROM reports WHERE replaces IS NOT NULL)
    ))""",
}
ORDERS = {
    "attention": "example, coalesce(stage = 'finished' AND file_says = '', false), "
    "CASE WHEN example THEN revisions.rowid WHEN verdict = 'fail' OR file_says <> '' THEN 0 "
    "WHEN marginal THEN 1 WHEN due_on <= {today} THEN 2 WHEN verdict = 'inconclusive' THEN 3 ELSE 4 END, "
    "revisions.rowid DESC",
    "newest": "example, CASE WHEN example THEN revisions.rowid ELSE -revisions.rowid END",
    "oldest": "revisions.rowid",
    "name": "lower(name), id",
    "life": "life_h NULLS LAST, id",
    "due": "due_on NULLS LAST, revisions.rowid",
    "rack": "lower(rack) NULLS LAST, due_on NULLS LAST, revisions.rowid",
}
#: Marks the batches among some ids whose latest file was read in format 1, where a verdict's engine is its release.
_MARK_EARLY_FILES = """
    UPDATE summaries SET file_says = NULL WHERE id IN (
        SELECT id FROM (
            SELECT id, max(number) AS number FROM revisions
            WHERE source_sha256 IS NOT NULL AND NOT example AND id IN (SELECT unnest(?::TEXT[])) GROUP BY id
        ) LEFT JOIN verdicts USING (id, number)
        GROUP BY id HAVING count(engine) = 0 OR bool_or(engine = release)
    )
"""


def revision_from(row: Sequence[Any]) -> Revision:
    """From a row that starts with REVISION_COLUMNS."""
    values = dict(zip(_REVISION_FIELDS, row, strict=False))
    return Revision(**values | {"saved_at": values["saved_at"].replace(tzinfo=UTC)})


def entry_from(row: Sequence[Any]) -> Entry:
    """From a row of ENTRY_COLUMNS."""
    type_, result, life_h, badges, due_on, about, stage, glance = row[-16:-8]
    product, customer, rack, family, moves, moved_on, file_says, body = row[-8:]
    summary = Summary(type_, result, life_h, verdicts.badges_from(badges), due_on, about, stage, _glance_from(glance))
    params = json.loads(body)["params"] if body else {}
    moved = tuple(Move(*move) for move in json.loads(moves or "[]"))
    return Entry(revision_from(row), summary, params, product, customer, rack, family, moved, moved_on, file_says or "")


def entries_sql(query: Query, limit: int | None, offset: int) -> tuple[str, list[str]]:
    """One page of the records that a query asks for."""
    where, values = where_sql(query)
    order = ORDERS[query.sort]
    page = "" if limit is None else f"LIMIT {int(limit)} OFFSET {int(offset)}"
    if not query.by_family:
        return dated(f"SELECT {ENTRY_COLUMNS} FROM {LATEST} WHERE {where} ORDER BY {order} {page}"), values
    sql = f"""
        WITH ranked AS (
            SELECT id, coalesce(family, id) AS kin, row_number() OVER (ORDER BY {order}) AS place
            FROM {LATEST} WHERE {where}
        ), chosen AS (
            SELECT id, min(place) OVER (PARTITION BY kin) AS first, place FROM ranked ORDER BY first, place {page}
        )
        SELECT {ENTRY_COLUMNS} FROM {LATEST} JOIN chosen USING (id) ORDER BY first, place
    """
    return dated(sql), values


def counts_sql(query: Query) -> tuple[str, list[str]]:
    """The number of records that a query asks for, then the number with each of STATUSES."""
    where, values = where_sql(query)
    counts = ", ".join(f"count(*) FILTER ({condition})" for condition in STATUSES.values())
    return dated(f"SELECT count(*), {counts} FROM {LATEST} WHERE {where}"), values


def put_summaries(connection: DuckDBPyConnection, items: Sequence[tuple[Revision, Draft]]) -> None:
    """Make these the records' rows in every list, and keep their verdicts for good."""
    ids = [revision.id for revision, _ in items]
    query = "DELETE FROM summaries WHERE id IN (SELECT unnest(?)) RETURNING id, number, badges, moves, moved_on"
    before = {row[0]: row[1:] for row in connection.execute(query, [ids]).fetchall()}
    query = "SELECT id, source_sha256 FROM revisions WHERE number = 1 AND id IN (SELECT unnest(?))"
    first_files = dict(connection.execute(query, [ids]).fetchall())
    rows = [
        _row(revision, draft, first_files[revision.id]) | _news(revision, draft, before.get(revision.id))
        for revision, draft in items
    ]
    insert(connection, "summaries", {key: [row[key] for row in rows] for key in rows[0]})
    verdicts.keep(connection, ids)
    if before:
        connection.execute(_MARK_EARLY_FILES, [list(before)])


def where_sql(query: Query) -> tuple[str, list[str]]:
    """The condition that a query sets on LATEST, and the values for its question marks."""
    conditions = ["true"]
    values: list[str] = []
    if query.kinds:
        conditions.append(f"kind IN ({', '.join('?' * len(query.kinds))})")
        values.extend(query.kinds)
    tests = [("contains(words, ?)", word) for word in query.search.casefold().split()]
    for condition, value in (*tests, ("product = ?", query.product), ("type = ?", query.type)):
        if value:
            conditions.append(condition)
            values.append(value)
    if query.status:
        conditions.append(STATUSES[query.status])
    if query.archived is not None:
        conditions.append("archived" if query.archived else "NOT archived")
    if not query.examples:
        conditions.append("NOT example")
    return " AND ".join(conditions), values


def dated(sql: str) -> str:
    """With today's date in place of `{today}`, so that a remembered answer lasts only for the day."""
    return sql.format(today=f"DATE '{date.today()}'")


def _row(revision: Revision, draft: Draft, first_file: str | None) -> dict[str, Any]:
    summary, content = draft.summary, draft.content
    details = {} if isinstance(content, SavedSettings) else vars(content.details)
    searched = (details.get(key) for key in ("product", "maker", "customer", "job_number", "rack"))
    unclaimed = summary.deciding is not None and summary.deciding.no_claim
    return {
        "id": revision.id,
        "number": revision.number,
        "engine": verdicts.engine(),
        "words": " ".join(filter(None, (revision.name, revision.id, *searched))).casefold(),
        "product": details.get("product"),
        "customer": details.get("customer"),
        "rack": details.get("rack"),
        "family": _family(revision, draft, first_file),
        "type": summary.type,
        "result": summary.result,
        "life_h": summary.life_h,
        "badges": verdicts.badges_json(summary.badges),
        "due_on": summary.due_on,
        "about": summary.about,
        "stage": summary.stage,
        "glance": json.dumps(vars(summary.glance)),
        "verdict": "no-claim" if unclaimed else summary.verdict,
        "marginal": any(badge.marginal for badge in summary.badges),
        "file_says": "",
    }


def _family(revision: Revision, draft: Draft, first_file: str | None) -> str | None:
    """A test at a stated temperature is a condition of its product, or of its first file if it names none."""
    batch = draft.content
    if not isinstance(batch, DecayBatch) or batch.details.case_temp_c is None:
        return None
    if batch.details.product:
        return json.dumps([batch.details.product, batch.details.maker, revision.example])
    return first_file


def _news(revision: Revision, draft: Draft, before: Sequence[Any] | None) -> dict[str, Any]:
    """The verdicts that differ from the record's last row; if none does, that row's own news."""
    if before is None:
        return {"moves": None, "moved_on": None}
    number, badges, moves, moved_on = before
    was = {badge.title: badge.verdict for badge in verdicts.badges_from(badges) if not badge.no_claim}
    moved = [
        Move(badge.title, was[badge.title], badge.verdict, number == revision.number)
        for badge in draft.summary.badges
        if was.get(badge.title, badge.verdict) != badge.verdict
    ]
    if moved:
        return {"moves": json.dumps(moved), "moved_on": date.today()}
    return {"moves": moves, "moved_on": moved_on}


def _glance_from(stored: str | None) -> Glance:
    if stored is None:
        return Glance()
    values = json.loads(stored)
    known: dict[str, Any] = {field.name: values[field.name] for field in fields(Glance) if field.name in values}
    known["curve"] = tuple(map(tuple, values.get("curve", ())))
    return Glance(**known)
