"""The examples in data/, read through the ordinary readers and stored under fixed ids on first start."""

import tomllib
from contextlib import suppress
from dataclasses import replace
from typing import Any

from lampcore.core.batches import RefusedBatch
from lampcore.core.errors import InputError, StoreError
from lampcore.core.paths import APP_ROOT
from lampcore.records.kinds import draft, refresh_summaries
from lampcore.store import Draft, Source, Store

DATA = APP_ROOT / "data"
#: The preference that is "1" while the lab wants the examples hidden.
HIDE_EXAMPLES = "hide_examples"


def add_examples(store: Store) -> None:
    """Store the examples that this database has not had yet. Each has a `.toml` beside its `.csv`."""
    added = store.preference("examples").split()
    missing = [path for path in sorted(DATA.glob("*.toml")) if path.stem not in added]
    if missing:
        listed = [tomllib.loads(path.read_text("utf-8")) | {"stem": path.stem} for path in missing]
        listed.sort(key=lambda example: example["order"])
        store.create([item for example in listed for item in _drafts(store, example)], "lampcore", "Example")
        store.set_preference("examples", " ".join(added + [path.stem for path in missing]))


def prepare(store: Store) -> None:
    """What a dashboard does first. A database that cannot be written is still worth reading, so that is no fault."""
    with suppress(StoreError):
        add_examples(store)
    with suppress(StoreError):
        refresh_summaries(store)


def examples_shown(store: Store) -> bool:
    """Whether lists include the examples."""
    return store.preference(HIDE_EXAMPLES) != "1"


def _drafts(store: Store, example: dict[str, Any]) -> list[Draft]:
    from lampcore.readers import read_any

    path = DATA / f"{example['stem']}.csv"
    source = Source(path.name, path.read_bytes())
    batches = read_any(source.content, source.filename).batches
    drafts = []
    for number, batch in enumerate(batches, 1):
        if isinstance(batch, RefusedBatch):
            raise InputError(f"The example {path.name} cannot be read: {batch.reason}")
        example_id = path.stem if len(batches) == 1 else f"{path.stem}-{number}"
        details = replace(batch.details, **example.get("details", {}))
        content = replace(batch, name=example.get("name", batch.name), details=details)  # type: ignore[arg-type]
        drafts.append(replace(draft(store, content, source, f"example:{example_id}"), example_id=example_id))
    return drafts
