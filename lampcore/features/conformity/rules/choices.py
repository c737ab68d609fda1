"""What a user chose to leave out or to override. A pass that rests on such a choice says so."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from lampcore.core import formatting
from lampcore.core.checks import VERDICT_WORDS, Check
from lampcore.core.errors import InputError
from lampcore.features.decay.model.evidence import Evidence, gather, stated_regime
from lampcore.features.decay.text.readings import exclusion_text

Judge = Callable[[Evidence], Sequence[Check]]


def judge_openly(evidence: Evidence, judge: Judge) -> tuple[tuple[Check, ...], tuple[str, ...]]:
    """The verdicts, and a warning if any is a pass that the whole test, as it was recorded, would not get."""
    checks = tuple(judge(evidence))
    choices = choices_made(evidence)
    if not choices or all(check.verdict != "pass" for check in checks):
        return checks, ()
    chosen = formatting.listing(choices)
    unchosen = as_recorded(evidence)
    marked, moved = [], []
    for check, other in zip(checks, judge(unchosen), strict=True):
        note = ""
        if check.verdict == "pass" and other.verdict != "pass":
            note = f" This pass rests on {chosen}; otherwise the verdict is {VERDICT_WORDS[other.verdict]}."
            moved.append(f"{check.title} would be {VERDICT_WORDS[other.verdict]}")
        elif check.verdict == "pass" and unchosen.batch.exclusions:
            note = f" This pass rests on {chosen}."
        marked.append(replace(check, reason=check.reason + note))
    warnings = (f"A pass rests on {chosen}. Otherwise {formatting.listing(moved)}.",) if moved else ()
    return tuple(marked), warnings


def choices_made(evidence: Evidence) -> list[str]:
    """Each as words that follow "rests on". Stating what the batch leaves open is no choice."""
    batch, curve, result = evidence.batch, evidence.curve, evidence.forecast
    details = batch.details
    choices = []
    if batch.exclusions:
        choices.append(f"exclusions ({formatting.listing([exclusion_text(one) for one in batch.exclusions])})")
    if batch.withdrawals:
        choices.append(f"withdrawing {formatting.listing([one.lamp for one in batch.withdrawals])}")
    if evidence.until_h is not None:
        latest_h = max([batch.readings.hours.max(), *(one.hours for one in batch.stated_failures)])
        if evidence.until_h < latest_h:
            choices.append(f"ignoring what happened after {formatting.hours(evidence.until_h)}")
    if result and result.own_window:
        choices.append(f"starting the fit at {formatting.hours(result.fit.hours[0])}")
    if curve.averaged and not batch.round_counts and details.units_tested not in (None, curve.units_tested):
        choices.append(f"counting {formatting.count(curve.units or 0, 'surviving lamp')}")
    if stated_regime(details) not in (None, evidence.regime):
        choices.append("setting another regime than the batch's own")
    return choices


def as_recorded(evidence: Evidence) -> Evidence:
    """The same claim and method with no choice made. Exclusions stay if the readings are impossible without them."""
    batch, details = replace(evidence.batch, withdrawals=()), evidence.batch.details
    unstated = evidence.curve.averaged and details.units_tested is None
    units = evidence.curve.units if unstated and not batch.round_counts else None

    def gathered(exclusions_kept: bool, until_h: float | None) -> Evidence:
        return gather(
            batch if exclusions_kept else replace(batch, exclusions=()),
            evidence.declared_h,
            evidence.method.key,
            level=evidence.level,
            b=evidence.b,
            regime=stated_regime(details) or evidence.regime,
            units=units,
            until_h=until_h,
        )

    for exclusions_kept in (False, True):
        try:
            return gathered(exclusions_kept, None)
        except InputError:
            continue
    return gathered(True, evidence.until_h)
