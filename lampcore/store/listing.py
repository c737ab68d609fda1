"""Lists of records, from the table of summaries: the one table that is derived, and so is rewritten in place."""

import json
from collections.abc import Sequence
from dataclasses import fields
from datetime import UTC, date
from typing import Any

from duckdb import DuckDBPyConnection

from lampcore.store import verdicts
from lampcore.store.contents import insert
from lampcore.store.model import Draft, Entry, Query, Revision, SavedSettings, Summary

REVISION_COLUMNS = ", ".join(field.name for field in fields(Revision))
_LATEST = "summaries JOIN revisions USING (id, number)"
_ORDERS = {
    "attention": "example, CASE WHEN example THEN revisions.rowid WHEN verdict = 'fail' THEN 0 "
    "WHEN marginal THEN 1 WHEN due_on <= {today} THEN 2 WHEN verdict = 'inconclusive' THEN 3 ELSE 4 END, "
    "revisions.rowid DESC",
    "newest": "example, CASE WHEN example THEN revisions.rowid ELSE -revisions.rowid END",
    "oldest": "revisions.rowid",
    "name": "lower(name), id",
    "life": "life_h NULLS LAST, id",
}
STATUSES = {
    "fail": "verdict = 'fail'",
    "marginal": "marginal",
    "due": "due_on <= {today}",
    "inconclusive": "verdict = 'inconclusive'",
    "pass": "verdict = 'pass'",
}


def revision_from(row: Sequence[Any]) -> Revision:
    """From a row that starts with REVISION_COLUMNS."""
    values = dict(zip((field.name for field in fields(Revision)), row, strict=False))
    return Revision(**values | {"saved_at": values["saved_at"].replace(tzinfo=UTC)})


def entry_from(row: Sequence[Any]) -> Entry:
    """From a row of `entries_sql`."""
    type_, result, life_h, badges, due_on, about, product, body = row[-8:]
    summary = Summary(type_, result, life_h, verdicts.badges_from(badges), due_on, about)
    return Entry(revision_from(row), summary, json.loads(body)["params"] if body else {}, product)


def entries_sql(query: Query, limit: int | None, offset: int) -> tuple[str, list[str]]:
    """One page of the records that a query asks for."""
    where, values = _where(query)
    page = "" if limit is None else f"LIMIT {int(limit)} OFFSET {int(offset)}"
    columns = f"""
        {REVISION_COLUMNS}, type, result, life_h, badges, due_on, about, product,
        CASE WHEN dataset IS NULL THEN body END
    """
    return _dated(f"SELECT {columns} FROM {_LATEST} WHERE {where} ORDER BY {_ORDERS[query.sort]} {page}"), values


def counts_sql(query: Query) -> tuple[str, list[str]]:
    """The number of records that a query asks for, then the number with each of STATUSES."""
    where, values = _where(query)
    counts = ", ".join(f"count(*) FILTER ({condition})" for condition in STATUSES.values())
    return _dated(f"SELECT count(*), {counts} FROM {_LATEST} WHERE {where}"), values


def put_summaries(connection: DuckDBPyConnection, items: Sequence[tuple[Revision, Draft]]) -> None:
    """Make these the records' rows in every list, and keep their verdicts for good."""
    rows = []
    for revision, draft in items:
        summary, content = draft.summary, draft.content
        product, maker = (
            (None, None) if isinstance(content, SavedSettings) else (content.details.product, content.details.maker)
        )
        rows.append(
            {
                "id": revision.id,
                "number": revision.number,
                "engine": verdicts.engine(),
                "words": " ".join(filter(None, (revision.name, revision.id, product, maker))).casefold(),
                "product": product,
                "type": summary.type,
                "result": summary.result,
                "life_h": summary.life_h,
                "badges": verdicts.badges_json(summary.badges),
                "due_on": summary.due_on,
                "about": summary.about,
                "verdict": summary.verdict,
                "marginal": any(badge.marginal for badge in summary.badges),
            }
        )
    ids = [revision.id for revision, _ in items]
    connection.execute("DELETE FROM summaries WHERE id IN (SELECT unnest(?))", [ids])
    insert(connection, "summaries", {key: [row[key] for row in rows] for key in rows[0]})
    verdicts.keep(connection, ids)


def _where(query: Query) -> tuple[str, list[str]]:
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


def _dated(sql: str) -> str:
    return sql.format(today=f"DATE '{date.today()}'")
