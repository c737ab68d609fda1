"""The tables of a test to failure and of its calibration."""

import math
from collections.abc import Sequence
from typing import Any

from lampcore.core import formatting
from lampcore.core.batches import SwitchingBatch
from lampcore.core.table import Column, Table, facts
from lampcore.features.switching import text
from lampcore.features.switching.analyse import Assessment
from lampcore.features.switching.model.calibration import Calibration, Trial
from lampcore.features.switching.model.conversion import Habit, Savings
from lampcore.features.switching.model.estimate import Estimate
from lampcore.features.switching.model.life import STANDARD_ON_H
from lampcore.features.switching.model.plot_data import Band, Steps
from lampcore.features.switching.model.rows import between_looks, last_seen_of
from lampcore.features.switching.verdicts import DECLARED_LIFE, MINIMUM_CYCLES

PAIR_REGIME_HEADINGS = ("Minutes on", "Minutes off", "Life test: minutes on")

_WHOLE = ",.0f"
_BOUNDS_H = (Column("90 % low (h)", _WHOLE), Column("90 % high (h)", _WHOLE))


def lamps_table(batch: SwitchingBatch) -> Table:
    """Every stored row, under headings that can be uploaded again."""
    rows, unit = batch.lifetimes, batch.details.unit
    if not len(rows):
        return Table(
            "Batch mean", (Column("Batch"), Column(f"Mean {unit}", ",.10g")), [(batch.name, batch.details.mean)]
        )
    columns = [Column("Lamp"), Column(unit.title(), ",.10g"), Column("Status"), Column("Count", ",d")]
    status = ["failed" if failed else "running" for failed in rows.failed]
    cells: list[Sequence[Any]] = [rows.lamps, rows.time.tolist(), status, rows.count.tolist()]
    if between_looks(rows).any():
        columns.append(Column("Last seen working", ",.10g"))
        cells.append([None if math.isnan(seen) else seen for seen in last_seen_of(rows).tolist()])
    return Table("Lamps", columns, list(zip(*cells, strict=True)))


def estimates_table(result: Assessment) -> Table:
    """The estimates of life, side by side."""
    rows = [
        (name, *_cells(life_h, at_least), life_h is result.judged_h) for name, life_h, at_least in text.lives(result)
    ]
    columns = (
        Column("Estimate"),
        Column("Life (h)" if result.judges_share else "Mean life (h)", _WHOLE),
        *_BOUNDS_H,
        Column("Decides the verdict"),
    )
    note = text.interval_basis(result)
    if result.judges_share:
        note += " The counted life is certain to lie within its bounds for these lamps."
    return Table("Life", columns, rows, note)


def distribution_table(result: Assessment) -> Table:
    """B10, the median and the mean, with their bounds."""
    test, unit = result.test, "cycles" if result.batch.details.unit == "cycles" else "h"
    mean = "Mean" if test.running or test.inspected else "Mean (arithmetic)"
    named = (("B10: 10 % failed", test.b10), ("Median: 50 % failed", test.median), (mean, test.mean))
    columns = (
        Column("Figure"),
        *(Column(f"{name} ({unit})", _WHOLE) for name in ("Estimate", "90 % low", "90 % high")),
    )
    rows = [(name, *_cells(e, test.at_least and e.quoted(False) > test.longest)) for name, e in named if e]
    note = ""
    if test.weibull and test.shape:
        low, high = test.shape.bounds
        note = (
            f"Weibull shape {test.weibull.shape:.5g} (90 % bounds {low:.3g} to {high:.3g}), scale "
            f"{test.weibull.scale:,.7g} {unit}. A shape above 1 means wear; below 1, early faults."
        )
    if result.judges_share and test.weibull:
        note = f"These are the fit's figures; the claim is judged by counting the lamps. {note}"
    if test.dead_on_arrival:
        note = f"Of the lamps that lit. {note}".strip()
    return Table("B10, median and mean", columns, rows, note)


def steps_table(steps: Steps, result: Assessment) -> Table:
    """The data of the survival chart."""
    fit = result.test.weibull
    fitted = (100 * fit.survival(steps.time)).tolist() if fit else [None] * len(steps.time)
    columns = (
        Column(result.batch.details.unit.title(), ",.10g"),
        Column("Found failed" if steps.inspected else "Failed", _WHOLE),
        Column("Still running", _WHOLE),
        Column(f"Working, {steps.method} (%)", ".1f"),
        Column("Working, Weibull fit (%)", ".1f"),
        Column("Failed, as on Weibull paper (%)", ".1f"),
    )
    plotted = [
        100 * share if failed else None for share, failed in zip(steps.plotted_share, steps.failures, strict=True)
    ]
    rows = zip(steps.time, steps.failures, steps.running, 100 * steps.survival, fitted, plotted, strict=True)
    return Table("Survival", columns, list(rows))


def band_table(band: Band, unit: str) -> Table:
    """The fitted line and its bounds."""
    columns = [Column(f"{name} ({unit})", _WHOLE) for name in ("Fitted", "90 % low", "90 % high")]
    rows = list(zip(100 * band.failed_share, band.time, band.low, band.high, strict=True))
    return Table("Weibull fit", (Column("Failed (%)", ".1f"), *columns), rows)


def habits_table(result: Assessment, habits: Sequence[Habit]) -> Table:
    """The balanced life for each number of starts a day."""
    columns = (Column("Starts a day"), Column("Lit each start (h)", ".2f"), Column("Mean life (h)", _WHOLE), *_BOUNDS_H)
    rows = [(h.starts_per_day, h.on_h, *_cells(h.life_h, result.test.at_least)) for h in habits]
    return Table("Life against starts a day", columns, rows)


