"""The tables, and the migrations that lead to them.

A released migration is never edited: a change of format appends one, and adds a fixture to tests/fixtures/databases.
"""

from duckdb import DuckDBPyConnection

#: `MIGRATIONS[n]` takes a database from version n to n + 1.
MIGRATIONS: tuple[str, ...] = (
    """
    CREATE TABLE lampcore (key TEXT NOT NULL, value TEXT NOT NULL);
    CREATE TABLE revisions (
        id TEXT NOT NULL, number INTEGER NOT NULL, kind TEXT NOT NULL, name TEXT NOT NULL,
        saved_at TIMESTAMP NOT NULL, author TEXT NOT NULL, reason TEXT NOT NULL,
        archived BOOLEAN NOT NULL, example BOOLEAN NOT NULL, readings BIGINT NOT NULL,
        source_name TEXT, source_sha256 TEXT,
        origin TEXT, body TEXT NOT NULL, dataset BIGINT
    );
    CREATE TABLE sources (sha256 TEXT NOT NULL, content BLOB NOT NULL);
    CREATE TABLE readings (
        dataset BIGINT NOT NULL, position INTEGER NOT NULL, lamp INTEGER NOT NULL, hours DOUBLE NOT NULL, flux DOUBLE
    );
    CREATE TABLE lifetimes (
        dataset BIGINT NOT NULL, position INTEGER NOT NULL, time DOUBLE NOT NULL, failed BOOLEAN NOT NULL,
        count BIGINT NOT NULL
    );
    CREATE TABLE summaries (
        id TEXT NOT NULL, number INTEGER NOT NULL, engine TEXT NOT NULL, words TEXT NOT NULL, product TEXT,
        type TEXT NOT NULL, result TEXT NOT NULL, life_h DOUBLE, badges TEXT NOT NULL, due_on DATE,
        about TEXT NOT NULL, verdict TEXT, marginal BOOLEAN NOT NULL
    );
    """,
    # Bodies are left as they were saved; `contents` reads those of format 1.
    """
    ALTER TABLE lifetimes ADD COLUMN last_seen DOUBLE;
    ALTER TABLE summaries ADD COLUMN stage TEXT;
    ALTER TABLE summaries ADD COLUMN rack TEXT;
    ALTER TABLE summaries ADD COLUMN customer TEXT;
    ALTER TABLE summaries ADD COLUMN family TEXT;
    ALTER TABLE summaries ADD COLUMN glance TEXT;
    ALTER TABLE summaries ADD COLUMN moves TEXT;
    ALTER TABLE summaries ADD COLUMN moved_on DATE;
    ALTER TABLE summaries ADD COLUMN file_says TEXT;
    CREATE TABLE series (
        dataset BIGINT NOT NULL, position INTEGER NOT NULL, kind TEXT NOT NULL, lamp INTEGER NOT NULL,
        hours DOUBLE NOT NULL, value DOUBLE NOT NULL
    );
    CREATE TABLE verdicts (
        id TEXT NOT NULL, number INTEGER NOT NULL, engine TEXT NOT NULL, release TEXT NOT NULL,
        judged_at TIMESTAMP NOT NULL, result TEXT NOT NULL, badges TEXT NOT NULL
    );
    CREATE TABLE reports (
        number TEXT NOT NULL, issued_at TIMESTAMP NOT NULL, title TEXT NOT NULL, subject TEXT NOT NULL,
        answer TEXT NOT NULL, customer TEXT NOT NULL, job_number TEXT NOT NULL, approver TEXT NOT NULL,
        view TEXT NOT NULL, sha256 TEXT NOT NULL, replaces TEXT, reason TEXT NOT NULL, example BOOLEAN NOT NULL,
        facts TEXT NOT NULL, pdf BLOB NOT NULL, workbook BLOB
    );
    CREATE TABLE report_records (report TEXT NOT NULL, id TEXT NOT NULL, revision INTEGER NOT NULL);
    INSERT INTO verdicts
    SELECT id, number, engine, engine, saved_at, result, badges FROM summaries JOIN revisions USING (id, number);
    """,
)


def current_version() -> int:
    """The format that this release writes."""
    return len(MIGRATIONS)


def table_names(connection: DuckDBPyConnection) -> list[str]:
    """The tables of the open database."""
    return [name for (name,) in connection.execute("SHOW TABLES").fetchall()]


def stored_version(connection: DuckDBPyConnection) -> int | None:
    """The open database's format: 0 if it is empty, None if it is some other program's."""
    tables = table_names(connection)
    if "lampcore" not in tables:
        return None if tables else 0
    query = "SELECT max(try_cast(value AS INTEGER)) FROM lampcore WHERE key = 'schema_version'"
    return connection.execute(query).fetchall()[0][0]


def migrate(connection: DuckDBPyConnection) -> None:
    """Bring the open database to the current format, within the caller's transaction."""
    for migration in MIGRATIONS[stored_version(connection) :]:
        connection.execute(migration)
    put_value(connection, "schema_version", str(current_version()))


def put_value(connection: DuckDBPyConnection, key: str, value: str) -> None:
    """Set one of the values that belong to the database as a whole."""
    connection.execute("DELETE FROM lampcore WHERE key = ?", [key])
    connection.execute("INSERT INTO lampcore VALUES (?, ?)", [key, value])
