"""The three checks on a design, and the warnings where it leaves a formula's range."""

from dataclasses import replace

from lampcore.core import formatting
from lampcore.core.checks import Check, Verdict
from lampcore.features.flashtube import amounts
from lampcore.features.flashtube.model import circuit, load, rates
from lampcore.features.flashtube.model.design import COOLINGS, Design
from lampcore.features.flashtube.model.operation import Operation, operate
from lampcore.features.flashtube.model.presets import DATASHEET

PAPER = "Kunizhev, Korolev, Ivanov and Sedov"
BACKWARDS = (
    "The expert-weighted model multiplies by a quality score, so better cooling and sealing raise its "
    "failure rate. It is computed as published and is unconfirmed: never choose a cooling or a seal by it."
)
_THREE_MODELS = "The handbook, revised and expert-weighted models"
#: A datasheet value this many times above or below its formula's is more likely a slip than a special tube.
_SUSPECT_RATIO = 2.0


def check_limits(design: Design, at: Operation) -> tuple[Check, Check, Check]:
    """`load-factor`, `peak-current` and `cooling`."""
    return _load_factor(design, at), _peak_current(design, at), _cooling(design, at)


def input_warnings(design: Design, at: Operation) -> list[str]:
    """Inputs that contradict each other."""
    warnings = []
    if design.max_energy_j and design.energy_j > design.max_energy_j:
        warnings.append(
            f"The flash energy of {design.energy_j:,g} J is above the maximum energy of {design.max_energy_j:,g} J. "
            f"{_THREE_MODELS} use the maximum, so they understate the failure rate. Lower the flash energy."
        )
    formulas = operate(replace(design, **dict.fromkeys(DATASHEET)))  # type: ignore[arg-type]
    for name, unit, given, expected in (
        ("impedance", "Ω·√A", at.impedance, formulas.impedance),
        ("explosion energy", "J", at.explosion_energy_j, formulas.explosion_energy_j),
        ("peak current", "A", at.peak_current_a, at.circuit_peak_a),
    ):
        if not 1 / _SUSPECT_RATIO <= given / expected <= _SUSPECT_RATIO:
            warnings.append(
                f"The given {name} is {amounts.rounded(float(given))} {unit} here, but the formulas expect about "
                f"{amounts.rounded(float(expected))} {unit}. It was used: check that it belongs to this design."
            )
    return warnings + _damping_warnings(design, at)


def _damping_warnings(design: Design, at: Operation) -> list[str]:
    low, high = circuit.WELL_DAMPED
    damping = float(at.damping)
    if low <= damping <= high:
        return []
    if damping < low:
        effect = "the current swings back, which wears the electrodes and which no model here counts"
    else:
        effect = f"the flash lasts longer than the {design.pulse_us:,g} µs that the models take"
    ideal = operate(replace(design, capacitance_uf=None, voltage_v=None))
    ideal_f, ideal_v = float(ideal.capacitance_f), float(ideal.voltage_v)
    shown = amounts.against(damping, low if damping < low else high)
    return [
        f"The circuit's damping is {shown}, against {circuit.DAMPING} for a clean pulse: {effect}. "
        f"{amounts.with_prefix(ideal_f, 'F')} at {amounts.rounded(ideal_v, 4)} V gives a clean pulse of this energy."
    ]


def model_caveats(model: str, design: Design, at: Operation) -> list[str]:
    """Where one model is outside its stated range, or known to mislead."""
    if model == "explosion":
        return [] if at.wear_limited else _explosion_caveats(float(at.load_factor))
    if model == "mil-217":
        return _mil_caveats(design)
    caveats = _handbook_caveats(design, at)
    if model == "full":
        caveats.append(BACKWARDS)
    return caveats


def _handbook_caveats(design: Design, at: Operation) -> list[str]:
    outside = []
    if design.gas != "xenon":
        outside.append("is filled with krypton")
    if list(COOLINGS)[at.cooling] != "water":
        outside.append("is cooled by air")
    if design.rate_hz <= 1:
        outside.append(f"runs at {design.rate_hz:g} Hz")
    if not outside:
        return []
    return [
        f"{_THREE_MODELS} are stated for liquid-cooled xenon tubes above 1 Hz. "
        f"This tube {formatting.listing(outside)}, so they are only a rough guide."
    ]


