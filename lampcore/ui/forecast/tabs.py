"""The tabs of the Life forecast page. Each is a module of this package with `FIELDS` and `draw(view, analysis)`."""

from importlib import import_module

from lampcore.links.stored import TAB

LABELS = {
    "curve": "Forecast",
    "outlook": "Uncertainty",
    "hindsight": "Known earlier?",
    "forms": "Other curves",
    "lamp_lives": "Each lamp",
    "in_situ": "In service",
    "planning": "Test plan",
    "working": "Working",
    "record": "Record",
}
MODULES = {name: import_module(f"lampcore.ui.forecast.{name}") for name in LABELS if name != "record"}
TAB_FIELDS = tuple(setting for module in MODULES.values() for setting in module.FIELDS)
FIELDS = (TAB, *TAB_FIELDS)