def pairs_table(calibration: Calibration) -> Table:
    """A calibration's pairs, and the hours per start of each."""
    pairs = calibration.pairs
    columns = [
        Column("Batch"),
        Column("Mean life (h)", _WHOLE),
        Column("Mean cycles", _WHOLE),
        Column("Hours per start", ".3f"),
    ]
    rows: list[tuple] = [(pair.name, pair.life_h, pair.cycles, pair.hours_per_start) for pair in pairs]
    if not all(pair.in_usual_regimes for pair in pairs):
        columns += [Column(heading, "g") for heading in PAIR_REGIME_HEADINGS]
        rows = [(*row, p.on_minutes, p.off_minutes, p.life_on_minutes) for row, p in zip(rows, pairs, strict=True)]
    interval = calibration.interval
    note = f"A further batch would give {interval[0]:.3g} to {interval[1]:.3g} h per start (90 %)." if interval else ""
    return Table("Calibration pairs", columns, rows, note)


def trials_table(tried: Sequence[Trial]) -> Table:
    """Both formulas against the measured lives."""
    columns = (
        Column("Batch"),
        Column("Measured life (h)", _WHOLE),
        Column(f"{text.IN_NORMAL_USE} (h)", _WHOLE),
        Column("In normal use, error (%)", "+.1f"),
        Column(f"{text.IGNORING_STARTS} (h)", _WHOLE),
        Column("Ignoring starts, error (%)", "+.1f"),
    )
    rows = [
        (t.pair.name, t.pair.life_h, t.balanced_h, 100 * t.balanced_error, t.published_h, 100 * t.published_error)
        for t in tried
    ]
    return Table("Estimates against measured life", columns, rows)


def batches_table(results: Sequence[Assessment]) -> Table:
    """Each batch's estimates, claim and verdicts."""
    columns = (
        Column("Batch"),
        Column("Declared (h)", _WHOLE),
        Column(f"{text.IN_NORMAL_USE} (h)", _WHOLE),
        *_BOUNDS_H,
        Column(f"{text.IGNORING_STARTS} (h)", _WHOLE),
        Column("Judged by"),
        Column("Declared life"),
        Column("Minimum cycles"),
    )
    rows = []
    for result in results:
        batch, at_least = result.batch, result.test.at_least
        published_h = result.published_h.value if result.published_h and not at_least else None
        checks = map({check.rule: check for check in result.checks}.get, (DECLARED_LIFE, MINIMUM_CYCLES))
        rows.append(
            (
                batch.name,
                batch.details.declared_life_h,
                *_cells(result.life_h, at_least),
                published_h,
                text.summary(result),
                *checks,
            )
        )
    return Table("Estimated against declared life", columns, rows)


def savings_table(saved: Savings) -> Table:
    """The rapid test beside a standard one."""
    rows: list[tuple] = [("Time on the rack (days)", saved.rapid_h / 24, saved.standard_h / 24, saved.saved_h / 24)]
    if saved.saved_kwh is not None:
        name = "Energy, each lamp (kWh)" if saved.per_lamp else "Energy, all lamps (kWh)"
        rows.append((name, saved.rapid_kwh, saved.standard_kwh, saved.saved_kwh))
    columns = (Column("Item"), *(Column(name, ",.1f") for name in ("Rapid test", "Standard test", "Saved")))
    return Table("Time and energy saved", columns, rows, "Both round the clock, by the life in normal use.")


def working_table(result: Assessment) -> Table:
    """The inputs, and the arithmetic from the mean to each life."""
    details, test, calibration = result.batch.details, result.test, result.calibration
    mean = test.mean.quoted(test.at_least)
    if not test.lamps:
        how = "as given"
    elif test.at_least:
        how = "lower bound"
    elif test.running or test.inspected:
        how = "from the Weibull fit"
    else:
        how = "arithmetic"
    balanced = published = None
    if calibration and result.regime:
        h = f"{calibration.hours_per_start:.6g}"
        on_h = f"{result.regime.on_minutes:g}/60"
        cycles = f"{mean:,.1f}" if details.unit == "cycles" else f"{mean:,.1f} ÷ ({on_h})"
        balanced = _worked(result, f"{cycles} × ({h} + {on_h}) ÷ (1 + {h}/{STANDARD_ON_H:g})", result.life_h)
        published = _worked(result, f"{cycles} × {h}", result.published_h) if result.published_h else None
    return facts(
        "Inputs and working",
        [
            ("Product", details.product),
            ("Maker", details.maker),
            ("Regime", text.regime_text(result)),
            ("Lamps", text.progress(result)),
            ("Declared life", formatting.hours(details.declared_life_h) if details.declared_life_h else None),
            ("Power", f"{details.watts:g} W" if details.watts else None),
            ("Cathode preheating", {True: "yes", False: "no", None: None}[details.preheated]),
            (f"Mean {details.unit}", f"{mean:,.1f} ({how})"),
            ("Calibration", text.calibration_text(calibration) if calibration else None),
            (f"{text.IN_NORMAL_USE} (balanced estimate)", balanced),
            (f"{text.IGNORING_STARTS} (published estimate)", published),
            ("Judged by", text.summary(result) if test.dead_on_arrival or result.judges_share else None),
            ("Note", details.note or None),
        ],
    )


def _worked(result: Assessment, arithmetic: str, life_h: Estimate) -> str:
    test = result.test
    shown = formatting.hours(life_h.quoted(test.at_least))
    if test.at_least and test.weibull and result.calibration and result.calibration.interval:
        return f"at least {shown}, with the calibration's scatter"
    return f"{arithmetic} = {shown}"


def _cells(estimate: Estimate, at_least: bool) -> tuple[float | None, float | None, float | None]:
    low, high = estimate.interval or (None, None)
    return None if at_least else estimate.value, low, high
