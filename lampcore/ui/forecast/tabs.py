"""The parts of the Life forecast page. Each is a module of this package with `draw(view, analysis)`."""

from types import ModuleType

from lampcore.core.batches import DecayBatch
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
from lampcore.ui.tab_groups import Groups, without
from lampcore.ui.view import View

#: A part's value in a link is released, and never changes.
QUESTIONS: Groups = {
    "How long?": {"curve": "Forecast"},
    "How sure?": {
        "outlook": "Uncertainty",
        "hindsight": "Earlier forecasts",
        "forms": "Other curves",
        "lamp_lives": "Each lamp",
        "working": "Working",
    },
    "Can we stop?": {"planning": "Test plan"},
    "In a luminaire?": {"in_situ": "In service"},
    "Colour": {"colour": "Colour"},
    "Record": {"record": "Record"},
}
LABELS = {name: label for parts in QUESTIONS.values() for name, label in parts.items()}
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


def questions(view: View, batch: DecayBatch) -> Groups:
    """The tabs that this batch has."""
    return QUESTIONS if colour.offered(view, batch) else without(QUESTIONS, {"colour"})
