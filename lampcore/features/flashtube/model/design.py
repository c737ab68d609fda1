"""A tube and the way it is driven. Each input's name, unit and range stand here once, for every front end."""

import math
from dataclasses import dataclass, replace
from typing import Any

from lampcore.core.errors import InputError, require_positive
from lampcore.features.flashtube.model import circuit, rates
from lampcore.features.flashtube.model.panel import PAPER_PANEL, Panel

GASES = {"xenon": "Xenon", "krypton": "Krypton"}
COOLINGS = {"convection": "Convection", "forced-air": "Forced air", "water": "Water"}
SEALS = {"ribbon": "Ribbon", "solder": "Solder", "rod": "Rod"}
MODELS = {
    "handbook": "Handbook model",
    "revised": "Revised model",
    "full": "Expert-weighted model",
    "explosion": "Explosion-energy life",
    "mil-217": "MIL-HDBK-217F",
}
#: The models of [Kunizhev]. The others are second opinions.
PAPER_MODELS = ("handbook", "revised", "full")
#: The inputs that are chosen from a list.
CHOICES = {"gas": GASES, "cooling": COOLINGS, "seal": SEALS}


@dataclass(frozen=True)
class Quantity:
    """A numeric input. Its range is far wider than any real tube's: it catches slips and keeps results finite."""

    label: str
    unit: str
    low: float
    high: float
    help: str

    @property
    def heading(self) -> str:
        """`Bore (mm)`."""
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def show(self, value: float, digits: int = 6) -> str:
        """`76.2 mm`."""
        return f"{float(f'{value:.{digits}g}'):,.12g} {self.unit}".strip()

    def check(self, value: float) -> None:
        """Refuse a value outside the range."""
        if self.low > 0:
            require_positive(self.label, value)
        if not self.low <= value <= self.high:
            raise InputError(
                f"{self.label} must be from {self.show(self.low)} to {self.show(self.high)}, "
                f"not {self.show(value, 12)}. Check the value and its unit."
            )


_ENERGY_J, _PULSE_US = (1e-6, 1e7), (0.01, 1e7)
QUANTITIES = {
    "bore_mm": Quantity("Bore", "mm", 0.1, 500, "The tube's inner diameter."),
    "arc_mm": Quantity("Arc length", "mm", 0.1, 1e4, "The distance between the electrodes. 1 inch is 25.4 mm."),
    "pressure_torr": Quantity("Pressure", "Torr", 1, 1e5, "The cold fill pressure. 1 bar is 750 Torr."),
    "energy_j": Quantity("Flash energy", "J", *_ENERGY_J, "The electrical energy of one flash."),
    "capacitance_uf": Quantity("Capacitor", "µF", 1e-4, 1e7, "With its voltage, in place of the flash energy."),
    "voltage_v": Quantity("Voltage", "V", 1, 1e6, "The voltage that the capacitor is charged to."),
    "pulse_us": Quantity("Pulse width", "µs", *_PULSE_US, "The length of the current pulse. 1 ms is 1,000 µs."),
    "rate_hz": Quantity("Pulse rate", "Hz", 1e-6, 1e6, "Flashes per second."),
    "operating_factor": Quantity(
        "Operating factor", "", 1e-3, 1e3, "How harsh the service is; stationary ground equipment is 1."
    ),
    "impedance": Quantity("Impedance K₀", "Ω·√A", 0.01, 1e5, "The tube's voltage over the root of its current."),
    "max_energy_j": Quantity(
        "Maximum energy", "J", *_ENERGY_J, "The highest flash energy that the maker allows; else the flash energy."
    ),
    "peak_current_a": Quantity(
        "Peak current", "A", 1e-3, 1e7, "The peak current in this circuit, if known; else it is calculated."
    ),
    "explosion_energy_j": Quantity(
        "Explosion energy", "J", *_ENERGY_J, "The energy that bursts the tube in one flash; else it is estimated."
    ),
    "explosion_pulse_us": Quantity(
        "Pulse width of the explosion energy", "µs", *_PULSE_US,
        "The pulse width for which the datasheet states that energy; else the design's own.",
    ),
    "explosion_energy2_j": Quantity(
        "Second explosion energy", "J", *_ENERGY_J, "The datasheet's explosion energy at another pulse width."
    ),
    "explosion_pulse2_us": Quantity(
        "Pulse width of the second explosion energy", "µs", *_PULSE_US,
        "The pulse width for which the datasheet states the second energy.",
    ),
    "pulses": Quantity("Pulses to survive", "", 1, 1e15, "The chance of lasting this many pulses is given."),
    "observed_rate": Quantity(
        "Observed failure rate", "per pulse", 1e-15, 1,
        "Failures divided by all the pulses fired: 2 in 100 million pulses is 2e-8.",
    ),
    "observed_failures": Quantity("Failures observed", "", 0, 1e9, "How many tubes of this design have failed."),
    "observed_pulses": Quantity("Pulses fired", "", 1, 1e15, "By all those tubes together, failed or not."),
}  # fmt: skip
#: The inputs that are whole numbers.
COUNTS = ("pulses", "observed_failures", "observed_pulses")
#: The inputs that together stand in for the flash energy.
CAPACITOR = ("capacitance_uf", "voltage_v")
#: The inputs that have no default.
REQUIRED = ("bore_mm", "arc_mm", "energy_j", "pulse_us", "rate_hz")


