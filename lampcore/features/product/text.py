"""An in-situ result in plain words."""

import math
from collections.abc import Iterator

from lampcore.core import formatting
from lampcore.features.decay.text import beyond_limit_text, life_text
from lampcore.features.product.model.conditions import Conditions, condition_name
from lampcore.features.product.model.interpolation import SMALL_PACKAGE_W, InSitu


def in_situ_answer(result: InSitu, declared_h: float | None = None) -> str:
    """The headline, such as "At 95 °C and 700 mA, L70 is 41,300 h, short of the declared 50,000 h."."""
    for source in result.sources:
        if 2 * (source.curve.failures or 0) >= (source.curve.units_tested or math.inf):
            return f"{_life(result, None)} But half of the lamps or more failed in {source.batch}."
    return _life(result, declared_h)


def _life(result: InSitu, declared_h: float | None) -> str:
    start = f"At {condition_name(result.asked_temp_c, result.asked_current_ma or result.current_ma)},"
    subject = f"{start} {result.symbol} is {'' if result.reportable else 'provisionally '}"
    life_h, limit_h = result.life_h, result.limit_h
    if limit_h is not None and (life_h is None or life_h > limit_h):
        return f"{subject}{beyond_limit_text(limit_h, declared_h, several_tests=True)}."
    if life_h is None:
        return f"{start} no decay is seen, so {result.symbol} cannot be calculated."
    return f"{subject}{life_text(life_h, declared_h)}."


def in_situ_basis(result: InSitu) -> str:
    """The calculated figure, and the tests that it rests on."""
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
    return f"{calculated}, {how} at {at}. Reported as {result.reported} by {result.method.title}."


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
        return (
            f"{sentence}; that is past the limit of {formatting.hours(math.floor(result.limit_h))}, and not reportable."
        )
    if not result.reportable:
        sentence += ", provisionally"
    fit_from_h = max(float(source.fit.hours[0]) for source in result.sources)
    if at_h < fit_from_h:
        return f"{sentence}; but the curve is fitted from {formatting.hours(fit_from_h)} on, and may not hold earlier."
    return f"{sentence}."


def in_situ_warnings(result: InSitu) -> tuple[str, ...]:
    """Everything that qualifies the result, the gravest first."""
    return (
        *_on_what_is_missing(result),
        *_on_the_condition(result),
        *_on_the_lives(result),
        *_on_the_rates(result),
        *_on_the_tests(result),
        *conditions_warnings(result.conditions),
    )


def conditions_warnings(conditions: Conditions) -> tuple[str, ...]:
    """The batches that are left out, and those that may not belong together."""
    warnings = [f"Left out: {batch.name}. {batch.reason}" for batch in conditions.refused]
    if conditions.unplaced:
        unplaced = formatting.listing(conditions.unplaced)
        warnings.append(f"Left out, stating no case temperature or no drive current: {unplaced}.")
    products = sorted({c.batch.details.product for c in conditions.tested if c.batch.details.product})
    if len(products) > 1:
        warnings.append(f"These batches are of different products ({formatting.listing(products)}); TM-21 is for one.")
    for group in conditions.groups:
        if group.wide:
            warnings.append(
                f"The tests from {group.values[0]:g} to {group.values[-1]:g} {group.unit} all count as "
                f"{group.counts_as:g} {group.unit}, because each is less than {group.apart:g} {group.unit} "
                "from the next."
            )
    return tuple(warnings)


def _on_what_is_missing(result: InSitu) -> Iterator[str]:
    missing = [f"{formatting.listing(test.missing)} for {test.batch}" for test in result.sources if test.missing]
    if result.power_missing:
        ratio = max(step.current_ratio for step in result.between)
        missing.append(f"the package's rated power (currents {ratio:.3g} times apart need over {SMALL_PACKAGE_W:g} W)")
    if missing:
        yield f"Provisional, not reportable: {result.method.title} needs {'; and '.join(missing)}."


