"""The answer for one design."""

import math
from dataclasses import dataclass, replace
from typing import Any

from lampcore.core.batches import Floats
from lampcore.core.checks import Check, find_check
from lampcore.core.errors import InputError
from lampcore.core.settings import Choice, Number, Settings
from lampcore.features.flashtube import amounts
from lampcore.features.flashtube import settings as link
from lampcore.features.flashtube.checks import check_limits, input_warnings, model_caveats
from lampcore.features.flashtube.model import circuit, load
from lampcore.features.flashtube.model.design import COOLINGS, MODELS, Design
from lampcore.features.flashtube.model.operation import Operation, operate
from lampcore.features.flashtube.model.panel import Panel
from lampcore.features.flashtube.model.rates import survival
from lampcore.features.flashtube.model.sensitivity import Axis, Grid, Tornado, axis, heat_map, sweep, tornado


@dataclass(frozen=True)
class Estimate:
    """One model's failure rate per pulse, at most 1, and what follows from it.

    `bound` says that the life is only known to be longer, and the rate lower. The lives are None for a design that
    cannot work. `ratio` is the rate over the observed one. A model that is rescaled to a test without a failure
    is `cautious`: its rate is an upper limit.
    """

    model: str
    rate: float
    bound: bool
    mean_pulses: float | None
    mean_hours: float | None
    survival: float | None
    ratio: float | None
    caveats: tuple[str, ...]
    rescaled: bool = False
    cautious: bool = False

    @property
    def name(self) -> str:
        """The model's name for people."""
        return f"{MODELS[self.model]}, rescaled" if self.rescaled else MODELS[self.model]

    @property
    def rate_text(self) -> str:
        """`8.79 × 10⁻⁹`."""
        if self.bound:
            return f"under {amounts.scientific(self.rate, 1)}"
        rate = amounts.scientific(self.rate, 1 if self.rate == 1 else 3)
        return f"under {rate}" if self.cautious else rate

    @property
    def pulses_text(self) -> str:
        """`114 million`."""
        if self.mean_pulses is None:
            return "none"
        if self.bound:
            return "over a million"
        pulses = amounts.amount(self.mean_pulses)
        return f"over {pulses}" if self.cautious else pulses

    @property
    def hours_text(self) -> str:
        """`15,800 h`."""
        if self.mean_hours is None:
            return "none"
        hours = f"{amounts.amount(self.mean_hours)} h"
        return f"over {hours}" if self.bound or self.cautious else hours

    @property
    def survival_text(self) -> str:
        """`99.1 %`."""
        return "not known" if self.survival is None else amounts.chance(self.survival)


@dataclass(frozen=True)
class Assessment:
    """Rates are per pulse. `cooling` is the one computed with; `cooling_needed` is None where none is enough.

    `member_rates` is the full model's rate by each panel member's scores alone. `design_warnings` hold whatever the
    model; `warnings` adds every model's caveats. `scale` is the factor on the chosen model, 1 unless it is rescaled.
    """

    design: Design
    impedance: float
    capacitance_f: float
    inductance_h: float
    voltage_v: float
    damping: float
    circuit_peak_a: float
    peak_current_a: float
    max_energy_j: float
    explosion_energy_j: float
    load_factor: float
    wall_loading_w_cm2: float
    cooling: str
    cooling_needed: str | None
    base_rate_handbook: float
    base_rate_revised: float
    operating_rate: float
    scale: float
    workable: bool
    estimates: dict[str, Estimate]
    member_rates: tuple[float, ...]
    checks: tuple[Check, ...]
    design_warnings: tuple[str, ...]

    @property
    def answer(self) -> Estimate:
        """The estimate of the design's chosen model."""
        return self.estimates[self.design.model]

    @property
    def leading(self) -> Estimate:
        """The estimate that the answer starts with: the explosion-energy life where the wall would fail first."""
        wall = self.estimates["explosion"]
        return wall if not wall.bound and wall.rate > self.answer.rate else self.answer

    @property
    def overheats(self) -> bool:
        """Whether the cooling is not enough."""
        return find_check(self.checks, "cooling").verdict == "fail"

    @property
    def bursts(self) -> bool:
        """Whether the flash is at or beyond the explosion energy."""
        return bool(load.reaches(self.load_factor, 1.0))

    @property
    def warnings(self) -> tuple[str, ...]:
        """Every warning, each said once."""
        caveats = (caveat for estimate in self.estimates.values() for caveat in estimate.caveats)
        return tuple(dict.fromkeys((*self.design_warnings, *caveats)))

    @property
    def published_wall_loading_w_cm2(self) -> float:
        """The wall loading by [Kunizhev, eq. 10], which omits pi."""
        return self.wall_loading_w_cm2 * math.pi


