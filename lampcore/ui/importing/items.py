"""The batches on the Import page, each with what saving it would do."""

from collections import Counter
from dataclasses import dataclass, replace

from lampcore.core.batches import DecayBatch, RefusedBatch
from lampcore.core.errors import InputError
from lampcore.records.incoming.importing import Proposal, propose
from lampcore.records.incoming.stored_versions import known_versions
from lampcore.records.incoming.uploads import Incoming, Upload
from lampcore.store import Record, Source, Store
from lampcore.ui.importing.session import ImportSession

#: The key under which the session has the details that were given for every batch at once.
EVERY = "every batch"
MATCHES = "stored versions"


@dataclass(frozen=True, eq=False)
class Item:
    """A batch of a file, or a file that gave none. `stored` is the batch that it seems to continue."""

    key: str
    label: str
    file: str
    source: Source
    upload: Upload | InputError
    incoming: Incoming | InputError
    stored: Record | None = None


def items_of(store: Store, session: ImportSession, sources: dict[str, Source]) -> list[Item]:
    """In file order, with distinct labels."""
    uploads = {file: session.read(file, source) for file, source in sources.items()}
    items = session.once(MATCHES, uploads, lambda: _matched(store, _listed(sources, uploads)))
    if isinstance(items, InputError):
        raise items
    return items


def base_of(session: ImportSession, item: Item) -> Record | None:
    """The stored batch that the item is to be added to."""
    return None if session.choices_of(item.key).duplicate else item.stored


def proposed_details(session: ImportSession, item: Item) -> tuple[tuple[str, str | bool], ...]:
    """What the form starts at beyond the file's own word, for a new batch of an LM-80 test.

    Its method is TM-21. A PDF is another lab's report, whose lamps are on no rack here and never due a reading.
    """
    batch = item.incoming.batch if isinstance(item.incoming, Incoming) else None
    if not isinstance(batch, DecayBatch) or not batch.details.lm80 or base_of(session, item):
        return ()
    proposed: list[tuple[str, str | bool]] = []
    if not batch.details.method:
        proposed.append(("method", "tm21"))
    if item.source.content.startswith(b"%PDF"):
        proposed.append(("finished", True))
    return tuple(proposed)


def proposal_for(session: ImportSession, item: Item) -> Proposal | InputError:
    """What saving would do, or why it cannot be worked out."""
    incoming = item.incoming
    if isinstance(incoming, InputError):
        return incoming
    choices, base = session.choices_of(item.key), base_of(session, item)
    shared = (*proposed_details(session, item), *session.choices_of(EVERY).details)
    if shared:
        choices = replace(choices, details=(*shared, *choices.details))
    return session.once(("proposal", item.key), (incoming, choices, base), lambda: propose(incoming, choices, base))


def obstacle(proposal: Proposal | InputError) -> str:
    """What stands in the way of saving; empty if nothing does."""
    try:
        if isinstance(proposal, InputError):
            return getattr(proposal, "question", str(proposal))
        proposal.require_ready()
    except InputError as refusal:
        return str(refusal)
    return ""


def _listed(sources: dict[str, Source], uploads: dict[str, Upload | InputError]) -> list[Item]:
    items = []
    for file, upload in uploads.items():
        source = sources[file]
        if isinstance(upload, InputError):
            items.append(Item(file, source.filename, file, source, upload, upload))
            continue
        for batch, found in zip(upload.read.batches, upload.batches, strict=True):
            incoming = InputError(found.reason) if isinstance(found, RefusedBatch) else found
            several = len(upload.batches) > 1
            label = f"{batch.name} ({source.filename})" if several and len(sources) > 1 else batch.name
            items.append(Item(f"{file}:{batch.name}" if several else file, label, file, source, upload, incoming))
    uses = Counter(item.label for item in items)
    return [replace(i, label=f"{i.label} [{n}]") if uses[i.label] > 1 else i for n, i in enumerate(items, 1)]


def _matched(store: Store, items: list[Item]) -> list[Item]:
    read = {at: item.incoming for at, item in enumerate(items) if isinstance(item.incoming, Incoming)}
    places = list(read)
    stored = {places[at]: record for at, record in known_versions(store, list(read.values())).items()}
    return [replace(item, stored=stored.get(at)) for at, item in enumerate(items)]
