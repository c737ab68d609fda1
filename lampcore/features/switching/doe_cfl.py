"""The lifetime and the rapid cycle stress test of compact fluorescent lamps [DOE-CFL]. Nothing is fitted."""

import math
from datetime import date

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import Floats, Lifetimes, SwitchingBatch, SwitchingDetails
from lampcore.core.checks import Check, Verdict
from lampcore.core.rule_sets import DOE_CFL
from lampcore.features.switching.model.life import Regime
from lampcore.features.switching.model.rows import survived
from lampcore.features.switching.verdicts import USUAL_B, Ruling

LIFETIME, RAPID_CYCLE = "doe-cfl-lifetime", "doe-cfl-rapid-cycle"
SAMPLE = 10
LEAST_LIFE_H = 6000.0
#: The least life of lamps made on this day or later.
LATER_FROM, LATER_LEAST_LIFE_H = "2028-07-25", 10_000.0
STRESS_MINUTES = (5.0, 5.0)
STRESS_SAMPLE, LEAST_SURVIVORS = 6, 5
HOURS_PER_CYCLE = 2.0


def rulings(batch: SwitchingBatch, regime: Regime | None) -> tuple[Ruling, ...]:
    """Every rule of the set. `regime` is None for hours burnt in the standard one."""
    of_flux = (rule for rule in DOE_CFL.rules if rule not in (LIFETIME, RAPID_CYCLE))
    others = DOE_CFL.not_applicable("The rule is judged on a flux test, and this is a test to failure.", *of_flux)
    if regime is None:
        lifetime = _lifetime(batch)
    else:
        lifetime = _not_this_test(LIFETIME, "hours to failure in the standard regime")
    if regime and (regime.on_minutes, regime.off_minutes) == STRESS_MINUTES:
        rapid_cycle = _rapid_cycle(batch, 1.0 if batch.details.unit == "cycles" else regime.on_h)
    else:
        rapid_cycle = _not_this_test(RAPID_CYCLE, "cycles of 5 min on and 5 min off")
    return (*map(Ruling, others), lifetime, rapid_cycle)


def _not_this_test(rule: str, test: str) -> Ruling:
    return Ruling(DOE_CFL.check(rule, "not-applicable", f"The rule is judged on a test of {test}."))


def _ruling(check: Check, to_go: float | None = None) -> Ruling:
    return Ruling(check, certain=check.verdict != "inconclusive", to_go=to_go)


def _median(rows: Lifetimes, times: Floats) -> float:
    return sum(_middle(rows, times)) / 2


