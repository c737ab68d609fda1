"""The stored records that a link names."""

from lampcore.core.errors import InputError
from lampcore.core.pins import BATCH, REVISION, SAVED, Pin
from lampcore.core.settings import LinkError, Settings
from lampcore.records.kinds import KINDS
from lampcore.store import Record, Store


def pinned(store: Store, pin: Pin, kind: str) -> Record:
    """The record behind an id in a link, which must be of this kind."""
    try:
        record = store.load(*pin)
    except InputError as refusal:
        raise LinkError(str(refusal)) from None
    if record.revision.kind != kind:
        page = KINDS[record.revision.kind].title
        raise LinkError(f"“{record.revision.name}” belongs to another page ({page}). Open it from the Overview.")
    return record


def linked_batch(store: Store, settings: Settings, kind: str, default_id: str = "") -> Record:
    """The batch that `batch` and `rev` name. The complete link pins the revision that was found."""
    record = pinned(store, Pin(settings.get(BATCH, default_id), settings.get(REVISION)), kind)
    settings.show(REVISION, record.revision.number)
    return record


def saved_as(store: Store, settings: Settings, params: dict[str, str]) -> Record | None:
    """The saved revision that a link came from, if its settings are still exactly `params`."""
    pin = settings.get(SAVED)
    if pin is None:
        return None
    try:
        record = store.load(*pin)
        return record if record.settings.params == params else None
    except InputError:
        return None
