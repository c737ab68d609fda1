"""A saved flashtube design."""

from lampcore.core.settings import Settings
from lampcore.features.flashtube.analyse import assess
from lampcore.features.flashtube.settings import design_of
from lampcore.store import SavedSettings, Store, Summary
from lampcore.store.model import badges_of


def summarise(_store: Store, saved: SavedSettings) -> Summary:
    """The life that the page's answer starts with, and the three checks."""
    result = assess(design_of(Settings(saved.params)))
    leading = result.leading
    if result.bursts:
        words = "Bursts on its first flash"
    elif result.overheats:
        words = "Overheats"
    else:
        words = f"{leading.pulses_text.capitalize()} pulses ({leading.name})"
    life_h = None if result.overheats or leading.bound else leading.mean_hours
    return Summary("Flashtube", words, life_h, badges_of(result.checks))