def _middle(rows: Lifetimes, times: Floats) -> tuple[float, float]:
    """The two middle times of the rows' lamps, which are the same one for an odd number."""
    order = np.argsort(times)
    reached = np.cumsum(rows.count[order])
    middle = np.searchsorted(reached, [(reached[-1] - 1) // 2, reached[-1] // 2], side="right")
    lower, upper = times[order][middle]
    return float(lower), float(upper)


def _lifetime(batch: SwitchingBatch) -> Ruling:
    """The median lies between that of the hours last seen working and that of the hours found dead."""
    rows, details = batch.lifetimes, batch.details
    least_h = LATER_LEAST_LIFE_H if (details.made_on or "") >= LATER_FROM else LEAST_LIFE_H
    required_h = max(least_h, details.declared_life_h or 0)
    required = f"{formatting.hours(required_h)} {'required' if required_h == least_h else 'declared'}"
    lamps = int(rows.count.sum())
    if not lamps:
        reason = "The rule needs each lamp's hours to failure, which a mean does not show."
        return _ruling(DOE_CFL.check(LIFETIME, "inconclusive", reason, None, required_h, "not known", "h"))
    low_h, high_h = _median(rows, survived(rows)), _median(rows, np.where(rows.failed, rows.time, math.inf))
    shown = f"{low_h:,.{formatting.decimals_apart(low_h, required_h, 0)}f} h"
    if high_h > low_h:
        shown = f"at least {shown}" if math.isinf(high_h) else f"{shown} to {formatting.hours(high_h)}"
    median = f"The median life of the {formatting.count(lamps, 'lamp')} is {shown}"
    missing = _missing_for_a_pass(details, low_h)
    verdict: Verdict = "inconclusive"
    to_go, no_claim = None, False
    if lamps % 2 or lamps < SAMPLE:
        reason = f"The rule needs an even sample of ten or more lamps. {median}."
    elif high_h < required_h:
        verdict, reason = "fail", f"{median}, short of the {required}."
    elif low_h < required_h:
        reason, to_go = f"{median}, which does not show the {required}.", _to_go(rows, required_h)
    elif missing:
        reason, no_claim = f"{median}, but the rule needs {missing}.", details.declared_life_h is None
    else:
        verdict, reason = "pass", f"{median}, which meets both the claim and the least life of {least_h:,.0f} h."
    comparison = f"{shown}, against {required}"
    return _ruling(DOE_CFL.check(LIFETIME, verdict, reason, low_h, required_h, comparison, "h", no_claim), to_go)


def _missing_for_a_pass(details: SwitchingDetails, median_h: float) -> str:
    if details.declared_life_h is None:
        return "the declared life"
    if details.declared_b != USUAL_B:
        return f"a declared median life, and the claim is of B{details.declared_b:g}"
    made_by = details.received_on or details.started_on or date.today().isoformat()
    if details.made_on is None and made_by >= LATER_FROM and median_h < LATER_LEAST_LIFE_H:
        return f"the day on which the lamps were made: from {LATER_FROM} the least life is {LATER_LEAST_LIFE_H:,.0f} h"
    return ""


def _to_go(rows: Lifetimes, required_h: float) -> float | None:
    """The further hours after which the median is shown if no more lamps fail; None if that would not show it."""
    lower_h, upper_h = _middle(rows, np.where(rows.failed, survived(rows), math.inf))
    if (lower_h + upper_h) / 2 < required_h:
        return None
    return max(required_h, 2 * required_h - lower_h) - float(rows.time[~rows.failed].min())


def _rapid_cycle(batch: SwitchingBatch, per_cycle: float) -> Ruling:
    """`per_cycle` is one cycle in the test's unit."""
    rows, declared_h = batch.lifetimes, batch.details.declared_life_h
    lamps = int(rows.count.sum())
    against = f"against {LEAST_SURVIVORS} of {STRESS_SAMPLE} required"
    if declared_h is None or not lamps:
        needs = "each lamp's result" if declared_h else "the declared life, which sets the number of cycles"
        check = DOE_CFL.check(
            RAPID_CYCLE,
            "inconclusive",
            f"The rule needs {needs}.",
            required=LEAST_SURVIVORS,
            comparison=f"not known, {against}",
            unit="lamps",
            no_claim=declared_h is None,
        )
        return _ruling(check)
    cycles = math.ceil(declared_h / HOURS_PER_CYCLE)
    end = cycles * per_cycle * (1 - 1e-12)
    alive = int(rows.count[survived(rows) >= end].sum())
    dead = int(rows.count[rows.failed & (rows.time < end)].sum())
    counted = f"{alive} of {formatting.count(lamps, 'lamp')} survived {cycles:,} cycles, one for every 2 h declared"
    verdict: Verdict = "inconclusive"
    to_go = None
    if lamps != STRESS_SAMPLE:
        reason = f"The rule needs a sample of six lamps; {counted}."
    elif alive >= LEAST_SURVIVORS:
        verdict, reason = "pass", f"{counted}."
    elif lamps - dead < LEAST_SURVIVORS:
        verdict = "fail"
        reason = f"{dead} of the six lamps failed before {cycles:,} cycles, one for every 2 h declared."
    else:
        reason = f"So far {counted}; of {lamps - alive - dead} more it is not known."
        short = ~rows.failed & (rows.time < end)
        if alive + rows.count[short].sum() >= LEAST_SURVIVORS:
            to_go = cycles * per_cycle - float(rows.time[short].min())
    survivors = lamps - dead if verdict == "fail" else alive
    comparison = f"{survivors} of {lamps} survived, {against}"
    return _ruling(DOE_CFL.check(RAPID_CYCLE, verdict, reason, survivors, LEAST_SURVIVORS, comparison, "lamps"), to_go)
