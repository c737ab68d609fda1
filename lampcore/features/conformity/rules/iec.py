"""`iec-maintenance-code`: the lumen maintenance code of IEC 62612."""

from lampcore.core import formatting
from lampcore.core.checks import Check, Verdict
from lampcore.features.conformity.rules.factors import factor_comparison, for_leds_only, mean_factor_at
from lampcore.features.decay.model.evidence import Evidence

SOURCE = "IEC 62612, from secondary sources"
LONGEST_TEST_H = 6000.0
#: Each code's least factor, best first.
CODES = {9: 0.9, 8: 0.8, 7: 0.7}


def iec_maintenance_code(evidence: Evidence) -> Check:
    """Grade the factor at a quarter of the declared life, or at 6,000 h if that is sooner [IEC-62612].

    The code is the best of `CODES` that the mean reaches, and below them all the batch fails. It is for LEDs only.
    """
    rule, title, required = "iec-maintenance-code", "IEC maintenance code", CODES[7]
    if evidence.lamp_type != "led":
        return for_leds_only(rule, title, SOURCE, evidence)
    if evidence.declared_h is None:
        reason = "The rule needs the declared life, which sets the hour at which the flux is judged."
        return Check(rule, title, "inconclusive", None, required, factor_comparison(None, required), reason, SOURCE)
    at_h = min(evidence.declared_h / 4, LONGEST_TEST_H)
    measured, interpolated = mean_factor_at(evidence.curve, at_h)
    comparison = factor_comparison(measured, required)
    verdict: Verdict
    if measured is None:
        curve = evidence.curve
        state = f"the test has run {formatting.hours(curve.test_h)}" if len(curve.hours) else "none is left"
        verdict, reason = "inconclusive", f"The rule needs working lamps at {formatting.hours(at_h)}, and {state}."
    else:
        code = next((code for code, least in CODES.items() if measured >= least - 1e-12), None)
        decimals = max(formatting.decimals_apart(100 * measured, 100 * least, 2) for least in CODES.values())
        found = f"the mean is {formatting.percent(measured, decimals)} at {formatting.hours(at_h)}"
        if interpolated:
            found += ", interpolated between readings"
        if code is None:
            verdict, reason = "fail", f"No code: {found}, below the 70 % of the lowest."
        else:
            verdict, reason = "pass", f"Code {code}: {found}. The code describes the test and predicts no life."
            comparison = f"code {code}: {comparison}"
    return Check(rule, title, verdict, measured, required, comparison, reason, SOURCE)
