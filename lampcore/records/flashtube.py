"""A saved flashtube design."""

from lampcore.core.settings import Settings
from lampcore.features.flashtube import text
from lampcore.features.flashtube.analyse import analyse
from lampcore.store import SavedSettings, Store, Summary
from lampcore.store.model import badges_of


def summarise(_store: Store, saved: SavedSettings) -> Summary:
    """The life that the page's answer starts with, and the three checks."""
    result = analyse(None, Settings(saved.params))
    leading = result.leading
    life_h = None if result.overheats or leading.bound else leading.mean_hours
    return Summary("Flashtube", text.summary(result), life_h, badges_of(result.checks))
