"""The tables of a test plan."""

import math
from collections.abc import Sequence

from lampcore.core.table import Column, Table
from lampcore.features.test_plan.model.set_needs import Need
from lampcore.features.test_plan.model.test_plan import TestPlan
from lampcore.features.test_plan.model.test_progress import Progress


def options_table(plan: TestPlan, hours_per_day: float) -> Table:
    """The ways in which a new test could show the declared life."""
    columns = (
        Column("Lamps working at the end"),
        Column("Test (h)", ",.0f"),
        Column("Days", ",.0f"),
        Column("Rounds of readings", ",.0f"),
        Column("Can show up to (h)", ",.0f"),
    )
    rows = [
        (
            f"At least {option.lamps}" if option.lamps_required else f"{option.lamps} suggested",
            option.test_h,
            option.days(hours_per_day),
            len(option.reading_hours),
            math.floor(option.multiplier * option.test_h),
        )
        for option in plan.options
    ]
    return Table("A new test", columns, rows)


def needs_table(needs: Sequence[Need]) -> Table:
    """What a new test needs for each rule."""
    columns = (Column("Rule"), Column("Lamps", ",.0f"), Column("Lit for (h)", ",.0f"), Column("Conditions"))
    return Table("What the rules need", columns, [(need.title, need.lamps, need.test_h, need.how) for need in needs])


def schedule_table(progress: Progress) -> Table:
    """The readings still to take."""
    columns = (Column("Reading at (h)", ",.0f"), Column("Days after the latest", ",.0f"), Column("Due on"))
    rows = [(at_h, progress.days_until(at_h), progress.due_on(at_h)) for at_h in progress.reading_hours]
    if progress.read_on is None:
        return Table("Readings still to take", columns[:2], [row[:2] for row in rows])
    own = progress.read_on.isoformat() == progress.evidence.batch.details.read_on
    source = "the batch's date of its latest reading" if own else "the date given for the latest reading"
    note = f"Counted from {progress.read_on}, {source}."
    return Table("Readings still to take", columns, rows, note)
