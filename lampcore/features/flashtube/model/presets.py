"""Catalogue tubes: the 1300 series of [EGG], xenon at 450 Torr."""

from dataclasses import dataclass
from typing import Any

from lampcore.core.errors import InputError
from lampcore.features.flashtube.model.design import QUANTITIES, REQUIRED, Design, flash_energy_j


@dataclass(frozen=True)
class Tube:
    """A datasheet: the mean power that each kind of air cooling carries, and explosion energies at two widths."""

    name: str
    bore_mm: float
    arc_mm: float
    impedance: float
    convection_w: float
    forced_air_w: float
    explosion_100us_j: float
    explosion_1ms_j: float

    @property
    def inputs(self) -> dict[str, Any]:
        """The fields of Design that this tube settles."""
        return {
            "bore_mm": self.bore_mm,
            "arc_mm": self.arc_mm,
            "gas": "xenon",
            "pressure_torr": 450.0,
            "impedance": self.impedance,
            "explosion_energy_j": self.explosion_100us_j,
            "explosion_pulse_us": 100.0,
            "explosion_energy2_j": self.explosion_1ms_j,
            "explosion_pulse2_us": 1000.0,
        }


TUBES = {
    tube.name: tube
    for tube in (
        Tube("FXQ-1300-1", 2.0, 25.4, 16.2, 25, 50, 70.0, 250.0),
        Tube("FXQ-1301-1", 3.0, 25.4, 10.8, 35, 70, 90.0, 300.0),
        Tube("FXQ-1302-3", 4.0, 76.2, 24.3, 150, 300, 360.0, 1170.0),
        Tube("FXQ-1303-2", 5.0, 50.8, 13.0, 120, 240, 340.0, 1040.0),
        Tube("FXQ-1304-3", 6.0, 76.2, 16.2, 225, 450, 600.0, 1800.0),
        Tube("FXQ-1305-3", 7.0, 76.2, 13.9, 255, 510, 660.0, 2160.0),
    )
}
#: The inputs that say which tube this is. A datasheet does not hold once one of them is changed.
BUILD = ("bore_mm", "arc_mm", "gas", "pressure_torr")
_EXPLOSION = ("explosion_energy_j", "explosion_pulse_us", "explosion_energy2_j", "explosion_pulse2_us")
#: What a preset's datasheet adds to its build.
DATASHEET = ("impedance", *_EXPLOSION)


def tube_of(inputs: dict[str, Any]) -> Tube | None:
    """The catalogue tube that these fields of Design describe in every value, if any."""
    return next((tube for tube in TUBES.values() if tube.inputs.items() <= inputs.items()), None)


def design_from(inputs: dict[str, Any], tube: str | None = None) -> Design:
    """A design from the fields that are not None, on top of a catalogue tube's if one is named."""
    inputs = inputs | {"energy_j": flash_energy_j(inputs)}
    given = {name: value for name, value in inputs.items() if value is not None}
    if tube:
        given = _preset(tube, given) | given
    missing = [name for name in REQUIRED if name not in given]
    if missing:
        labels = ", ".join(QUANTITIES[name].heading for name in missing)
        raise InputError(f"The design is incomplete. Give: {labels}.")
    return Design(**given)


def _preset(name: str, given: dict[str, Any]) -> dict[str, Any]:
    tube = TUBES.get("FXQ-" + name.strip().upper().removeprefix("FXQ").lstrip(" -"))
    if tube is None:
        raise InputError(f'"{name}" is not a preset tube. Choose one of {", ".join(TUBES)}, or give its dimensions.')
    if any(given.get(field, tube.inputs[field]) != tube.inputs[field] for field in BUILD):
        raise InputError(
            f"{tube.name} has a bore of {tube.bore_mm:g} mm, an arc of {tube.arc_mm:g} mm and xenon at 450 Torr, "
            "and its datasheet does not hold for other values. Leave out either the preset or those values."
        )
    # One explosion energy of the user's must not be paired with the preset's pulse width or second point.
    replaced = _EXPLOSION if given.keys() & set(_EXPLOSION) else ()
    return {field: value for field, value in tube.inputs.items() if field not in replaced}
