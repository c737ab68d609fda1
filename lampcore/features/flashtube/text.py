"""A flashtube's results in words, the same on the page, in the command and in the report."""

import math

from lampcore.core import formatting
from lampcore.core.confidence import CONFIDENCE
from lampcore.features.flashtube import amounts
from lampcore.features.flashtube.analyse import Assessment, Estimate
from lampcore.features.flashtube.model.circuit import DAMPING
from lampcore.features.flashtube.model.design import COOLINGS, Design
from lampcore.features.flashtube.model.presets import tube_of
from lampcore.features.flashtube.model.sensitivity import Grid, Tornado

#: Each model as the subject of a sentence.
SUBJECTS = {
    "handbook": "the handbook model",
    "revised": "the revised model",
    "full": "the expert-weighted model",
    "explosion": "the explosion-energy rule",
    "mil-217": "MIL-HDBK-217F",
}
NOTHING_WORKS = "The tube would burst or overheat everywhere in this range."
#: A model whose life is this many times shorter than the answer's is named beside the answer.
_FAR = 100
SOURCES = (
    "The handbook, revised and expert-weighted models are those of Kunizhev and others, and include the operating "
    "factor. The explosion-energy life and MIL-HDBK-217F are second opinions."
)


def describe(design: Design) -> str:
    """`4 × 76.2 mm xenon tube, 20 J in 200 µs at 2 Hz`."""
    preset = tube_of(vars(design))
    tube = preset.name if preset else f"{design.bore_mm:,g} × {design.arc_mm:,g} mm {design.gas} tube"
    return f"{tube}, {design.energy_j:,g} J in {design.pulse_us:,g} µs at {design.rate_hz:,g} Hz"


def headline(result: Assessment) -> str:
    """The chosen model's life, after whatever would end the tube sooner."""
    answer = result.answer
    if result.bursts:
        return "Expect the tube to burst on its first flash: the energy is at or beyond its explosion energy."
    if result.cooling_needed is None:
        return "No life can be given: the tube would overheat even with water cooling."
    life = f"{_subject(answer)} gives a mean life of {_pulses(answer)}"
    life += f", or {answer.hours_text} at {result.design.rate_hz:,g} Hz"
    if result.leading is not answer:
        return (
            f"At a load factor of {amounts.against(result.load_factor, 1)}, expect the wall to fail after about "
            f"{_pulses(result.leading)}, although {life}."
        )
    if result.overheats:
        return f"The tube would overheat without {COOLINGS[result.cooling_needed].lower()} cooling, although {life}."
    return f"{formatting.capital(life)}."


def summary(result: Assessment) -> str:
    """The headline in a table's cell."""
    if result.bursts:
        return "Bursts on its first flash"
    if result.overheats:
        return "Overheats"
    return f"{result.leading.pulses_text.capitalize()} pulses ({result.leading.name})"


def odds(result: Assessment) -> str:
    """The rate and the chance of survival that go with the headline; empty for a design that cannot work."""
    if not result.workable:
        return ""
    leading, pulses = result.leading, formatting.count(int(result.design.pulses), "pulse")
    rate = f"Failure rate: {leading.rate_text} per pulse"
    if leading is not result.answer:
        rate += f" by {SUBJECTS[leading.model]}"
    if leading.bound:
        return f"{rate}. At so low a load electrode wear sets the life, so the chance of survival is not known."
    cooled = ", if it is cooled enough" if result.overheats else ""
    return f"{rate}. Chance of surviving {pulses}: {leading.survival_text}{cooled}."


def circuit(result: Assessment) -> str:
    """The discharge circuit on one line."""
    capacitor, inductor = amounts.with_prefix(result.capacitance_f, "F"), amounts.with_prefix(result.inductance_h, "H")
    pulse = f"a pulse with a damping of {amounts.rounded(result.damping)} ({DAMPING} is ideal)"
    if not result.design.capacitance_uf:
        pulse = "a critically damped pulse"
    return (
        f"A capacitor of {capacitor}, charged to {amounts.rounded(result.voltage_v, 4)} V and discharged through "
        f"{inductor}, gives {pulse} that peaks at {amounts.rounded(result.circuit_peak_a, 4)} A."
    )


def disagreement(result: Assessment, briefly: bool = False) -> str:
    """How far apart the models are. One that only bounds the rate takes no part."""
    known = sorted((e for e in result.estimates.values() if not e.bound), key=lambda estimate: estimate.rate)
    low, high = known[0], known[-1]
    factor = f"The models differ by a factor of {amounts.amount(high.rate / low.rate)}"
    if briefly:
        far_shorter = high.rate > _FAR * result.leading.rate
        return f"{factor}: {_subject(high)} gives only {_pulses(high)}." if far_shorter else f"{factor}."
    return (
        f"{factor}, from {low.rate_text} per pulse ({_subject(low)}) to {high.rate_text} "
        f"({_subject(high)}). Only a life test can settle it."
    )


def caveat(result: Assessment) -> str:
    """What a reader must know before relying on any of the figures."""
    return (
        "These figures come from formulas, and the formulas for flashtubes differ by orders of magnitude. "
        f"{disagreement(result)}"
    )


