"""What qualifies an in-situ result."""

from collections.abc import Iterable, Iterator, Sequence

from lampcore.core import formatting
from lampcore.features.decay.model.projection import Forecast
from lampcore.features.product.model.conditions import Condition, Conditions, condition_name, products_of
from lampcore.features.product.model.interpolation import SMALL_PACKAGE_W, InSitu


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
        unplaced = formatting.listing([batch.name for batch in conditions.unplaced])
        warnings.append(f"Left out, stating no case temperature or no drive current: {unplaced}.")
    products = products_of(test.batch for test in conditions.tested)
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


def milder_failures(tests: Sequence[Condition]) -> str:
    """Tests that the result does not use, and that speak against it."""
    names = formatting.listing([test.batch.name for test in tests])
    return f"The claim fails in a test that was no hotter and at no more current: {names}."


def missing_text(result: InSitu) -> str:
    """What a reportable result needs, as words that follow "needs"; empty if it is reportable."""
    lacking = _by_words((formatting.listing(test.missing), test) for test in result.sources if test.missing)
    missing = [f"{words} for {batches}" for words, batches in lacking.items()]
    if result.power_missing:
        ratio = max(step.current_ratio for step in result.between)
        missing.append(f"the package's rated power (currents {ratio:.3g} times apart need over {SMALL_PACKAGE_W:g} W)")
    return "; and ".join(missing)


def _by_words(said: Iterable[tuple[str, Forecast]]) -> dict[str, str]:
    """Each thing that is said, once, with the tests that it is said of."""
    batches: dict[str, list[str]] = {}
    for words, test in said:
        batches.setdefault(words, []).append(test.batch)
    return {words: formatting.listing(names) for words, names in batches.items()}


def _on_what_is_missing(result: InSitu) -> Iterator[str]:
    if not result.reportable:
        yield f"Provisional, not reportable: {result.method.title} needs {missing_text(result)}."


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
            "its rated power would settle that."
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
    of_curves = _by_words((warning, test) for test in result.sources for warning in test.curve.warnings)
    yield from (f"{batches}: {warning}" for warning, batches in of_curves.items())
