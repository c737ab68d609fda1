"""The examples in data/, read through the ordinary readers and stored under fixed ids on first start."""

import tomllib
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, RefusedBatch
from lampcore.core.errors import InputError, StoreError
from lampcore.core.paths import APP_ROOT
from lampcore.records.kinds import draft, refresh_summaries
from lampcore.records.reporting.example_report import add_example_report
from lampcore.store import Draft, Source, Store

DATA = APP_ROOT / "data"
#: The preference that is "1" while the lab wants the examples hidden.
HIDE_EXAMPLES = "hide_examples"
_AUTHOR = "lampcore"


def add_examples(store: Store) -> None:
    """Store the examples that this database has not had yet. Each has a `.toml` beside its `.csv`."""
    added = store.preference("examples").split()
    missing = [path for path in sorted(DATA.glob("*.toml")) if path.stem not in added]
    if missing:
        listed = [tomllib.loads(path.read_text("utf-8")) | {"stem": path.stem} for path in missing]
        listed.sort(key=lambda example: example["order"])
        _save(store, [revisions for example in listed for revisions in _drafts(store, example)])
        store.set_preference("examples", " ".join(added + [path.stem for path in missing]))
    add_example_report(store)


def prepare(store: Store) -> None:
    """What a dashboard does first. A database that cannot be written is still worth reading, so that is no fault."""
    with suppress(StoreError):
        add_examples(store)
    with suppress(StoreError):
        refresh_summaries(store)


def examples_shown(store: Store) -> bool:
    """Whether lists include the examples."""
    return store.preference(HIDE_EXAMPLES) != "1"


def _save(store: Store, examples: list[list[Draft]]) -> None:
    with store.together():
        created = store.create([revisions[0] for revisions in examples], _AUTHOR, "Example")
        for (revision, new), (_, *later) in zip(created, examples, strict=True):
            for following in later if new else ():
                assert isinstance(following.content, DecayBatch)
                reason = f"Added the readings at {formatting.hours(following.content.readings.hours.max())}"
                store.revise(store.load(revision.id), following, _AUTHOR, reason)


def _drafts(store: Store, example: dict[str, Any]) -> list[list[Draft]]:
    """The revisions of each batch of a file. `[batches.N]` says more of the Nth, with its dates in `days_ago`."""
    from lampcore.readers import read_any

    path = DATA / f"{example['stem']}.csv"
    source = Source(path.name, path.read_bytes())
    batches = read_any(source.content, source.filename).batches
    drafts = []
    for number, batch in enumerate(batches, 1):
        if isinstance(batch, RefusedBatch):
            raise InputError(f"The example {path.name} cannot be read: {batch.reason}")
        example_id = path.stem if len(batches) == 1 else f"{path.stem}-{number}"
        own = example.get("batches", {}).get(str(number), {})
        days = {key: (date.today() - timedelta(days=ago)).isoformat() for key, ago in own.get("days_ago", {}).items()}
        details: Any = replace(batch.details, **example.get("details", {}) | own.get("details", {}) | days)
        name = example["name"].format(number=number) if "name" in example else batch.name
        contents = [replace(batch, name=name, details=details)]
        if "first_revision_to_h" in own:
            contents.insert(0, _earlier(contents[0], own["first_revision_to_h"]))
        origin = f"example:{example_id}"
        drafts.append([replace(draft(store, each, source, origin), example_id=example_id) for each in contents])
    return drafts


def _earlier(batch: Any, until_h: float) -> DecayBatch:
    """A flux test as it stood at an earlier round."""
    since = timedelta(hours=float(batch.readings.hours.max() - until_h))
    details = replace(batch.details, read_on=(date.fromisoformat(batch.details.read_on) - since).isoformat())
    return replace(batch, readings=batch.readings.where(batch.readings.hours <= until_h), details=details)
