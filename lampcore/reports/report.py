"""What a report says, apart from how it is laid out."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module

from plotly.graph_objects import Figure

from lampcore.checks import Check
from lampcore.links.fields import Settings
from lampcore.store import Record, Store
from lampcore.tables.table import Table


@dataclass(frozen=True, eq=False)
class Chart:
    """A figure of scatter and bar traces, shapes and annotations on one pair of axes, with its caption."""

    figure: Figure
    caption: str


@dataclass(frozen=True, eq=False)
class Section:
    """A heading over paragraphs of plain text, charts and tables, in order."""

    heading: str
    parts: Sequence[str | Chart | Table]


@dataclass(frozen=True, eq=False)
class Report:
    """All text is plain. The layout adds the lab's name, the date, the software version and each record's trail."""

    #: Such as "Life forecast and conformity".
    title: str
    #: The batch's, plan's or design's name.
    subject: str
    answer: str
    checks: Sequence[Check]
    warnings: Sequence[str]
    #: The method with its edition and source.
    method: str
    sections: Sequence[Section]
    #: The stored revisions that the result rests on.
    records: Sequence[Record]
    #: Relative to the dashboard's address, with every setting.
    link: str
    #: Tables that only the workbook holds, such as every reading.
    data: Sequence[Table] = ()


def build_report(store: Store, kind: str, params: dict[str, str]) -> Report:
    """The report on what a link's parameters show, from the module of this package that is named after the kind."""
    return import_module(f"lampcore.reports.{kind}").report(store, Settings(dict(params)))
