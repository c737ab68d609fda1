"""What a flux test's report says of colour and efficacy."""

from lampcore.core.report import Section
from lampcore.core.table import Table
from lampcore.features.colour import text
from lampcore.features.colour.analyse import ColourAnalysis
from lampcore.features.colour.charts import colour_charts
from lampcore.features.colour.tables import lamps_table, rounds_table


def sections(colour: ColourAnalysis) -> list[Section]:
    """One section, or none for a batch without such readings."""
    said = text.sentences(colour)
    if not said:
        return []
    meaning = [text.MEANING] if colour.shift else []
    parts = [" ".join(said), *meaning, *colour.warnings]
    return [Section("Colour and efficacy", [*parts, *colour_charts(colour), rounds_table(colour)])]


def data(colour: ColourAnalysis) -> list[Table]:
    """Every lamp's values, for the workbook."""
    table = lamps_table(colour)
    return [table] if table.rows else []
