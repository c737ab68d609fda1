"""What a report says, apart from how it is laid out."""

from collections.abc import Sequence
from dataclasses import dataclass

from plotly.graph_objects import Figure

from lampcore.core.checks import Check
from lampcore.core.pins import Pin
from lampcore.core.table import Table

#: The heading of the lamps' own readings. A report on tests that has no such section is given one.
MEASUREMENTS = "Measurements"


@dataclass(frozen=True, eq=False)
class Chart:
    """A figure of scatter and bar traces and shapes on one pair of axes, with its caption."""

    figure: Figure
    caption: str


@dataclass(frozen=True, eq=False)
class Section:
    """A heading over paragraphs of plain text, charts and tables, in order."""

    heading: str
    parts: Sequence[str | Chart | Table]


@dataclass(frozen=True, eq=False)
class Report:
    """All text is plain, and speaks to the lab's customer. The layout adds the lab, the job and each record's trail.

    The first page holds the answer, the checks, and the chart with which the first section starts, if it does.
    """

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
    #: The claim that is judged, such as "L70B50 25,000 h".
    claim: str = ""
    #: A sentence for each thing that the view sets against the record or the method: the claim, the window, the rules.
    departures: Sequence[str] = ()

    @property
    def stated_checks(self) -> list[Check]:
        """Every verdict that it gives on a rule that applies, those in its tables too."""
        tables = [part for section in self.sections for part in section.parts if isinstance(part, Table)]
        in_tables = [cell for table in tables for row in table.rows for cell in row if isinstance(cell, Check)]
        return [check for check in (*self.checks, *in_tables) if check.verdict != "not-applicable"]
