"""A flashtube's results in words, the same on the page, in the command and in the report."""

from lampcore import text
from lampcore.checks import Verdict
from lampcore.flashtube import wording
from lampcore.flashtube.assessment import Assessment
from lampcore.flashtube.design import COOLINGS, Design
from lampcore.flashtube.presets import tube_of

#: Each model as the subject of a sentence.
SUBJECTS = {
    "handbook": "the handbook model",
    "revised": "the revised model",
    "full": "the paper's full model",
    "explosion": "the explosion-energy life",
    "mil-217": "MIL-HDBK-217F",
}
SOURCES = {
    "handbook": "Equation 2 × operating factor",
    "revised": "Equation 13 × operating factor",
    "full": "Equation 14",
    "explosion": "Second opinion, from the load factor",
    "mil-217": "Second opinion, xenon flashlamps",
}


def describe(design: Design) -> str:
    """`4 × 76.2 mm xenon tube, 20 J in 200 µs at 2 Hz`."""
    preset = tube_of(vars(design))
    tube = preset.name if preset else f"{design.bore_mm:,g} × {design.arc_mm:,g} mm {design.gas} tube"
    return f"{tube}, {design.energy_j:,g} J in {design.pulse_us:,g} µs at {design.rate_hz:,g} Hz"


def verdict(result: Assessment) -> Verdict:
    """`pass` if the design keeps all three limits."""
    return "fail" if any(check.verdict == "fail" for check in result.checks) else "pass"


def headline(result: Assessment) -> str:
    """The chosen model's life, after whatever would end the tube sooner."""
    answer, wall = result.answer, result.estimates["explosion"]
    if result.bursts:
        return "Expect the tube to burst on its first flash: the energy is at or beyond its explosion energy."
    if not result.workable:
        return "No life can be given: the tube would overheat even with water cooling."
    life = f"a mean life of {answer.pulses_text} {'pulse' if answer.pulses_text == '1' else 'pulses'}"
    life = f"{SUBJECTS[answer.model]} gives {life}, or {answer.hours_text} at {result.design.rate_hz:,g} Hz"
    if not wall.bound and wall.rate > answer.rate:
        return (
            f"At a load factor of {wording.against(result.load_factor, 1)}, expect the wall to fail after about "
            f"{wall.pulses_text} pulses, although {life}."
        )
    if result.cooling_needed and any(check.rule == "cooling" and check.verdict == "fail" for check in result.checks):
        return f"The tube would overheat without {COOLINGS[result.cooling_needed].lower()} cooling, although {life}."
    return f"{life[0].upper()}{life[1:]}."


def disagreement(result: Assessment) -> str:
    """How far apart the models are. One that only bounds the rate takes no part."""
    known = sorted((e for e in result.estimates.values() if not e.bound), key=lambda estimate: estimate.rate)
    low, high = known[0], known[-1]
    return (
        f"The models differ by a factor of {wording.amount(high.rate / low.rate)}, from {low.rate_text} per pulse "
        f"({SUBJECTS[low.model]}) to {high.rate_text} ({SUBJECTS[high.model]}). Only a life test can settle it."
    )


def nearest_to_observed(result: Assessment) -> str | None:
    """Which model is the smallest factor away from the observed rate, if there is one."""
    ratios = {model: e.ratio for model, e in result.estimates.items() if e.ratio}
    if not ratios:
        return None
    model = min(ratios, key=lambda model: max(ratios[model], 1 / ratios[model]))
    return f"Nearest to the observed rate is {SUBJECTS[model]}: {wording.change(ratios[model])} against it."


def panel_spread(result: Assessment) -> str:
    """What the members' disagreement does to the full model."""
    rates = result.member_rates
    whole = f"The paper's full model gives {wording.scientific(result.operating_rate)} per pulse"
    if len(rates) == 1:
        return f"{whole}. A panel of one shows no spread."
    return (
        f"{whole} with all {text.count(len(rates), 'member')}. By each member's scores alone it runs from "
        f"{wording.scientific(min(rates))} to {wording.scientific(max(rates))}, a factor of "
        f"{wording.rounded(max(rates) / min(rates))}."
    )