def analyse(design: Design | None, settings: Settings) -> Assessment:
    """The circuit, the checks and every model's estimate, for a file's design or else the one in the settings."""
    return assess(design or link.design_of(settings))


def tornado_of(result: Assessment, settings: Settings) -> Tornado:
    """Each input moved by the settings' swing. It is apart from `analyse` because it works out dozens of designs."""
    return tornado(result.design, settings.get(link.SWING) / 100, settings.get(link.MEASURE))


def sweep_of(result: Assessment, settings: Settings) -> Grid:
    """The chosen model along the input and the range that the settings name."""
    return sweep(result.design, _axis(result.design, settings, link.SWEEP), settings.get(link.MEASURE))


def map_of(result: Assessment, settings: Settings, steps_across: int = 100, steps_up: int = 100) -> Grid:
    """The chosen model over the two inputs that the settings name."""
    across = _axis(result.design, settings, link.MAP_X, steps_across)
    up = _axis(result.design, settings, link.MAP_Y, steps_up)
    return heat_map(result.design, across, up, settings.get(link.MEASURE))


def _axis(
    design: Design, settings: Settings, fields: tuple[Choice[str], Number[Any], Number[Any]], steps: int = 100
) -> Axis:
    variable, low, high = fields
    return axis(design, settings.get(variable), settings.get(low), settings.get(high), steps)


def assess(design: Design) -> Assessment:
    """What follows from one valid design."""
    at = operate(design)
    if design.rescale and design.model == "explosion" and at.wear_limited:
        raise InputError(
            "At so low a load the explosion-energy life gives no rate, so it cannot be rescaled. Choose another model."
        )
    checks = check_limits(design, at)
    cooling = list(COOLINGS)[at.cooling]
    alone = (Panel((member,)).multiplier(cooling, design.seal) for member in design.panel.members)
    concerns = [check.reason for check in checks if check.verdict == "fail" or check.marginal]
    return Assessment(
        design=design,
        impedance=float(at.impedance),
        capacitance_f=float(at.capacitance_f),
        inductance_h=float(at.inductance_h),
        voltage_v=float(at.voltage_v),
        damping=float(at.damping),
        circuit_peak_a=float(at.circuit_peak_a),
        peak_current_a=float(at.peak_current_a),
        max_energy_j=float(at.max_energy_j),
        explosion_energy_j=float(at.explosion_energy_j),
        load_factor=float(at.load_factor),
        wall_loading_w_cm2=float(at.wall_loading_w_cm2),
        cooling=cooling,
        cooling_needed=[*COOLINGS, None][at.cooling_needed],
        base_rate_handbook=float(at.base_rate_handbook),
        base_rate_revised=float(at.base_rate_revised),
        operating_rate=float(at.operating_rate),
        scale=at.scale,
        workable=bool(at.workable),
        estimates={model: _estimate(model, design, at) for model in MODELS},
        member_rates=tuple(float(at.base_rate_revised * design.operating_factor) * multiplier for multiplier in alone),
        checks=checks,
        design_warnings=(*concerns, *input_warnings(design, at)),
    )


def current_pulse(result: Assessment) -> tuple[Floats, Floats]:
    """The circuit's pulse, as time in µs and current in A."""
    x, current = circuit.pulse_shape(result.damping)
    time_constant_us = result.design.pulse_us / 3
    surge_ohm = math.sqrt(result.inductance_h / result.capacitance_f)
    return x * time_constant_us, current * result.voltage_v / surge_ohm


def _estimate(model: str, design: Design, at: Operation) -> Estimate:
    rate, caveats = min(float(at.rates[model]), 1.0), model_caveats(model, design, at)
    if at.rates[model] > 1:
        caveats.append(f"{MODELS[model]} gives more than one failure per pulse, far outside its range; 1 is shown.")
    bound = model == "explosion" and bool(at.wear_limited)
    ratio = rate / design.observed if design.observed and not bound else None
    rescaled = design.rescale and model == design.model
    cautious = rescaled and not design.observed
    estimate = Estimate(model, rate, bound, None, None, None, ratio, tuple(caveats), rescaled, cautious)
    if not at.workable:
        return estimate
    chance = None if bound else survival(rate, design.pulses)
    return replace(estimate, mean_pulses=1 / rate, mean_hours=1 / (rate * design.rate_hz * 3600), survival=chance)
