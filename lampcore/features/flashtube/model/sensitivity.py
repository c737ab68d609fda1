"""How a model's result moves when inputs are varied: a tornado, a sweep of one input and a map of two."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lampcore.core.batches import Flags, Floats
from lampcore.core.errors import InputError
from lampcore.features.flashtube.model.design import CAPACITOR, CHOICES, QUANTITIES, Design
from lampcore.features.flashtube.model.operation import Operation, operate

#: Inputs that a formula stands in for when they are not given.
OPTIONAL = ("impedance", "max_energy_j", "peak_current_a", "explosion_energy_j")
_ALWAYS = ("energy_j", "pulse_us", "rate_hz", "bore_mm", "arc_mm", "pressure_torr", "operating_factor")
#: Every input that can be varied, with its heading.
VARIABLES = {name: QUANTITIES[name].heading for name in (*_ALWAYS, *OPTIONAL)} | {n: n.capitalize() for n in CHOICES}
MEASURES = {"rate": "Failure rate (per pulse)", "pulses": "Mean life (pulses)", "hours": "Mean life (h)"}


@dataclass(frozen=True)
class End:
    """One end of a tornado bar: the input as text, the result, and the checks that fail there but not at the design."""

    setting: str
    result: float
    newly_failed: tuple[str, ...]


@dataclass(frozen=True)
class Bar:
    """An input lowered and raised; for a choice, the options with the lowest and the highest result.

    `elasticity` is the percentage change of the result per percent of the input, at the design. A choice has none.
    """

    variable: str
    label: str
    down: End
    up: End
    elasticity: float | None

    @property
    def span(self) -> float:
        """The larger result over the smaller."""
        return max(self.up.result / self.down.result, self.down.result / self.up.result)


@dataclass(frozen=True)
class Tornado:
    """`bars` run from the widest down; `idle` names the inputs that leave the result as it is."""

    model: str
    measure: str
    swing: float
    base: float
    bars: tuple[Bar, ...]
    idle: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Axis:
    """The values that an input takes, and the design's own. Those of a choice index its `options`."""

    variable: str
    values: NDArray
    own: float

    @property
    def options(self) -> list[str]:
        """A choice's options in words; empty for a number."""
        return list(CHOICES.get(self.variable, {}).values())


@dataclass(frozen=True, eq=False)
class Grid:
    """A result over one axis (a sweep) or two (a map, indexed [y, x]). Every array has the grid's shape.

    `result` is NaN where the design cannot work. `bound` marks where it is only "over a million pulses".
    """

    model: str
    measure: str
    axes: tuple[Axis, ...]
    own: float | None
    result: Floats
    bound: Flags
    load_factor: Floats
    peak_current_a: Floats
    wall_loading_w_cm2: Floats
    within_limits: Flags

    @property
    def is_blank(self) -> bool:
        """Whether the design cannot work anywhere in it."""
        return bool(np.isnan(self.result).all())


def tornado(design: Design, swing: float = 0.2, measure: str = "rate") -> Tornado:
    """Each input in turn moved by the fraction `swing` either way, and each choice through its options.

    `measure` is a key of MEASURES. A bar's elasticity is d ln(result) / d ln(input), by a central difference.
    """
    if not 0 < swing < 1:
        raise InputError(f"The swing must be above 0 % and below 100 %, not {100 * swing:g} %.")
    own = operate(design)
    stated = vars(design) | {"explosion_energy_j": design.explosion_points}
    given = [name for name in OPTIONAL if stated[name]]
    numbers = [*_ALWAYS, *given]
    if design.capacitance_uf:
        numbers = [*CAPACITOR, *(name for name in numbers if name != "energy_j")]
    bars = [_number_bar(design, own, name, swing, measure) for name in numbers]
    bars += [_choice_bar(design, own, name, measure) for name in CHOICES]
    moving = sorted((bar for bar in bars if bar.span > 1 + 1e-9), key=lambda bar: -round(bar.span, 9))
    idle = tuple(bar.label for bar in bars if bar not in moving)
    return Tornado(design.model, measure, swing, float(_measured(own, design.model, measure)), tuple(moving), idle)