@dataclass(frozen=True)
class Design:
    """A valid set of inputs, described in QUANTITIES and CHOICES. None is "not given".

    Without a `cooling`, the one that is needed is assumed. `model` is the one whose answer comes first, and
    `rescale` scales it to what was observed. With a capacitor, `energy_j` is the energy that it stores.
    """

    bore_mm: float
    arc_mm: float
    energy_j: float
    pulse_us: float
    rate_hz: float
    gas: str = "xenon"
    pressure_torr: float = 450.0
    cooling: str | None = None
    seal: str = "rod"
    operating_factor: float = 1.0
    impedance: float | None = None
    max_energy_j: float | None = None
    peak_current_a: float | None = None
    explosion_energy_j: float | None = None
    explosion_pulse_us: float | None = None
    explosion_energy2_j: float | None = None
    explosion_pulse2_us: float | None = None
    pulses: float = 1e6
    observed_rate: float | None = None
    model: str = "revised"
    panel: Panel = PAPER_PANEL
    capacitance_uf: float | None = None
    voltage_v: float | None = None
    observed_failures: float | None = None
    observed_pulses: float | None = None
    rescale: bool = False

    def __post_init__(self) -> None:
        for name, quantity in QUANTITIES.items():
            value = getattr(self, name)
            if value is not None:
                quantity.check(value)
                object.__setattr__(self, name, float(value))
        for name, allowed in {**CHOICES, "model": MODELS}.items():
            value = getattr(self, name)
            if value is not None and value not in allowed:
                raise InputError(f'"{value}" is not a {name} known here. Choose one of: {", ".join(allowed)}.')
        for name in COUNTS:
            count = getattr(self, name)
            if count is not None and count != round(count):
                raise InputError(f"{QUANTITIES[name].label} must be a whole number, not {count:.12g}.")
        if self.pulse_us * self.rate_hz >= 1e6:
            raise InputError(
                f"Pulses of {self.pulse_us:,g} µs at {self.rate_hz:,g} Hz would run into each other. "
                "Shorten the pulse or lower the pulse rate."
            )
        self._check_explosion_points()
        self._check_observation()
        flash_energy_j(vars(self))

    @property
    def observed(self) -> float | None:
        """The observed failure rate per pulse, given or counted; zero if no tube has failed."""
        if self.observed_pulses is None or self.observed_failures is None:
            return self.observed_rate
        return self.observed_failures / self.observed_pulses

    @property
    def observed_interval(self) -> tuple[float, float] | None:
        """Its limits. A rate without the number of failures behind it has none."""
        if self.observed_failures is None:
            return None
        pulses = self.observed_failures / self.observed_rate if self.observed_rate else self.observed_pulses
        return rates.observed_interval(self.observed_failures, pulses) if pulses else None

    @property
    def rescaled_rate(self) -> float | None:
        """The rate that `rescale` brings the model to: the observed one, or without a failure its upper limit."""
        if not self.rescale:
            return None
        if self.observed:
            return self.observed
        interval = self.observed_interval
        return interval[1] if interval else None

    @property
    def explosion_points(self) -> tuple[tuple[float, float], ...]:
        """The datasheet's explosion energies as (pulse width in µs, energy in J), shortest pulse first."""
        first = (self.explosion_pulse_us or self.pulse_us, self.explosion_energy_j)
        second = (self.explosion_pulse2_us, self.explosion_energy2_j)
        return tuple(sorted((pulse, energy) for pulse, energy in (first, second) if pulse and energy))

    def _check_observation(self) -> None:
        failures, pulses, rate = self.observed_failures, self.observed_pulses, self.observed_rate
        if pulses is not None and rate is not None:
            raise InputError("The observed failure rate follows from the failures and the pulses fired. Leave it out.")
        if pulses is not None and failures is None:
            raise InputError("Give the failures observed in those pulses too, even if there were 0.")
        if failures is not None and pulses is None and not (rate and failures):
            raise InputError("Give the pulses fired too, in which those failures were observed.")
        if failures and pulses and failures > pulses:
            raise InputError("There are more failures than pulses fired. Check that the two are not swapped.")
        if self.rescale and self.observed is None:
            raise InputError("Rescaling needs an observed failure rate, or the failures observed and the pulses fired.")

    def _check_explosion_points(self) -> None:
        if self.explosion_pulse_us and not self.explosion_energy_j:
            raise InputError("The explosion energy is missing for its pulse width. Give both, or neither.")
        if (self.explosion_pulse2_us is None) != (self.explosion_energy2_j is None):
            raise InputError("The second explosion energy and its pulse width go together. Give both, or neither.")
        if len(self.explosion_points) == 2:
            (short_us, short_j), (long_us, long_j) = self.explosion_points
            if short_us == long_us or short_j > long_j:
                raise InputError(
                    "The two explosion energies need different pulse widths, with the higher energy at the longer "
                    "pulse. Check them against the datasheet."
                )


