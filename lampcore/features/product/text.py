"""A product's life in service, in plain words."""

import math

from lampcore.core import formatting
from lampcore.features.decay.text import beyond_limit_text, interval_text, life_text, limit_note
from lampcore.features.decay.text.life_range import claim_note, longer_test
from lampcore.features.product.analyse import ProductAnalysis
from lampcore.features.product.model.conditions import Conditions, condition_name, products_of
from lampcore.features.product.model.interpolation import InSitu

ARRHENIUS = "The activation energy is the slope of this Arrhenius plot: the higher, the more heat shortens life."
BETWEEN_TESTS = (
    "Between two tests, the interval and the range take TM-21's interpolation as given. "
    "A test at that very condition can lie outside them."
)
_OUTCOMES = {"pass": "is met", "fail": "is not met", "inconclusive": "is not shown"}


def product_name(conditions: Conditions) -> str:
    """The product that the batches name, else the batches."""
    products = products_of(test.batch for test in conditions.tested)
    return formatting.listing(products or [test.batch.name for test in conditions.tested], 3)


def answer(product: ProductAnalysis) -> str:
    """The headline, such as "At 95 °C and 700 mA, L70 is 41,300 h, short of the declared 50,000 h."

    The life is held against the claim only where the life alone explains the badge.
    """
    result, claim, check = product.required_result(), product.claim, product.check
    if claim is None or check is None or product.declared_h is None:
        return _life(result, None)
    life_h, limit_h = result.life_h or math.inf, result.limit_h or math.inf
    expected = "fail" if life_h < claim.hours and life_h <= limit_h else "pass"
    if expected == "pass" and limit_h < claim.hours:
        expected = "inconclusive"
    if claim.b == 50 and check.verdict == expected:
        return _life(result, claim.hours)
    if claim.b != 50 and check.measured is not None and check.measured <= limit_h:
        share = formatting.life_against(check.measured, claim.hours)
        return f"{_life(result, None)} With {claim.symbol} at {share}, the declared {claim} {_OUTCOMES[check.verdict]}."
    return f"{_life(result, None)} The declared {claim} {_OUTCOMES[check.verdict]}."


def _life(result: InSitu, declared_h: float | None) -> str:
    start = f"At {condition_name(result.asked_temp_c, result.asked_current_ma or result.current_ma)},"
    subject = f"{start} {result.symbol} is {'' if result.reportable else 'provisionally '}"
    life_h, limit_h = result.life_h, result.limit_h
    if limit_h is not None and result.beyond_limit:
        return f"{subject}{beyond_limit_text(limit_h, declared_h, several_tests=True)}."
    if life_h is None:
        return f"{start} no decay is seen, so {result.symbol} cannot be calculated."
    return f"{subject}{life_text(life_h, declared_h)}."


def headline(product: ProductAnalysis) -> str:
    """The answer with the life range. Lives that were all measured need none."""
    result = product.required_result()
    if result.measured:
        return answer(product)
    clause = longer_test(result.life_range_h, result.calibrated, result.beyond_limit)
    return f"{answer(product)} {formatting.capital(clause)}."


def verdict_note(product: ProductAnalysis) -> str:
    """What must stand beside the badge: a range below a claim that passes, or a reason that the life does not give."""
    result, check, declared_h = product.required_result(), product.check, product.declared_h
    if check is None or declared_h is None:
        return ""
    if check.verdict == "inconclusive":
        return check.reason
    if check.verdict == "fail":
        return check.summary
    if not result.measured and product.claim and product.claim.b <= 50:
        return claim_note(result.life_range_h, declared_h, result.calibrated)
    return ""


def heat_sentence(product: ProductAnalysis) -> str:
    """How hot the LEDs may run and still meet the claim; empty without a claim, or without any result."""
    checks = [check for _, check in product.verdicts if check]
    if not checks:
        return ""
    current_ma = product.current_ma or max(product.conditions.currents_ma(), default=None)
    at = "" if current_ma is None else f"at {current_ma:,g} mA "
    limit, coolest_c = product.heat_limit, product.conditions.temps_c[0]
    if limit is None:
        outcome = "is met" if all(check.verdict == "fail" for check in checks) else "is shown"
        return formatting.capital(
            f"{at}there is no tested temperature at which the declared {product.claim} {outcome}."
        )
    span = f"up to a case temperature of {limit.to_c:g} °C"
    if limit.from_c == limit.to_c and limit.from_c > coolest_c:
        span = f"only at a case temperature of {limit.to_c:g} °C"
    elif limit.from_c > coolest_c:
        span = f"only at case temperatures from {limit.from_c:g} to {limit.to_c:g} °C"
    sentence = formatting.capital(f"{at}the declared {product.claim} is met {span}")
    if limit.next_c is None:
        return f"{sentence}, the hottest that was tested."
    beyond = product.check_at(limit.next_c)
    if beyond and beyond.verdict == "fail":
        return f"{sentence}."
    return f"{sentence}; just above that, the tests do not show it."


def in_situ_basis(result: InSitu) -> str:
    """The calculated figure with its interval, and the tests that it rests on."""
    if result.life_h is None:
        calculated = "No decay to calculate a life from"
    else:
        calculated = f"Calculated {formatting.hours(result.life_h)}"
    temps = formatting.listing([f"{step.temp_c:g}" for step in result.between])
    currents = sorted({current for step in result.between for current in step.currents_ma})
    at = f"{temps} °C"
    if currents:
        at += f", {formatting.listing([f'{each:,g}' for each in currents])} mA"
    how = "from the test" if len(result.sources) == 1 else "interpolated between the tests"
    limit = "" if result.beyond_limit or result.measured else limit_note(result.life_range_h, result.limit_h)
    return (
        f"{calculated}, {how} at {at}; 90 % statistical interval {interval_text(result.life_interval_h)}. "
        f"Reported as {result.reported} by {result.method.title}. {limit}"
    ).rstrip()


def energy_text(result: InSitu) -> str | None:
    """`0.30 eV between 85 and 105 °C`; None where there is no activation energy."""
    if result.activation_energy_ev is None:
        return None
    cool, hot = result.arrhenius
    return f"{round(result.activation_energy_ev, 2) + 0:.2f} eV between {cool.temp_c:g} and {hot.temp_c:g} °C"


def flux_sentence(result: InSitu, at_h: float) -> str:
    """The projected flux at an hour, and whether it may be reported."""
    factor = result.factor_at(at_h)
    if factor is None:
        return f"No flux is projected for {formatting.hours(at_h)}, since no decay is seen."
    sentence = f"After {formatting.hours(at_h)} the projected flux is {formatting.percent(factor)}"
    if result.limit_h is not None and at_h > result.limit_h:
        return f"{sentence}; that is past the limit of {formatting.limit(result.limit_h)}, and not reportable."
    if not result.reportable:
        sentence += ", provisionally"
    fit_from_h = max(float(source.fit.hours[0]) for source in result.sources)
    if at_h < fit_from_h:
        return f"{sentence}; but the curve is fitted from {formatting.hours(fit_from_h)} on, and may not hold earlier."
    return f"{sentence}."