def axis(design: Design, variable: str, low: float | None = None, high: float | None = None, steps: int = 100) -> Axis:
    """Equal ratios from `low` to `high`, by default a tenth to ten times the design's value; or a choice's options."""
    if variable not in VARIABLES:
        raise InputError(f'"{variable}" is not an input that can be varied. Choose one of: {", ".join(VARIABLES)}.')
    own = _own_value(design, operate(design), variable)
    if variable in CHOICES:
        return Axis(variable, np.arange(len(CHOICES[variable])), own)
    quantity = QUANTITIES[variable]
    centre = min(max(own, quantity.low), quantity.high)
    low = max(centre / 10, quantity.low) if low is None else low
    high = min(centre * 10, quantity.high) if high is None else high
    quantity.check(low)
    quantity.check(high)
    if low >= high:
        raise InputError(
            f"The range of {quantity.label.lower()} runs from {quantity.show(low)} to {quantity.show(high)}. "
            "Its start must be below its end."
        )
    return Axis(variable, np.geomspace(low, high, steps), own)


def sweep(design: Design, along: Axis, measure: str = "rate") -> Grid:
    """The design's model along one input."""
    return _grid(design, (along,), {along.variable: along.values}, measure)


def heat_map(design: Design, x: Axis, y: Axis, measure: str = "rate") -> Grid:
    """The design's model over two inputs."""
    if x.variable == y.variable:
        raise InputError("A map needs two different inputs. Choose another for one of its axes.")
    return _grid(design, (x, y), {x.variable: x.values[np.newaxis, :], y.variable: y.values[:, np.newaxis]}, measure)


def _grid(design: Design, axes: tuple[Axis, ...], changes: Mapping[str, ArrayLike], measure: str) -> Grid:
    own, at = operate(design), operate(design, changes)
    shape = tuple(len(along.values) for along in reversed(axes))
    failed = at.failed_checks
    return Grid(
        design.model,
        measure,
        axes,
        own=float(_measured(own, design.model, measure)) if own.workable else None,
        result=np.broadcast_to(np.where(at.workable, _measured(at, design.model, measure), np.nan), shape),
        bound=np.broadcast_to(at.wear_limited & (design.model == "explosion"), shape),
        load_factor=np.broadcast_to(at.load_factor, shape),
        peak_current_a=np.broadcast_to(at.peak_current_a, shape),
        wall_loading_w_cm2=np.broadcast_to(at.wall_loading_w_cm2, shape),
        within_limits=np.broadcast_to(
            at.workable & ~(failed["load-factor"] | failed["peak-current"] | failed["cooling"]), shape
        ),
    )


def _measured(at: Operation, model: str, measure: str) -> Floats:
    if measure not in MEASURES:
        raise InputError(f'"{measure}" is not a result that can be shown. Choose one of: {", ".join(MEASURES)}.')
    rate = np.minimum(at.rates[model], 1.0)
    if measure == "rate":
        return rate
    return 1 / rate if measure == "pulses" else 1 / (rate * at.rate_hz * 3600)


def _own_value(design: Design, own: Operation, variable: str) -> float:
    if variable in (*OPTIONAL, "cooling"):
        return float(getattr(own, variable))
    value = getattr(design, variable)
    return list(CHOICES[variable]).index(value) if variable in CHOICES else value


def _end(design: Design, own: Operation, changes: Mapping[str, ArrayLike], setting: str, measure: str) -> End:
    at = operate(design, changes)
    newly_failed = tuple(rule for rule, failed in at.failed_checks.items() if failed and not own.failed_checks[rule])
    return End(setting, float(_measured(at, design.model, measure)), newly_failed)


def _number_bar(design: Design, own: Operation, variable: str, swing: float, measure: str) -> Bar:
    value, quantity = _own_value(design, own, variable), QUANTITIES[variable]
    down, up = (
        _end(design, own, {variable: moved}, quantity.show(moved, 4), measure)
        for moved in (value * (1 - swing), value * (1 + swing))
    )
    # The cooling is held, since a step to the next kind has no slope.
    step = 1e-5
    near = operate(design, {variable: value * np.exp([-step, step]), "cooling": own.cooling})
    below, above = np.broadcast_to(_measured(near, design.model, measure), 2)
    return Bar(variable, quantity.label, down, up, float(np.log(above / below) / (2 * step)))


def _choice_bar(design: Design, own: Operation, variable: str, measure: str) -> Bar:
    ends = [_end(design, own, {variable: at}, word, measure) for at, word in enumerate(CHOICES[variable].values())]
    ends.sort(key=lambda end: end.result)
    return Bar(variable, VARIABLES[variable], ends[0], ends[-1], None)
