"""The tabs of the Life forecast page. Each is a module of this package with `FIELDS` and `draw(view, analysis)`."""

from types import ModuleType

from lampcore.core.batches import DecayBatch
from lampcore.core.pins import TAB
from lampcore.ui.forecast import (
    backtest,
    colour,
    curve,
    curve_models,
    forecast_range,
    in_service,
    lamp_lives,
    test_plan,
    working,
)
from lampcore.ui.view import View

#: By the tab's value in a link, which is released and never changes.
LABELS = {
    "curve": "Forecast",
    "outlook": "Uncertainty",
    "hindsight": "Known earlier?",
    "forms": "Other curves",
    "lamp_lives": "Each lamp",
    "colour": "Colour",
    "in_situ": "In service",
    "planning": "Test plan",
    "working": "Working",
    "record": "Record",
}
MODULES: dict[str, ModuleType] = {
    "curve": curve,
    "outlook": forecast_range,
    "hindsight": backtest,
    "forms": curve_models,
    "lamp_lives": lamp_lives,
    "colour": colour,
    "in_situ": in_service,
    "planning": test_plan,
    "working": working,
}
TAB_FIELDS = tuple(setting for module in MODULES.values() for setting in module.FIELDS)
FIELDS = (TAB, *TAB_FIELDS)


def labels(view: View, batch: DecayBatch) -> dict[str, str]:
    """The tabs that this batch has."""
    return {name: label for name, label in LABELS.items() if name != "colour" or colour.offered(view, batch)}
