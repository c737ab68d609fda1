"""A flashtube's settings, for links, controls and flags. A design's are named after the fields of Design."""

from dataclasses import fields
from typing import Any
from urllib.parse import unquote

from lampcore.core.pins import SAVED, TAB
from lampcore.core.settings import Choice, Coded, Field, Flag, Number, Settings
from lampcore.features.flashtube.model.design import (
    CAPACITOR,
    COOLINGS,
    COUNTS,
    EXAMPLE,
    GASES,
    MODELS,
    OPENING,
    QUANTITIES,
    SEALS,
    Design,
    flash_energy_j,
)
from lampcore.features.flashtube.model.panel import PAPER_PANEL, Member, Panel, unnamed
from lampcore.features.flashtube.model.sensitivity import MEASURES, VARIABLES

_AS_NEEDED = "needed"
_STEPS = {"energy_j": 5, "pulse_us": 50, "pressure_torr": 50, "operating_factor": 0.5, "pulses": 1e6}
_STEPS |= {"capacitance_uf": 5, "voltage_v": 50, "observed_pulses": 1e6}


def _write_panel(panel: Panel) -> str:
    """`8-9-4-5-9-2-3-7_Ann:7-9-3-5-8-5-2-6`: each member's scores, after the name if it is not the usual one."""
    written = []
    for number, member in enumerate(panel.members, 1):
        name = "" if member.name == unnamed(number) else member.name.replace("%", "%25").replace("_", "%5F") + ":"
        written.append(name + "-".join(repr(float(score)).removesuffix(".0") for score in member.scores))
    return "_".join(written)


def _parse_panel(written: str) -> Panel:
    members = []
    for number, entry in enumerate(written.split("_"), 1):
        name, _, scores = entry.rpartition(":")
        try:
            values = tuple(map(float, scores.split("-")))
        except ValueError:
            raise ValueError("eight scores for each member, such as 8-9-4-5-9-2-3-7_7-9-3-5-8-5-2-6") from None
        members.append(Member(unquote(name) or unnamed(number), values))
    return Panel(tuple(members))


NUMBERS: dict[str, Number[Any]] = {
    name: Number(
        name,
        quantity.heading,
        getattr(EXAMPLE, name),
        low=quantity.low,
        high=quantity.high,
        whole=name in COUNTS,
        step=1e-8 if name == "observed_rate" else _STEPS.get(name),
        help=quantity.help,
    )
    for name, quantity in QUANTITIES.items()
}
GAS = Choice("gas", "Gas", EXAMPLE.gas, options=GASES)
COOLING = Choice(
    "cooling",
    "Cooling",
    _AS_NEEDED,
    options={_AS_NEEDED: "As needed", **COOLINGS},
    help="“As needed” assumes the least cooling that carries the tube's mean power.",
)
SEAL = Choice("seal", "Seal", EXAMPLE.seal, options=SEALS, help="How the electrodes are joined to the quartz.")
MODEL = Choice(
    "model",
    "Model",
    EXAMPLE.model,
    options=MODELS,
    help="Gives the answer and the sensitivity charts. The revised model came nearest to published measurements.",
)
PANEL = Coded("panel", "Expert panel", PAPER_PANEL, decode=_parse_panel, encode=_write_panel)
RESCALE = Flag(
    "rescale",
    "Rescale the model to what was observed",
    False,
    help="Takes the observation to be of this very design. The sensitivity charts follow.",
)
_BY_KEY: dict[str, Field[Any]] = {
    field.key: field for field in (*NUMBERS.values(), GAS, COOLING, SEAL, MODEL, PANEL, RESCALE)
}
DESIGN = {field.name: _BY_KEY[field.name] for field in fields(Design)}

MEASURE = Choice("show", "Result shown", "rate", options=MEASURES)
SWING = Number(
    "swing", "Swing (± %)", 20.0, above=0, below=100, step=5, help="How far each input is moved, down and up."
)


def _axis(key: str, label: str, default: str) -> tuple[Choice[str], Number[Any], Number[Any]]:
    low, high = (Number(f"{key}_{end}", end.capitalize(), None, above=0) for end in ("from", "to"))
    return Choice(key, label, default, options=VARIABLES), low, high


#: Each is an input, and the start and the end of its range.
SWEEP = _axis("sweep", "Input varied", "energy_j")
MAP_X = _axis("x", "Across", "energy_j")
MAP_Y = _axis("y", "Up", "pulse_us")

FIELDS = (*DESIGN.values(), MEASURE, SWING, *SWEEP, *MAP_X, *MAP_Y, SAVED, TAB)


def design_of(settings: Settings) -> Design:
    """The design that a link describes."""
    by_capacitor = any(settings.given(DESIGN[name]) for name in CAPACITOR)
    stands_in = by_capacitor and not settings.given(DESIGN["energy_j"])
    inputs = {name: _value(settings, field) for name, field in DESIGN.items() if not (stands_in and name == "energy_j")}
    inputs["energy_j"] = flash_energy_j(inputs)
    return Design(**inputs)


def opening_params() -> dict[str, str]:
    """What an address with no settings opens on."""
    return params_of(OPENING) | {TAB.key: "tornado"}


def given_inputs(settings: Settings) -> dict[str, Any]:
    """The fields of Design that are set, for a preset or a file to supply the others."""
    return {name: _value(settings, field) for name, field in DESIGN.items() if settings.given(field)}


def params_of(design: Design) -> dict[str, str]:
    """The link parameters of a design, defaults included."""
    values = vars(design) | {"cooling": design.cooling or _AS_NEEDED, "rescale": design.rescale or None}
    if design.capacitance_uf:
        values["energy_j"] = None
    return {name: field.write(values[name]) for name, field in DESIGN.items() if values[name] is not None}


def _value(settings: Settings, field: Field[Any]) -> Any:
    value = settings.get(field)
    return None if value == _AS_NEEDED else value
