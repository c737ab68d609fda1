"""What a report says, apart from how it is laid out."""

from collections.abc import Sequence
from dataclasses import dataclass

from plotly.graph_objects import Figure

from lampcore.core.checks import Check
from lampcore.core.pins import Pin
from lampcore.core.table import Table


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
    #: The stored revisions that the result rests on. A feature knows no store, so `records` adds these and the link.
    records: Sequence[Pin] = ()
    #: Relative to the dashboard's address, with every setting.
    link: str = ""
    #: Tables that only the workbook holds, such as every reading.
    data: Sequence[Table] = ()
