"""The tables of a flux test: its readings, its curve and the least-squares working."""

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch
from lampcore.core.table import Column, Table, facts
from lampcore.features.decay.model.curve import Curve
from lampcore.features.decay.model.projection import Forecast
from lampcore.features.decay.model.rounds import excluded
from lampcore.features.decay.text import interval_text
from lampcore.features.decay.text.fates import when

HOURS = Column("Hours (h)", ",.0f")


def readings_table(batch: DecayBatch) -> Table:
    """Every stored reading, as it was given."""
    readings = batch.readings
    names = np.array(readings.lamps or ("Mean",), object)[readings.lamp]
    remark = np.where(excluded(batch), "excluded", np.where(np.isnan(readings.flux), "failed", ""))
    flux = Column("Relative flux" if readings.relative else "Flux", ",.6g")
    rows = list(zip(names, readings.hours.tolist(), readings.flux.tolist(), remark.tolist(), strict=True))
    return Table("Readings", (Column("Lamp"), HOURS, flux, Column("Status")), rows)


def curve_table(curve: Curve) -> Table:
    """The mean and each lamp, round by round, in percent of the initial flux."""
    mean = np.full(len(curve.round_hours), np.nan)
    mean[curve.in_mean] = curve.factor
    columns = (HOURS, Column("Mean (%)", ".2f"), *(Column(f"{lamp} (%)", ".2f") for lamp in curve.lamps))
    return Table(
        "Decay curve", columns, np.vstack([curve.round_hours, 100 * mean, 100 * curve.lamp_factors]).T.tolist()
    )


def fates_table(curve: Curve) -> Table:
    """The lamps that are not running, with what is known of each."""
    fates = curve.fates
    rows = []
    for row in np.flatnonzero(fates.fate != "running").tolist():
        name = fates.lamps[row] if fates.lamps else formatting.count(int(fates.size[row]), "lamp")
        remark = fates.reasons.get(name, "")
        if name in fates.withdrawn_dead_h:
            remark += f" (recorded as failed by {formatting.hours(fates.withdrawn_dead_h[name])})"
        in_mean = "yes" if fates.lamps and curve.counted[row] else "no"
        rows.append((name, formatting.capital(str(fates.fate[row])), when(fates, row), in_mean, remark))
    columns = tuple(map(Column, ("Lamp", "Fate", "When", "In the mean", "Reason")))
    return Table("Lamps that are not running", columns, rows)


def constants_table(result: Forecast) -> Table:
    """The fit's constants and what follows from them."""
    fit, imposed = result.fit, result.alpha_per_h != result.fit.alpha_per_h
    life = "no decay seen" if result.life_h is None else f"{result.life_h:,.1f} h"
    first, last = formatting.hours(fit.hours[0]), formatting.hours(fit.hours[-1])
    window = f"{first} to {last}, {formatting.count(len(fit.hours), 'point')}"
    return facts(
        "Fit",
        [
            ("Method", result.method.title),
            ("Fit window", window),
            ("Decay rate α", f"{fit.alpha_per_h:.6e} per hour"),
            ("Initial constant B", f"{fit.b:.7f}"),
            (
                "α and B that the method imposes",
                f"{result.alpha_per_h:g} per hour, {result.b:.7f}" if imposed else None,
            ),
            ("RMS deviation", f"{100 * fit.rms:.3f} percentage points"),
            (f"{result.symbol}, {'measured' if result.measured else 'calculated'}", life),
            ("90 % statistical interval", interval_text(result.life_interval_h)),
            ("Projection limit", "none" if result.limit_h is None else formatting.limit(result.limit_h)),
            ("Reported", result.reported),
        ],
    )


def working_table(result: Forecast) -> Table:
    """Each point of the fit window against the fitted curve."""
    fit = result.fit
    columns = (
        HOURS,
        Column("Measured (%)", ".3f"),
        Column("ln of the factor", ".6f"),
        Column("Fitted (%)", ".3f"),
        Column("Deviation (points)", "+.3f"),
        Column("Relative error (%)", "+.3f"),
    )
    percents = 100 * np.array([fit.factor, fit.at(fit.hours), fit.deviation, fit.relative_error])
    rows = np.vstack([fit.hours, percents[0], np.log(fit.factor), percents[1:]]).T.tolist()
    return Table("Least-squares working", columns, rows, "The deviation is the measured value less the fitted one.")