def _on_the_condition(result: InSitu) -> Iterator[str]:
    if result.temp_c > result.asked_temp_c:
        yield f"{result.asked_temp_c:g} °C is below the tests, so the result is that for {result.temp_c:g} °C."
    if result.current_ma is None:
        yield "The batches state no drive current. The result holds only up to the current of the tests."
    elif result.asked_current_ma is not None and result.current_ma > result.asked_current_ma:
        step = next(
            step for step in result.between if result.conditions.currents_ma(step.temp_c)[0] == result.current_ma
        )
        yield (
            f"{result.asked_current_ma:,g} mA is below the tests at {step.temp_c:g} °C, so the result is that for "
            f"{result.current_ma:,g} mA."
        )
    if result.power_assumed:
        yield (
            f"The package is taken to be rated over {SMALL_PACKAGE_W:g} W, having been tested at "
            f"{result.conditions.currents_ma()[-1]:,g} mA. A smaller one would not allow currents this far apart; "
            "give its rated power to be sure."
        )


def _on_the_lives(result: InSitu) -> Iterator[str]:
    if result.life_h is None:
        yield "No decay is seen at this condition, so no life can be calculated."
        return
    measured = [f"{test.batch} at {formatting.life(test.life_h or 0)}" for test in result.sources if test.measured]
    steps = list(result.estimate.steps())
    if measured:
        crossed = f"The flux was measured below {result.level:g} %: {formatting.listing(measured)}."
        if any(step.measured and all(each.life_h is not None for each in step.neighbours) for step in steps):
            yield f"{crossed} A fitted curve says nothing of such a life, so the lives themselves are interpolated."
        else:
            yield f"{crossed} That is the life used."
    flat = [test.batch for test in result.sources if test.life_h is None]
    if flat:
        yield (
            f"No decay is seen in {formatting.listing(flat)}. That never lengthens the life, so the result of the "
            "neighbouring test is used as it is."
        )
    overshoot_h = result.estimate.overshoot_h
    if overshoot_h is not None:
        yield (
            f"The interpolated α and B give {formatting.hours(overshoot_h)}, which is not between the lives on either "
            "side. The nearer of those is given."
        )


def _on_the_rates(result: InSitu) -> Iterator[str]:
    energy_ev = result.activation_energy_ev
    tests = [source for step in result.arrhenius for source in step.estimate.sources]
    raised = [source.batch for source in tests if source.alpha_per_h != source.fit.alpha_per_h]
    if raised:
        warning = (
            f"TM-21's least decay rate, {result.method.least_alpha_per_h:g} per hour, stands in for the slower one of "
            f"{formatting.listing(raised)}."
        )
        if energy_ev is not None:
            warning += " The activation energy therefore reflects that rule rather than the LEDs."
        yield warning
    if energy_ev is not None and energy_ev < 0:
        cool, hot = result.arrhenius
        yield (
            f"Decay is slower at {hot.temp_c:g} °C than at {cool.temp_c:g} °C, which is against Arrhenius's law: the "
            "activation energy is negative. Look at both tests before relying on the result."
        )


def _on_the_tests(result: InSitu) -> Iterator[str]:
    for condition in result.conditions.tested:
        source = condition.forecast
        if source is None or source not in result.sources:
            continue
        batches = len(result.conditions.at(condition.temp_c, condition.current_ma))
        if batches > 1:
            yield (
                f"{batches} batches count as {condition_name(condition.temp_c, condition.current_ma)}. "
                f"The one with the shortest life is used: {source.batch}."
            )
        if source.curve.failures:
            failed = formatting.count(source.curve.failures, "lamp")
            yield f"{source.batch}: {failed} failed. The life describes the surviving lamps only."
        if source.lamp_type != "led":
            yield f"{source.batch} is not a test of LEDs, which are all that TM-21 is meant for."
        yield from (f"{source.batch}: {warning}" for warning in source.curve.warnings)
