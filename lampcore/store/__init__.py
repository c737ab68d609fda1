"""The lab's record in DuckDB: the only SQL."""

from lampcore.store.issued import IssuedReport, ReportQuery
from lampcore.store.model import (
    Badge,
    Content,
    Draft,
    Entry,
    Judgement,
    Query,
    Record,
    Revision,
    SavedSettings,
    Source,
    Summary,
)
from lampcore.store.store import Store, open_store

__all__ = [
    "Badge",
    "Content",
    "Draft",
    "Entry",
    "IssuedReport",
    "Judgement",
    "Query",
    "Record",
    "ReportQuery",
    "Revision",
    "SavedSettings",
    "Source",
    "Store",
    "Summary",
    "open_store",
]
