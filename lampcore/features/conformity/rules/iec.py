"""`iec-maintenance-code`: the lumen maintenance code of IEC 62612."""

from lampcore.core import formatting
from lampcore.core.checks import Check, Verdict
from lampcore.core.rule_sets import IEC
from lampcore.features.conformity.rules.doubts import OWN_CAUTION, doubtful_factor
from lampcore.features.conformity.rules.factors import (
    factor_comparison,
    for_other_lamps,
    put_back_doubt,
    reaches,
    without_claim,
)
from lampcore.features.decay.model.evidence import Evidence
from lampcore.features.decay.model.standing import standing_at
from lampcore.features.decay.text import claim_text
from lampcore.features.decay.text.fates import named_in_verdict

RULE = "iec-maintenance-code"
LONGEST_TEST_H = 6000.0
#: Each code's least factor, best first.
CODES = {9: 0.9, 8: 0.8, 7: 0.7}
#: With a larger share of the lamps dead or unaccounted for, no code is given. This is our own caution.
MOST_LOST = 0.1


def judged_at_h(declared_h: float) -> float:
    """A quarter of the declared life, or 6,000 h if that is sooner [IEC-62612]."""
    return min(declared_h / 4, LONGEST_TEST_H)


def checks(evidence: Evidence) -> tuple[Check, ...]:
    """The code is for LEDs only."""
    if evidence.lamp_type != "led":
        return for_other_lamps(IEC, "LED lamps", evidence)
    return (_maintenance_code(evidence),)


def _maintenance_code(evidence: Evidence) -> Check:
    """Grade the factor at `judged_at_h` [IEC-62612].

    The code is the best of `CODES` that the mean of the lamps then lit reaches, and below them all the batch fails.
    """
    required = CODES[7]
    curve, claim = evidence.curve, evidence.claim
    if claim is None:
        return without_claim(IEC, RULE, required)
    at_h = judged_at_h(claim.hours)
    standing, at = standing_at(curve, at_h), f"{formatting.hours(at_h)}, the hour for {claim_text(claim)}"
    measured, lost, followed = standing.mean, curve.fates.lost_by(at_h), curve.fates.followed_to(at_h)
    comparison = factor_comparison(measured, required)
    verdict: Verdict = "inconclusive"
    if measured is None:
        state = "none is left" if curve.test_h >= at_h else f"the test has run {formatting.hours(curve.test_h)}"
        reason = f"The rule needs working lamps at {at}, and {state}."
    elif lost > round(MOST_LOST * followed, 9):
        reason = f"No code is given: {lost} of {followed} lamps, more than a tenth, were dead or unaccounted for by "
        reason += f"{at}. {OWN_CAUTION}"
    else:
        code = next((code for code, least in CODES.items() if reaches(measured, least)), None)
        decimals = max(formatting.decimals_apart(100 * measured, 100 * least, 2) for least in CODES.values())
        found = f"the mean is {formatting.percent(measured, decimals)} at {at}"
        if standing.interpolated:
            found += ", interpolated between readings"
        reason = put_back_doubt(standing.cautious_mean, required) or doubtful_factor(evidence, at_h, measured, required)
        if code is None:
            verdict, reason = "fail", f"No code: {found}, below the 70 % of the lowest."
        elif not reason:
            verdict, reason = "pass", f"Code {code}: {found}. The code describes the test and predicts no life."
            comparison = f"code {code}: {comparison}"
    return IEC.check(RULE, verdict, reason + named_in_verdict(curve), measured, required, comparison, "fraction")
