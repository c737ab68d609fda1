"""The readings against the averages and the fit that the report itself prints: the proof of a right reading."""

from collections.abc import Sequence

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, Floats
from lampcore.features.decay.model.fit import fit_exponential
from lampcore.features.decay.model.methods import METHODS
from lampcore.readers.flux.report.parts import Cell
from lampcore.readers.flux.report.summaries import Constant
from lampcore.readers.remarks import Log, Remarks

#: Labs round the averages before they fit them, or do not. Beyond that, alpha may differ by this share and B by this.
_ALPHA_SHARE, _B_STEP = 0.005, 0.0002
_ADVICE = "Compare the table with the PDF before you rely on it."


def is_provenance(note: str) -> bool:
    """Whether a note says where a batch stands in a report, or how it compares with the report's own figures."""
    return note.startswith(("Checked: ", "Not checked: ")) or " is from page" in note


def pages_text(pages: Sequence[int]) -> str:
    """`page 3`, or `pages 3 and 4`."""
    return f"{'page' if len(set(pages)) == 1 else 'pages'} {formatting.listing([str(p) for p in sorted(set(pages))])}"


class Averages:
    """A batch's mean over its lit lamps at each hour: as a share of each lamp's initial flux, and as it was read.

    `rounding` is what the rounding of one printed reading can do to that share. `lost`: the report prints losses.
    """

    def __init__(self, batch: DecayBatch, rounding: float, lost: bool = False) -> None:
        readings = batch.readings
        self.lost = lost
        self.hours, column = np.unique(readings.hours, return_inverse=True)
        flux = np.full((max(len(readings.lamps), 1), len(self.hours)), np.nan)
        flux[readings.lamp, column] = np.where(readings.flux > 0, readings.flux, np.nan)
        self.relative, self.rounding = readings.relative, rounding if readings.relative else 2 * rounding
        self.read = _mean(flux)
        self.share = self.read if readings.relative else _mean(flux / flux[:, :1])

    def differences(self, printed: dict[float, Cell]) -> list[tuple[Cell, float, float, bool]]:
        """Each printed average after the initial round with its hour, ours in its unit, and whether the two agree."""
        at = {hour: index for index, hour in enumerate(self.hours.tolist())}
        shared = [(hour, cell) for hour, cell in printed.items() if hour > 0 and hour in at]
        units = [(self.share, 100.0), (self.share, 1.0)]
        if not self.relative:
            units += [(self.read, 1.0), (self.read / self.read[0], 100.0), (self.read / self.read[0], 1.0)]
        if self.lost:
            units += [(1 - self.share, 100.0), (self.share - 1, 100.0)]
        tried = []
        for curve, scale in units:
            ours = [float(curve[at[hour]]) * scale for hour, _ in shared]
            wholes = [scale] * len(ours) if self.lost else ours
            tried.append(
                [
                    (cell, hour, value, abs(value - cell.value) <= 1.001 * (cell.rounding + self.rounding * whole))
                    for (hour, cell), value, whole in zip(shared, ours, wholes, strict=True)
                    if np.isfinite(value)
                ]
            )
        return min(tried, key=lambda rows: sum(abs(value - cell.value) for cell, _, value, _ in rows))


def _mean(values: Floats) -> Floats:
    known = np.isfinite(values)
    lamps = np.where(known.any(axis=0), known.sum(axis=0), np.nan)
    return np.asarray(np.where(known, values, 0).sum(axis=0) / lamps)


def check_means(name: str, averages: Averages, printed: Sequence[dict[float, Cell]]) -> Remarks:
    """A note if all the printed averages agree with ours to their last digit, and a warning if any does not."""
    log = Log()
    rows = [row for means in printed for row in averages.differences(means)]
    beyond = [(hour, cell) for means in printed for hour, cell in means.items() if hour > averages.hours[-1] + 48]
    wrong = [row for row in rows if not row[3]]
    if wrong:
        cell, hour, ours, _ = max(wrong, key=lambda row: abs(row[2] / (row[0].value or 1) - 1))
        log.warn(
            f"{name} does not match the report's own averages in {len({row[1] for row in wrong})} of "
            f"{formatting.count(len({row[1] for row in rows}), 'round')}: at {hour:,.0f} h the lamps that were read "
            f"average {ours:.6g}, and page {cell.grid.page} prints {cell.text}. {_ADVICE}"
        )
    elif rows:
        rounds = formatting.count(len({row[1] for row in rows}), "round")
        where = pages_text([row[0].grid.page for row in rows])
        log.note(f"Checked: {name} matches the report's own averages in {rounds} ({where}).")
    if beyond:
        hour, cell = max(beyond, key=lambda entry: entry[0])
        log.warn(
            f"Page {cell.grid.page} prints an average at {hour:,.0f} h, but the lamps of {name} were read only to "
            f"{averages.hours[-1]:,.0f} h. {_ADVICE}"
        )
    return log.remarks()


def check_fit(name: str, averages: Averages, printed: Sequence[Constant]) -> Remarks:
    """The same for alpha and B, against our fit over the window of either edition of TM-21."""
    log = Log()
    lit = np.isfinite(averages.share)
    hours, share = averages.hours[lit], averages.share[lit]
    starts = dict.fromkeys(METHODS[key].window_start(hours) for key in ("tm21", "tm21-2011")) if len(hours) else {}
    fits = [fit_exponential(hours[start:], share[start:]) for start in starts if len(hours) - start > 2]
    if not printed or not fits:
        return log.remarks()
    verdicts = []
    for fit in fits:
        # The most that an error of one rounding in each average does to the slope of the line.
        slope = averages.rounding * float(np.abs(fit.hours - fit.centre_h).sum()) / fit.spread_h2
        ours = {"alpha": fit.alpha_per_h, "b": fit.b}
        slack = {
            "alpha": slope + _ALPHA_SHARE * abs(fit.alpha_per_h),
            "b": _B_STEP + averages.rounding + slope * fit.centre_h,
        }
        verdicts.append(([c for c in printed if abs(c.value - ours[c.name]) > c.rounding + slack[c.name]], fit))
    wrong, fit = min(verdicts, key=lambda verdict: len(verdict[0]))
    shown = wrong or printed
    theirs = " and ".join(dict.fromkeys(_constant(c.name, c.value) for c in shown))
    ours_text = " and ".join(_constant(key, value) for key, value in (("alpha", fit.alpha_per_h), ("b", fit.b)))
    where = pages_text([c.page for c in shown])
    if wrong:
        log.warn(
            f"{name} does not match the report's own fit: the readings from {fit.hours[0]:,.0f} h give {ours_text} by "
            f"TM-21, against {theirs} ({where}). The lab may have fitted other rounds. {_ADVICE}"
        )
    else:
        log.note(f"Checked: {name} gives {ours_text} by TM-21, which matches the report's own {theirs} ({where}).")
    return log.remarks()


def _constant(name: str, value: float) -> str:
    return f"alpha = {value:.3e} /h" if name == "alpha" else f"B = {value:.4f}"
