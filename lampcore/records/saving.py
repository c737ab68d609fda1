"""Save a plan, design, calibration or rule by name."""

from lampcore.core.errors import InputError
from lampcore.records.kinds import KINDS, draft
from lampcore.store import Query, Record, Revision, SavedSettings, Store


def save_settings(store: Store, settings: SavedSettings, author: str, base: Record | None = None) -> Revision:
    """A new revision of `base` if it has this name; else a new record, under a name that must be free."""
    name = settings.name.strip()
    if base is not None and base.revision.name == name and base.revision.kind == settings.kind:
        if base.settings.params == settings.params and not base.latest.archived:
            return base.revision
        return store.revise(base, draft(store, settings), author, "Settings changed", archived=False)
    if any(entry.revision.name == name for entry in store.entries(Query((settings.kind,), name))):
        what = KINDS[settings.kind].title.lower()
        raise InputError(f"The {what} “{name}” exists already. Choose another name, or open that one and save there.")
    return store.create([draft(store, settings)], author, "Saved")[0][0]
