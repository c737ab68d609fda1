"""An in-situ result in plain words."""

import math

from lampcore.core import formatting
from lampcore.features.decay.text import beyond_limit_text, life_text
from lampcore.features.product.model.conditions import condition_name
from lampcore.features.product.model.interpolation import InSitu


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
    calculated = (
        "No decay to calculate a life from"
        if result.life_h is None
        else f"Calculated {formatting.hours(result.life_h)}"
    )
    temps = formatting.listing([f"{step.temp_c:g}" for step in result.between])
    currents = sorted({current for step in result.between for current in step.currents_ma})
    at = f"{temps} °C" + (f", {formatting.listing([f'{each:,g}' for each in currents])} mA" if currents else "")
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
    if (factor := result.factor_at(at_h)) is None:
        return f"No flux is projected for {formatting.hours(at_h)}, since no decay is seen."
    sentence = f"After {formatting.hours(at_h)} the projected flux is {formatting.percent(factor)}"
    if result.limit_h is not None and at_h > result.limit_h:
        return (
            f"{sentence}; that is past the limit of {formatting.hours(math.floor(result.limit_h))}, and not reportable."
        )
    return f"{sentence}{'' if result.reportable else ', provisionally'}."
