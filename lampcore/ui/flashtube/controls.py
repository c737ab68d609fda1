"""The sidebar: the tube, how it is driven, and its datasheet."""

from contextlib import suppress
from typing import Any

import streamlit as st

from lampcore.core.errors import InputError
from lampcore.core.settings import Choice, Field, Settings
from lampcore.features.flashtube import settings as link
from lampcore.features.flashtube.analyse import analyse
from lampcore.features.flashtube.model.design import CAPACITOR
from lampcore.features.flashtube.model.presets import DATASHEET, TUBES, tube_of
from lampcore.ui.view import View

_OWN_TUBE = "own"
_FLASH = {False: "Its energy", True: "Capacitor and voltage"}
#: The values that belong to one tube, and must not stay when another is picked.
_PER_TUBE = (*DATASHEET, "max_energy_j", "peak_current_a")


def design_controls(view: View) -> None:
    """A control for every input but the panel, which its tab has."""
    values: dict[str, Any] = {name: Settings(view.params).get(field) for name, field in link.DESIGN.items()}
    tube = tube_of(values)
    # Once a preset's build is changed it is another tube, for which the datasheet does not hold.
    stale = [link.DESIGN[name] for name in DATASHEET] if tube else []

    def pick(name: str) -> None:
        for field, value in (dict.fromkeys(_PER_TUBE) | (TUBES[name].inputs if name in TUBES else {})).items():
            view.set(link.DESIGN[field], value)

    options = {_OWN_TUBE: "Own tube"} | {t.name: f"{t.name}, {t.bore_mm:g} × {t.arc_mm:g} mm" for t in TUBES.values()}
    about = "A preset fills in an EG&G tube's size and datasheet. Changing its size or fill drops the datasheet."
    view.select("Tube", options, tube.name if tube else _OWN_TUBE, pick, help=about)
    _pair(view, "bore_mm", "arc_mm", stale)
    _pair(view, "gas", "pressure_torr", stale)
    by_capacitor = any(values[name] for name in CAPACITOR)
    view.select("Flash given by", _FLASH, by_capacitor, lambda picked: _give_flash(view, picked))
    if by_capacitor:
        _pair(view, *CAPACITOR, resets=[link.DESIGN["energy_j"]])
        view.number(link.NUMBERS["pulse_us"])
    else:
        _pair(view, "energy_j", "pulse_us")
    _pair(view, "rate_hz", "operating_factor")
    _pair(view, "cooling", "seal")
    view.choice(link.MODEL)
    view.number(link.NUMBERS["pulses"])
    with st.expander("Failures that you have seen", key="flashtube:observed"):
        _pair(view, "observed_failures", "observed_pulses")
        view.number(link.NUMBERS["observed_rate"], placeholder="Or a rate, such as 2e-8")
        view.flag(link.RESCALE)
    given = any(values[name] for name in _PER_TUBE)
    with st.expander(f"Datasheet values ({'in use' if given else 'optional'})", key="flashtube:datasheet"):
        for name, placeholder in (
            ("impedance", "Calculated"),
            ("max_energy_j", "The flash energy"),
            ("peak_current_a", "Calculated"),
            ("explosion_energy_j", "Estimated"),
            ("explosion_pulse_us", "The design's own"),
            ("explosion_energy2_j", "Not given"),
            ("explosion_pulse2_us", "Not given"),
        ):
            view.number(link.NUMBERS[name], placeholder=placeholder)


def _give_flash(view: View, by_capacitor: bool) -> None:
    """Change how the flash is given, and keep it the same flash as far as the design allows."""
    values: dict[str, float] = {"capacitance_uf": 60, "voltage_v": 800} if by_capacitor else {}
    with suppress(InputError):
        now = analyse(None, Settings(view.params))
        values = {"energy_j": now.design.energy_j}
        if by_capacitor:
            values = {"capacitance_uf": now.capacitance_f * 1e6, "voltage_v": now.voltage_v}
    for name in ("energy_j", *CAPACITOR):
        view.set(link.NUMBERS[name], float(f"{values[name]:.4g}") if name in values else None)


def _pair(view: View, left: str, right: str, resets: list[Field[Any]] | None = None) -> None:
    for column, name in zip(st.columns(2, vertical_alignment="bottom"), (left, right), strict=True):
        setting = link.DESIGN[name]
        with column:
            if isinstance(setting, Choice):
                view.choice(setting, resets=resets or ())
            else:
                view.number(link.NUMBERS[name], resets=resets or ())
