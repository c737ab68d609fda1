"""`declared-life` between test conditions. It builds on each test's own verdict, and is never easier to pass."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from lampcore.core import formatting
from lampcore.core.batches import Claim
from lampcore.core.checks import Check, DecisionRule, Verdict
from lampcore.core.decision_rules import decided
from lampcore.features.conformity.rules.declared_life import (
    declared_life,
    judged_life_h,
    length_for_h,
    life_shown,
    marginal_note,
)
from lampcore.features.conformity.rules.doubts import OWN_CAUTION
from lampcore.features.decay.model.evidence import Evidence
from lampcore.features.decay.model.projection import Forecast
from lampcore.features.decay.model.what_if import life_on_later_readings_h, life_with_lost_lamps_h
from lampcore.features.decay.text import claim_text
from lampcore.features.decay.text.fates import at_a_glance, named_in_verdict
from lampcore.features.decay.text.life_range import claim_note
from lampcore.features.product.cautions import missing_text
from lampcore.features.product.model.conditions import SAME_TEMP_C, Condition, Conditions, products_of
from lampcore.features.product.model.interpolation import InSitu


@dataclass(frozen=True, eq=False)
class _JudgedTest:
    """One test against the claim."""

    check: Check
    #: The life that the claim is held against; infinite without decay, and None if the test shows none.
    life_h: float | None
    #: The same, with the lamps and the readings that the mean leaves out.
    cautious_h: float
    #: Why no interpolation from this test may pass; empty if it passes, or if fading is its only fault.
    objection: str


class Judge:
    """Holds the life at any temperature and current against one claim. `conditions` are at the claim's level."""

    def __init__(self, conditions: Conditions, claim: Claim, decision_rule: DecisionRule) -> None:
        self.conditions = conditions
        self.claim = claim
        self.decision_rule = decision_rule
        self._judged = {test: _judge_test(test.evidence, claim) for test in conditions.tested if test.evidence}
        self._by_forecast = {test.forecast: judged for test, judged in self._judged.items()}

    @property
    def own_checks(self) -> list[Check | None]:
        """Each test's verdict at its own condition; None for one whose readings give no curve."""
        tests = map(self._judged.get, self.conditions.tested)
        return [decided(judged.check, self.decision_rule) if judged else None for judged in tests]

    def check(self, result: InSitu) -> Check:
        """The verdict under the decision rule."""
        return decided(self._by_simple_acceptance(result), self.decision_rule)

    def _by_simple_acceptance(self, result: InSitu) -> Check:
        """At a tested condition, that test's own verdict. Between tests, the interpolated life's.

        It fails if every test used fails, or as a single batch does on the life L, the limit M and the claim D. It
        passes only if L >= D, M >= D and `_doubts` has none.
        """
        claim, own = self.claim, self._by_forecast[result.sources[0]].check
        if len(result.neighbours) == 1 and (own.verdict != "pass" or not any(self._left_out(result))):
            return own
        life_h = self._life_h(result)
        verdict, reason = self._decide(result, life_h)
        interval_h = result.life_interval_h
        marginal = marginal_note(interval_h, claim) if verdict != "inconclusive" and claim.b == 50 else ""
        sentences = [reason + marginal]
        if verdict == "pass" and claim.b == 50 and not result.measured:
            sentences.append(claim_note(result.life_range_h, claim.hours, result.calibrated))
        for test in result.neighbours:
            lamps = named_in_verdict(test.forecast.curve) if test.forecast else ""
            if lamps:
                sentences.append(f"In {test.batch.name}:{lamps}")
        return Check(
            rule=own.rule,
            title=own.title,
            verdict=verdict,
            measured=None if life_h == math.inf else life_h,
            required=claim.hours,
            comparison=f"{life_shown(life_h, result.limit_h, claim)}, against {claim_text(claim)}",
            reason=" ".join(filter(None, sentences)),
            source=own.source,
            marginal=bool(marginal),
            unit="h",
            guard_band_h=interval_h if claim.b <= 50 else None,
            limit_h=result.limit_h,
        )

    def _life_h(self, result: InSitu) -> float | None:
        if self.claim.b == 50:
            return math.inf if result.life_h is None else result.life_h
        if any(self._by_forecast[test].life_h is None for test in result.sources):
            return None
        return result.estimate.carry_h(lambda test: self._by_forecast[test].life_h or 0.0)

    def _decide(self, result: InSitu, life_h: float | None) -> tuple[Verdict, str]:
        claim, claimed = self.claim, claim_text(self.claim)
        limit_h = math.inf if result.limit_h is None else result.limit_h
        if result.reportable and life_h is not None and life_h < claim.hours and life_h <= limit_h:
            return "fail", f"The life is {formatting.hours(claim.hours - life_h)} short of {claimed}."
        used = [self._by_forecast[test].check for test in result.sources]
        if all(check.verdict == "fail" for check in used):
            return "fail", f"Every test used fails. {result.sources[0].batch}: {used[0].summary or used[0].reason}"
        if life_h is None:
            return "inconclusive", f"To show {claimed}, every test used needs the readings of each lamp."
        if not result.reportable:
            return "inconclusive", f"To show {claimed}, {result.method.title} needs {missing_text(result)}."
        if limit_h < claim.hours:
            short = [_needed(test, claim) for test in result.sources if test.limit_h and test.limit_h < claim.hours]
            least = formatting.limit(limit_h)
            return "inconclusive", f"The life is at least {least}, but to show {claimed}, {'; and '.join(short)}."
        doubt = next(self._doubts(result), None)
        if doubt:
            return "inconclusive", f"{formatting.capital(claimed)} is in doubt. {doubt} {OWN_CAUTION}"
        return "pass", f"The tests are long enough to show {claimed}, and the life here meets that figure."

    def _doubts(self, result: InSitu) -> Iterator[str]:
        yield from self._left_out(result)
        for test in result.neighbours:
            if self._judged[test].objection:
                yield f"{test.batch.name} {self._judged[test].objection}"
        products = products_of(test.batch for test in result.neighbours)
        if len(products) > 1:
            yield f"The tests are of different products: {formatting.listing(products)}."
        cautious_h = result.estimate.carry_h(lambda test: self._cautious_h(result, test))
        if cautious_h < self.claim.hours:
            life = formatting.life_against(cautious_h, self.claim.hours)
            yield f"With lamps that dropped out put back, or on the readings after the last round, the life is {life}."

    def _cautious_h(self, result: InSitu, source: Forecast) -> float:
        """The least of the batches at that test's condition."""
        (used,) = (test for test in result.neighbours if test.forecast is source)
        return min(self._judged[test].cautious_h for test in self.conditions.at(used.temp_c, used.current_ma))

    def _left_out(self, result: InSitu) -> Iterator[str]:
        """A batch that could not be read or placed may be the very one that lies nearest."""
        asked = (result.asked_temp_c, result.asked_current_ma or result.current_ma)
        if self.conditions.at(*asked):
            return
        coolest_c = result.between[0].temp_c if result.asked_temp_c >= result.temp_c else -math.inf
        names = [batch.name for batch in self.conditions.refused]
        for batch in self.conditions.unplaced:
            temp_c = batch.details.case_temp_c
            if temp_c is None or coolest_c - SAME_TEMP_C < temp_c < result.between[-1].temp_c + SAME_TEMP_C:
                names.append(batch.name)
        if names:
            yield (
                f"Left out, and possibly nearer to this condition than the tests used: {formatting.listing(names)}. "
                "Correcting that would settle it."
            )

    def milder_failures(self, result: InSitu) -> list[Condition]:
        """The tests that fail although they were no hotter, at no more current, and which the result does not use."""
        used = [test.batch for test in result.neighbours]
        return [
            test
            for test, judged in self._judged.items()
            if judged.check.verdict == "fail"
            and test.batch not in used
            and test.temp_c <= result.temp_c
            and (test.current_ma or 0) <= (result.current_ma or 0)
        ]


