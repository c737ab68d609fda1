"""Lists of stored records in a link."""

from collections.abc import Callable, Iterable

from lampcore.core.pins import Pin
from lampcore.core.settings import Field, Settings
from lampcore.records.linked import pinned
from lampcore.store import Record, Store

PinList = Field[tuple[Pin, ...] | None]


def pins_of(records: Iterable[Record]) -> tuple[Pin, ...]:
    """Each record at its own revision."""
    return tuple(Pin(record.revision.id, record.revision.number) for record in records)


def linked_records(
    store: Store, settings: Settings, setting: PinList, kind: str, default: Callable[[], list[Record]]
) -> list[Record]:
    """The records that a link lists, else the default ones. The complete link pins the revisions that were found."""
    listed = settings.get(setting)
    found = default() if listed is None else [pinned(store, pin, kind) for pin in listed]
    records = dict(zip(pins_of(found), found, strict=True))
    settings.show(setting, tuple(records))
    return list(records.values())


def distinct_names(records: list[Record]) -> list[str]:
    """Each record's name, with its id and revision where another has the same."""
    names = [record.revision.name for record in records]
    return [
        f"{name} [{pin}]" if names.count(name) > 1 else name for name, pin in zip(names, pins_of(records), strict=True)
    ]
