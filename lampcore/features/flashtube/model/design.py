"""A tube and the way it is driven. Each input's name, unit and range stand here once, for every front end."""

from dataclasses import dataclass

from lampcore.core.errors import InputError, require_positive
from lampcore.features.flashtube.model.panel import PAPER_PANEL, Panel

GASES = {"xenon": "Xenon", "krypton": "Krypton"}
COOLINGS = {"convection": "Convection", "forced-air": "Forced air", "water": "Water"}
SEALS = {"ribbon": "Ribbon", "solder": "Solder", "rod": "Rod"}
MODELS = {
    "handbook": "Handbook model",
    "revised": "Revised model",
    "full": "Paper's full model",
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
}  # fmt: skip
#: The inputs that have no default.
REQUIRED = ("bore_mm", "arc_mm", "energy_j", "pulse_us", "rate_hz")


@dataclass(frozen=True)
class Design:
    """A valid set of inputs, described in QUANTITIES and CHOICES. None is "not given".

    Without a `cooling`, the one that is needed is assumed. `model` is the one whose answer comes first.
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
        if self.pulses != round(self.pulses):
            raise InputError(f"Pulses to survive must be a whole number, not {self.pulses:.12g}.")
        if self.pulse_us * self.rate_hz >= 1e6:
            raise InputError(
                f"Pulses of {self.pulse_us:,g} µs at {self.rate_hz:,g} Hz would run into each other. "
                "Shorten the pulse or lower the pulse rate."
            )
        self._check_explosion_points()

    @property
    def explosion_points(self) -> tuple[tuple[float, float], ...]:
        """The datasheet's explosion energies as (pulse width in µs, energy in J), shortest pulse first."""
        first = (self.explosion_pulse_us or self.pulse_us, self.explosion_energy_j)
        second = (self.explosion_pulse2_us, self.explosion_energy2_j)
        return tuple(sorted((pulse, energy) for pulse, energy in (first, second) if pulse and energy))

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


#: The worked example of the methods page.
EXAMPLE = Design(bore_mm=4.0, arc_mm=76.2, energy_j=20.0, pulse_us=200.0, rate_hz=2.0)


@dataclass(frozen=True)
class NamedDesign:
    """A row of a file of designs."""

    name: str
    design: Design