def _explosion_caveats(load_factor: float) -> list[str]:
    low, high = min(load.LIFE_BANDS), max(load.LIFE_BANDS)
    if low <= round(load_factor, 12) <= high or load.reaches(load_factor, 1.0):
        return []
    shown = amounts.against(load_factor, low if load_factor < low else high)
    return [
        f"The explosion-energy life was checked for load factors of {low} to {high}; at {shown} it is extrapolated."
    ]


def _mil_caveats(design: Design) -> list[str]:
    caveats, held = [], []
    if design.gas != "xenon":
        caveats.append("The MIL-HDBK-217F formula is for xenon tubes, and this one holds krypton.")
    if design.energy_j < rates.MIL_LEAST_ENERGY_J:
        held.append(f"the flash energy as {rates.MIL_LEAST_ENERGY_J:g} J")
    if design.pulse_us > rates.MIL_LONGEST_PULSE_US:
        held.append(f"the pulse width as {rates.MIL_LONGEST_PULSE_US:g} µs")
    if held:
        caveats.append(f"MIL-HDBK-217F counts {formatting.listing(held)}, where its range ends, which raises its rate.")
    return caveats


def _verdict(at: Operation, rule: str) -> Verdict:
    return "fail" if at.failed_checks[rule] else "pass"


def _load_factor(design: Design, at: Operation) -> Check:
    measured, limit, verdict = float(at.load_factor), load.ADVISED_LOAD_FACTOR, _verdict(at, "load-factor")
    explosion = f"explosion energy of {amounts.against(float(at.explosion_energy_j), design.energy_j)} J"
    estimated = not design.explosion_points
    marginal = verdict == "pass" and estimated and measured * load.ESTIMATE_EXCESS >= limit
    if load.reaches(measured, 1.0):
        reason = (
            f"The flash of {design.energy_j:,g} J is at or beyond the {explosion}: expect the tube to burst on its "
            "first flash. Lower the energy, lengthen the pulse or choose a larger tube."
        )
    elif verdict == "fail":
        reason = (
            f"The load factor is too high: the flash takes {formatting.percent(measured)} of the {explosion}. "
            f"Keep it below {amounts.rounded_down(limit * float(at.explosion_energy_j))} J, or lengthen the pulse."
        )
    else:
        reason = f"The flash takes {formatting.percent(measured)} of the {explosion}."
    if estimated:
        reason += " The explosion energy is an estimate, which can run 20 % high; a datasheet's is better."
    comparison = f"{amounts.against(measured, limit)}, against below {limit} advised"
    return Check("load-factor", "Load factor", verdict, measured, limit, comparison, reason, "EG&G", marginal)


def _peak_current(design: Design, at: Operation) -> Check:
    measured, limit, verdict = float(at.peak_current_a), load.ADVISED_PEAK_A, _verdict(at, "peak-current")
    shown = f"{amounts.against(measured, limit)} A"
    reason = f"The {'given' if design.peak_current_a else 'calculated'} peak current of {shown} is "
    if verdict == "fail":
        reason += f"above the advised {limit:,.0f} A and erodes the cathode. Lengthen the pulse or lower the energy."
    else:
        reason += "within the advised limit."
    comparison = f"{shown}, against at most {limit:,.0f} A advised"
    return Check("peak-current", "Peak current", verdict, measured, limit, comparison, reason, PAPER)


def _cooling(design: Design, at: Operation) -> Check:
    measured, verdict, cooling = float(at.wall_loading_w_cm2), _verdict(at, "cooling"), list(COOLINGS)[at.cooling]
    limit, name = load.COOLING_LIMITS[cooling], COOLINGS[cooling].lower()
    shown = f"{amounts.against(measured, limit)} W/cm²"
    if at.cooling_needed == len(COOLINGS):
        most = load.COOLING_LIMITS["water"]
        reason = (
            f"The wall loading of {amounts.against(measured, most)} W/cm² is beyond the {most:g} W/cm² that even "
            "water cooling carries. Lower the pulse rate or the energy, or choose a larger tube."
        )
    elif verdict == "fail":
        needed = list(COOLINGS.values())[at.cooling_needed].lower()
        reason = (
            f"The cooling is not enough: {name} carries {limit:g} W/cm², and the wall loading is {shown}. "
            f"Use {needed}, or lower the pulse rate or the energy."
        )
    else:
        reason = f"The wall loading is within what {name} carries."
        if design.cooling is None:
            reason += " No cooling was chosen, so the least that is enough is assumed."
    comparison = f"{shown}, against at most {limit:g} W/cm² for {name}"
    return Check("cooling", "Cooling", verdict, measured, limit, comparison, reason, f"{PAPER}, table II; EG&G")
