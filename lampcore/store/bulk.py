"""Queries about many records at once."""

from collections.abc import Mapping, Sequence

import numpy as np
from duckdb import DuckDBPyConnection

from lampcore.store.contents import content_from
from lampcore.store.dataset_rows import DatasetRows
from lampcore.store.listing import LATEST, REVISION_COLUMNS, revision_from
from lampcore.store.model import Content, Revision

#: A batch must share this many of a probe's rows, and this share of the probe or of itself, whichever is smaller.
FEWEST_SHARED = 3
_LEAST_SHARE = 0.3

_AMONG = "id IN (SELECT unnest(?::TEXT[]))"
_MEASUREMENTS = {"decay": ("readings", "hours, flux"), "switching": ("lifetimes", "time, failed")}


def newest(connection: DuckDBPyConnection, ids: Sequence[str]) -> dict[str, tuple[Revision, int | None]]:
    """Each record's latest revision, with the number of its dataset."""
    query = f"SELECT {REVISION_COLUMNS}, dataset FROM revisions WHERE {_AMONG} ORDER BY number"
    return {row[0]: (revision_from(row), row[-1]) for row in connection.execute(query, [list(ids)]).fetchall()}


def contents_of(connection: DuckDBPyConnection, revisions: Sequence[Revision]) -> list[Content]:
    """The content of each revision."""
    query = f"SELECT id, number, body, dataset FROM revisions WHERE {_AMONG}"
    rows = connection.execute(query, [[revision.id for revision in revisions]]).fetchall()
    stored = {row[:2]: row[2:] for row in rows}
    measured = DatasetRows(connection, (stored[r.id, r.number][1] for r in revisions))
    return [content_from(measured, r.kind, r.name, *stored[r.id, r.number]) for r in revisions]


def sharing(
    connection: DuckDBPyConnection, kind: str, probes: dict[str, np.ndarray], names: Mapping[int, str] | None
) -> list[tuple[int, Revision]]:
    """For each `probe` number, up to three batches that share enough of its rows, those that share most first.

    The other columns of `probes` are `hours` and `flux`, or `time` and `failed`.
    With `names`, each probe is sought only among the batches of its name. Examples and archived ones are left out.
    """
    import pyarrow as pa

    table, keys = _MEASUREMENTS[kind]
    sought = "probes"
    if names:
        connection.register("names", pa.table({"probe": list(names), "name": list(names.values())}))
        sought = f"probes JOIN names USING (probe) JOIN (SELECT name, dataset FROM {LATEST}) USING (name)"
        keys = f"dataset, {keys}"
    query = f"""
        WITH sought AS MATERIALIZED (SELECT * FROM {sought})
        SELECT {REVISION_COLUMNS}, probe FROM summaries JOIN revisions USING (id, number)
        JOIN (
            SELECT probe, dataset, count(*) AS shared FROM sought JOIN {table} USING ({keys})
            GROUP BY ALL HAVING shared >= {FEWEST_SHARED}
        ) USING (dataset)
        JOIN (SELECT probe, count(*) AS probed FROM probes GROUP BY probe) USING (probe)
        WHERE NOT archived AND NOT example AND shared >= {_LEAST_SHARE} * least(probed, revisions.readings)
        QUALIFY row_number() OVER (PARTITION BY probe ORDER BY shared DESC, saved_at DESC) <= 3
        ORDER BY shared DESC, saved_at DESC, probe
    """
    rows = connection.register("probes", pa.table(probes)).execute(query).fetchall()
    return [(row[-1], revision_from(row)) for row in rows]
