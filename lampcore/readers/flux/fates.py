"""What a file says of each lamp, weighed against its readings: failures, their hours, and withdrawals."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, Floats, Readings, StatedFailure, Withdrawal
from lampcore.readers.flux.pieces import Told
from lampcore.readers.language.fates import Statement
from lampcore.readers.language.words import cell_word
from lampcore.readers.options import ONES, AmbiguousFileError, Ones
from lampcore.readers.remarks import Log, Noted

#: The verdict `Fail` on a lamp that keeps less than this share of its flux is explained by that.
_DIM = 0.9
#: The readings of one round lie within this many hours.
_ROUND_H = 96.0


def with_fates(batch: DecayBatch, told: tuple[Told, ...], unclear: Ones | None) -> Noted[DecayBatch]:
    """The batch with its stated failures and withdrawals. A lamp said to have failed is found so at its next round."""
    if not told:
        return Noted(batch)
    readings, log = batch.readings, Log()
    places = {name: at for at, name in enumerate(readings.lamps)}
    of_lamp: dict[int, list[Told]] = defaultdict(list)
    for entry in log.take(_settled(readings, told, unclear)):
        of_lamp[places[entry.lamp]].append(entry)
    lit = readings.flux > 0
    last_lit_h = np.full(len(places), -np.inf)
    np.maximum.at(last_lit_h, readings.lamp[lit], readings.hours[lit])
    dark = np.zeros(len(places), np.bool_)
    dark[readings.lamp[~lit & (readings.hours > last_lit_h[readings.lamp])]] = True
    rounds = np.unique(readings.hours)
    stated, withdrawals, found = [], [], []
    remarked: dict[str, list[str]] = defaultdict(list)
    hourless: list[Told] = []
    for lamp, entries in sorted(of_lamp.items()):
        name, lit_h = readings.lamps[lamp], float(last_lit_h[lamp])
        stops = lit_h < rounds[-1]
        deaths = log.take(_believed([entry for entry in entries if _tells_death(entry, stops)], lit_h))
        hours = [entry.hours for entry in deaths if entry.hours is not None]
        later = rounds[(rounds > lit_h) & (rounds >= min(hours, default=0))]
        if hours:
            stated.append(StatedFailure(name, min(hours)))
        if deaths and not dark[lamp]:
            if not hours and not len(later):
                stated.append(StatedFailure(name, lit_h))
                hourless.append(deaths[-1])
            elif not any(entry.listed for entry in deaths):
                remarked[deaths[0].cell].append(name)
            if len(later) and (not hours or deaths[0].round_h is None):
                found.append((lamp, _found_h(deaths, later)))
        withdrawal = log.take(_withdrawal(entries, bool(deaths) or dark[lamp], stops))
        if withdrawal:
            withdrawals.append(withdrawal)
    for cell, names in remarked.items():
        log.warn(f"{cell} was taken to mean that {_lamps(names)} failed.")
    if hourless:
        log.warn(
            f"{hourless[0].cell} gives no hour, so the failure of {_lamps([entry.lamp for entry in hourless])} was "
            'put at the last reading. Give the hour in a column "Failed at (h)".'
        )
    readings = _with_found(readings, found)
    return log.noted(replace(batch, readings=readings, stated_failures=tuple(stated), withdrawals=tuple(withdrawals)))


def _settled(readings: Readings, told: tuple[Told, ...], answer: Ones | None) -> Noted[tuple[Told, ...]]:
    """With the user's answer in place of the unclear remarks. Those on over a tenth of the lamps are asked about.

    A lamp whose readings stop is in doubt already, and so needs no question.
    """
    latest_h = readings.hours.max()
    places = {name: at for at, name in enumerate(readings.lamps)}
    dead = {entry.lamp for entry in told if entry.says.fate == "failed"}
    read = {readings.lamps[at] for at in readings.lamp[(readings.flux > 0) & (readings.hours >= latest_h - _ROUND_H)]}
    unclear = [
        entry for entry in told if entry.says.fate == "unclear" and entry.lamp in read and entry.lamp not in dead
    ]
    unclear = [e for e in unclear if cell_word(e.text) != "failed" or not _is_dim(readings, places[e.lamp])]
    lamps = list(dict.fromkeys(entry.lamp for entry in unclear))
    if not lamps or (answer is None and len(lamps) <= max(1, len(places) / 10)):
        return Noted(told)
    if answer is None:
        question = f"{unclear[0].cell} may tell of a failure. Have {_lamps(lamps)} failed, or do they still work?"
        raise AmbiguousFileError(question, "remarks", ONES)
    log = Log()
    log.warn(f"{unclear[0].cell} is unclear. As chosen, it means {answer} for {_lamps(lamps)}.")
    asked = set(unclear)
    deaths = [replace(entry, says=Statement("failed"), round_h=None, listed=True) for entry in unclear]
    return log.noted((*(entry for entry in told if entry not in asked), *(deaths if answer == "failed" else ())))


def _is_dim(readings: Readings, lamp: int) -> bool:
    own = (readings.lamp == lamp) & (readings.flux > 0)
    flux = readings.flux[own][np.argsort(readings.hours[own])]
    return bool(flux[-1] < _DIM * (1 if readings.relative else flux[0]))


def _lamps(names: list[str]) -> str:
    return f"{'lamp' if len(names) == 1 else 'lamps'} {formatting.listing(names)}"


def _tells_death(entry: Told, stops: bool) -> bool:
    """The verdict `Fail`, or an hour under `Life`, means a death only where the readings stop."""
    may_be = cell_word(entry.text) == "failed" or (entry.listed and entry.hours is not None)
    return entry.says.fate == "failed" or (stops and entry.says.fate == "unclear" and may_be)


def _believed(deaths: list[Told], lit_h: float) -> Noted[list[Told]]:
    """Without the remarks that later readings contradict. An hour in a column of failures holds even so."""
    log = Log()
    kept = []
    latest_round_h = max((entry.round_h or 0 for entry in deaths), default=0)
    for entry in deaths:
        said_h = entry.hours if entry.hours is not None or entry.round_h is None else latest_round_h
        contradicted = said_h is not None and said_h < lit_h
        holds = not contradicted or (entry.listed and entry.hours is not None)
        if holds:
            kept.append(entry)
        if contradicted and entry is deaths[0]:
            outcome = "It was taken to have failed" if holds else "The readings were kept, and the remark not acted on"
            log.warn(
                f"{entry.cell} says that lamp {entry.lamp} failed, but it was read at {formatting.hours(lit_h)}. "
                f"{outcome}."
            )
    return log.noted(kept)


def _found_h(deaths: list[Told], later: Floats) -> float:
    """The round in whose row the failure is told, or else the first that the lamp missed."""
    return min(
        (entry.round_h for entry in deaths if entry.round_h and entry.round_h >= later[0]), default=float(later[0])
    )


def _withdrawal(entries: list[Told], dead: bool, stops: bool) -> Noted[Withdrawal | None]:
    """A withdrawal needs a reason. Only an accident, or a column of withdrawals, takes back a failure."""
    log = Log()
    for entry in entries:
        says = entry.says
        if says.fate == "withdrawn" and (says.accident if dead else says.firm or stops):
            if not (entry.listed and says.firm):
                log.warn(f"{entry.cell} was taken to mean that lamp {entry.lamp} was withdrawn, and did not fail.")
            return log.noted(Withdrawal(entry.lamp, entry.text))
    for entry in entries:
        if entry.says.fate == "withdrawn" and dead:
            log.warn(f"Lamp {entry.lamp} counts as failed, although {entry.cell} says that it was taken off.")
        elif entry.says.fate == "removed" and not dead:
            log.warn(
                f"{entry.cell} gives no reason, so lamp {entry.lamp} does not count as withdrawn. "
                "Say why, or that it failed."
            )
        elif entry.says.fate != "failed" and not dead:
            log.warn(
                f'{entry.cell} was not acted on. If lamp {entry.lamp} failed, write "failed" in place of a reading.'
            )
        else:
            continue
        break
    return log.noted(None)


def _with_found(readings: Readings, found: list[tuple[int, float]]) -> Readings:
    if not found:
        return readings
    lamp, hours = zip(*found, strict=True)
    flux = np.append(readings.flux, np.full(len(found), np.nan))
    return replace(readings, lamp=np.append(readings.lamp, lamp), hours=np.append(readings.hours, hours), flux=flux)
