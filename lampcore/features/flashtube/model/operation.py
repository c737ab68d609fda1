"""Every derived value of a design, or of whole arrays of its variants. One result and a map share this code."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lampcore.core.batches import Flags, Floats, Integers
from lampcore.features.flashtube.model import circuit, load, rates
from lampcore.features.flashtube.model.design import CAPACITOR, CHOICES, COOLINGS, GASES, SEALS, Design

_WATER = list(COOLINGS).index("water")


@dataclass(frozen=True, eq=False)
class Operation:
    """Arrays that broadcast against each other. `cooling` and `cooling_needed` index COOLINGS.

    `rates` holds each model's failure rate per pulse, which may exceed one where a formula is far out of range. That of
    the design's model has been multiplied by `scale`, which is 1 unless it is rescaled.
    """

    rate_hz: Floats
    duty: Floats
    impedance: Floats
    capacitance_f: Floats
    inductance_h: Floats
    voltage_v: Floats
    damping: Floats
    circuit_peak_a: Floats
    peak_current_a: Floats
    max_energy_j: Floats
    explosion_energy_j: Floats
    load_factor: Floats
    wall_loading_w_cm2: Floats
    cooling_needed: Integers
    cooling: Integers
    base_rate_handbook: Floats
    base_rate_revised: Floats
    operating_rate: Floats
    rates: dict[str, Floats]
    scale: float = 1.0

    @property
    def failed_checks(self) -> dict[str, Flags]:
        """Where each limit is passed, by the rule of its check."""
        return {
            "load-factor": load.reaches(self.load_factor, load.ADVISED_LOAD_FACTOR),
            "peak-current": self.peak_current_a > load.ADVISED_PEAK_A,
            "cooling": self.cooling < self.cooling_needed,
        }

    @property
    def wear_limited(self) -> Flags:
        """Where the load is so low that the explosion-energy life says only "over a million pulses"."""
        return load.explosion_life(self.load_factor) >= load.LONGEST_EXPLOSION_LIFE

    @property
    def workable(self) -> Flags:
        """Where the tube outlasts one flash, some cooling is enough, and pulses do not overlap."""
        return ~load.reaches(self.load_factor, 1.0) & (self.cooling_needed <= _WATER) & (self.duty < 1)


def operate(design: Design, changes: Mapping[str, ArrayLike] | None = None) -> Operation:
    """The design with some inputs replaced by arrays; a choice is given as indexes into its options.

    Whatever is not in `changes` follows them. A datasheet's impedance, explosion energy or peak current holds for
    the design itself, and moves from there in the proportion that its formula gives. The maximum energy has no
    formula and stays. A changed `explosion_energy_j` is the one at the pulse width in use. A capacitor that is given
    stays, so its voltage follows the energy. A rescaled model keeps the factor that it has at the design itself.
    """
    at = _as_published(design, changes or {})
    if design.rescaled_rate is None:
        return at
    own = _as_published(design, {}) if changes else at
    scale = design.rescaled_rate / float(own.rates[design.model])
    return replace(at, rates=at.rates | {design.model: at.rates[design.model] * scale}, scale=scale)


def _as_published(design: Design, changes: Mapping[str, ArrayLike]) -> Operation:
    changed = {name: np.asarray(value) for name, value in changes.items()}
    own, now = _inputs(design), _inputs(design) | changed
    if changed.keys() & set(CAPACITOR):
        now["energy_j"] = circuit.stored_energy_j(*(now[name] for name in CAPACITOR))
    elif design.voltage_v:
        now["voltage_v"] = own["voltage_v"] * np.sqrt(now["energy_j"] / own["energy_j"])
    bore_mm, arc_mm, energy_j, pulse_us = now["bore_mm"], now["arc_mm"], now["energy_j"], now["pulse_us"]

    own_k0 = own.get("impedance", _formula_impedance(own))
    k0 = changed.get("impedance", own_k0 * (_formula_impedance(now) / _formula_impedance(own)))
    capacitance, inductance, voltage, damping, circuit_peak = _circuit(now, k0)
    peak = circuit_peak
    if design.peak_current_a:
        peak = design.peak_current_a * (circuit_peak / _circuit(own, own_k0)[-1])
    peak = changed.get("peak_current_a", peak)

    explosion_j = changed.get("explosion_energy_j", _explosion_energy_j(design, own, now))
    load_factor = energy_j / explosion_j
    wall_loading = load.wall_loading_w_cm2(energy_j * now["rate_hz"], bore_mm, arc_mm)
    needed = load.cooling_needed(wall_loading)
    cooling = now.get("cooling", np.minimum(needed, _WATER))

    max_energy_j = now.get("max_energy_j", energy_j)
    handbook = rates.handbook_base_rate(max_energy_j, bore_mm, arc_mm, pulse_us)
    revised = rates.revised_base_rate(max_energy_j, bore_mm, arc_mm, pulse_us, peak)
    multipliers = np.array([[design.panel.multiplier(kind, seal) for seal in SEALS] for kind in COOLINGS])
    by_model = {
        "handbook": handbook * now["operating_factor"],
        "revised": revised * now["operating_factor"],
        "full": revised * now["operating_factor"] * multipliers[cooling, now["seal"]],
        "explosion": 1 / load.explosion_life(load_factor),
        "mil-217": rates.mil_217_rate(energy_j, bore_mm, arc_mm, pulse_us, cooling == _WATER),
    }
    return Operation(
        rate_hz=now["rate_hz"],
        duty=pulse_us * now["rate_hz"] / 1e6,
        impedance=k0,
        capacitance_f=capacitance,
        inductance_h=inductance,
        voltage_v=voltage,
        damping=damping,
        circuit_peak_a=circuit_peak,
        peak_current_a=peak,
        max_energy_j=max_energy_j,
        explosion_energy_j=explosion_j,
        load_factor=load_factor,
        wall_loading_w_cm2=wall_loading,
        cooling_needed=needed,
        cooling=cooling,
        base_rate_handbook=handbook,
        base_rate_revised=revised,
        operating_rate=by_model["full"],
        rates=by_model,
    )


def _inputs(design: Design) -> dict[str, Any]:
    """The numbers that are given, and the index of each choice that is."""
    given = {name: value for name, value in vars(design).items() if value is not None}
    numbers = {name: np.float64(value) for name, value in given.items() if isinstance(value, float)}
    return numbers | {name: np.int64(list(CHOICES[name]).index(given[name])) for name in CHOICES if name in given}


def _formula_impedance(inputs: Mapping[str, Any]) -> Floats:
    reference_torr = np.array([circuit.REFERENCE_TORR[gas] for gas in GASES])[inputs["gas"]]
    return circuit.impedance(inputs["bore_mm"], inputs["arc_mm"], inputs["pressure_torr"], reference_torr)


def _circuit(inputs: Mapping[str, Any], k0: Floats) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """C, L, V0, the damping and the peak current: for the given capacitor, or else critically damped."""
    time_s, given = circuit.time_constant_s(inputs["pulse_us"]), "capacitance_uf" in inputs
    if given:
        capacitance, voltage = inputs["capacitance_uf"] / 1e6, inputs["voltage_v"]
    else:
        capacitance = circuit.capacitance_f(inputs["energy_j"], time_s, k0)
        voltage = circuit.voltage_v(inputs["energy_j"], capacitance)
    inductance = circuit.inductance_h(time_s, capacitance)
    damping = circuit.damping(k0, voltage, inductance, capacitance) if given else np.asarray(circuit.DAMPING)
    peak = circuit.peak_of_shape(damping) if given else circuit.PEAK_OF_SHAPE
    return capacitance, inductance, voltage, damping, circuit.peak_current_a(peak, voltage, inductance, capacitance)


def _explosion_energy_j(design: Design, own: Mapping[str, Any], now: Mapping[str, Any]) -> Floats:
    constant = load.explosion_constant(now["bore_mm"], now["arc_mm"])
    if not design.explosion_points:
        return constant * np.sqrt(circuit.time_constant_s(now["pulse_us"]))
    size_ratio = constant / load.explosion_constant(own["bore_mm"], own["arc_mm"])
    return load.datasheet_explosion_j(design.explosion_points, now["pulse_us"]) * size_ratio