def rescaling(result: Assessment) -> str:
    """What the chosen model was scaled to, and how sure that is; empty unless it is rescaled."""
    design, interval = result.design, result.design.observed_interval
    if not design.rescale:
        return ""
    scaled = (
        "The observation is taken to be of this very design, and the model's rate is multiplied by "
        f"{amounts.rounded(result.scale)} to match"
    )
    if interval is None:
        return f"{scaled} the observed rate. Its uncertainty is not known without the number of failures behind it."
    low, high = interval
    if not design.observed:
        return (
            f"{scaled} the highest rate that {design.observed_pulses:,.0f} pulses without a failure leave open, at "
            f"{formatting.percent((1 + CONFIDENCE) / 2, 0)} confidence."
        )
    seen = formatting.count(int(design.observed_failures or 0), "failure")
    words = (
        f"{scaled} the {seen} observed. The {formatting.percent(CONFIDENCE, 0)} interval is "
        f"{amounts.scientific(low)} to {amounts.scientific(high)} per pulse"
    )
    if not result.workable:
        return f"{words}."
    return f"{words}, or a mean life of {amounts.amount(1 / high)} to {amounts.amount(1 / low)} pulses."


def nearest_to_observed(result: Assessment) -> str | None:
    """Which model is the smallest factor away from the observed rate, if there is one."""
    ratios = {model: e.ratio for model, e in result.estimates.items() if e.ratio and not e.rescaled}
    if not ratios:
        return None
    model = min(ratios, key=lambda model: max(ratios[model], 1 / ratios[model]))
    nearest = "Of the other models, nearest" if result.design.rescale else "Nearest"
    return f"{nearest} to the observed rate is {SUBJECTS[model]}, which is {amounts.error(ratios[model])}."


def panel_spread(result: Assessment) -> str:
    """What the members' disagreement does to the full model."""
    rates = result.member_rates
    whole = f"The expert-weighted model gives {amounts.scientific(result.operating_rate)} per pulse"
    if len(rates) == 1:
        return f"{whole}. A panel of one shows no spread."
    return (
        f"{whole} with all {formatting.count(len(rates), 'member')}. By each member's scores alone it runs from "
        f"{amounts.scientific(min(rates))} to {amounts.scientific(max(rates))}, a factor of "
        f"{amounts.rounded(max(rates) / min(rates))}."
    )


def strongest(tornado: Tornado) -> str:
    """Which input moves the result most."""
    subject = SUBJECTS[tornado.model]
    # Naming the cooling or the seal here would read as advice, which the full model cannot give.
    numbers = [bar for bar in tornado.bars if bar.elasticity is not None]
    if not numbers:
        return f"No input moves {subject} within this swing: it stays at the end of its range."
    what = "failure rate" if tornado.measure == "rate" else "mean life"
    bar = numbers[0]
    equals = [other.label.lower() for other in numbers[1:] if math.isclose(other.span, bar.span)]
    down, up = (f"{amounts.change(end.result / tornado.base)} at {end.setting}" for end in (bar.down, bar.up))
    as_much = f" The swing is as wide for {formatting.listing(equals)}." if equals else ""
    return f"Of the numbers, {bar.label.lower()} swings the {what} by {subject} most widely: {down}, and {up}.{as_much}"


def tornado_note(tornado: Tornado) -> str:
    """The inputs that have no bar, and those whose swing fails a check."""
    notes = [f"Each number is moved by {100 * tornado.swing:g} % either way."]
    if tornado.idle:
        notes.append(f"No effect here: {formatting.listing([label.lower() for label in tornado.idle], 20)}.")
    for bar in tornado.bars:
        for end in (bar.down, bar.up):
            if end.newly_failed:
                rules = formatting.listing([rule.replace("-", " ") for rule in end.newly_failed])
                notes.append(f"(!) {bar.label} at {end.setting} fails the check on {rules}.")
    return " ".join(notes)


def following(design: Design) -> str:
    """What else changes when an input is varied."""
    derived = ["peak current", "load factor", "wall loading"]
    if design.cooling is None:
        derived.append("cooling")
    words = f"The {formatting.listing(derived)} follow the input that is varied."
    if design.impedance or design.explosion_points or design.peak_current_a:
        words += " Datasheet values move in proportion to their formulas."
    if design.capacitance_uf:
        words += " The capacitor stays unless it is itself varied, so a change of energy is one of voltage."
    if design.rescale:
        words += " The model keeps the factor that rescales it at this design."
    if design.max_energy_j:
        words += " The maximum energy stays as given."
    return words


def sweep_note(result: Assessment) -> str:
    """How to read the sweep."""
    return f"{result.answer.name}. {following(result.design)} The curve ends where the tube cannot work."


def map_note(result: Assessment, grid: Grid, failing: str) -> str:
    """How to read the map. `failing` names what marks a failed check."""
    capped = " In the lightest area the life is only known to be that long or longer." if grid.bound.any() else ""
    return (
        f"{result.answer.name}; darker is a shorter life.{capped} {failing} fail a check, and where the map is blank "
        f"the tube cannot work. A limit outside the ranges is not drawn. {following(result.design)}"
    )


def _subject(estimate: Estimate) -> str:
    subject = SUBJECTS[estimate.model]
    return f"the rescaled {subject.removeprefix('the ')}" if estimate.rescaled else subject


def _pulses(estimate: Estimate) -> str:
    return f"{estimate.pulses_text} {'pulse' if estimate.pulses_text == '1' else 'pulses'}"