def flash_energy_j(inputs: dict[str, Any]) -> float | None:
    """The energy among these fields of Design, or that of their capacitor. Two that disagree are refused."""
    given_j, (capacitance_uf, voltage_v) = inputs.get("energy_j"), (inputs.get(name) for name in CAPACITOR)
    if capacitance_uf is None and voltage_v is None:
        return given_j
    if capacitance_uf is None or voltage_v is None:
        raise InputError("The capacitor and its voltage go together. Give both, or the flash energy alone.")
    stored_j = circuit.stored_energy_j(capacitance_uf, voltage_v)
    if given_j is not None and not math.isclose(given_j, stored_j):
        raise InputError(
            f"{capacitance_uf:,g} µF at {voltage_v:,g} V gives a flash of {stored_j:,g} J, not {given_j:,g} J. "
            "Give either the flash energy, or the capacitor and its voltage."
        )
    return stored_j


#: The worked example of the methods page.
EXAMPLE = Design(bore_mm=4.0, arc_mm=76.2, energy_j=20.0, pulse_us=200.0, rate_hz=2.0)
#: What the page opens on: within the stated range of every model.
OPENING = replace(EXAMPLE, energy_j=30.0, pulse_us=100.0, rate_hz=10.0, cooling="water")


@dataclass(frozen=True)
class NamedDesign:
    """A row of a file of designs."""

    name: str
    design: Design