def _judge_test(evidence: Evidence, claim: Claim) -> _JudgedTest:
    """Arrhenius's law carries the fading of the mean to another condition. It carries no death, and no other share."""
    batch = evidence.batch
    batch = replace(batch, details=replace(batch.details, declared_quantity=claim.quantity))
    evidence = replace(evidence, batch=batch).against(claim.hours, claim.level, claim.b)
    result, fates = evidence.forecast, evidence.curve.fates
    check, life_h = declared_life(evidence), judged_life_h(evidence)
    lives_h = [life_h]
    if result and claim.b == 50:
        lives_h += [life_with_lost_lamps_h(result), life_on_later_readings_h(result)]
    cautious_h = min((each for each in lives_h if each is not None), default=0.0)
    if check.verdict == "pass":
        return _JudgedTest(check, life_h, max(cautious_h, claim.hours), "")

    objection = ""
    if fates.unlisted or (fates.lost & (fates.lit_h < claim.hours)).any():
        objection = f"has lost lamps ({at_a_glance(fates)}) and does not pass; only fading can be interpolated."
    elif claim.b != 50:
        objection = "does not pass, and TM-21 interpolates only the life of the mean."
    else:
        too_short = result is None or (result.limit_h or math.inf) < claim.hours
        lesser = declared_life(replace(evidence, declared_h=min(cautious_h, claim.hours)))
        if too_short or lesser.verdict != "pass":
            objection = f"does not pass: {check.reason if too_short else lesser.reason}"
    return _JudgedTest(check, life_h, cautious_h, objection)


def _needed(test: Forecast, claim: Claim) -> str:
    needed_h = length_for_h(claim.hours, (test.limit_h or math.inf) / test.curve.test_h)
    return f"{test.batch} must run to {formatting.hours(needed_h)}"
