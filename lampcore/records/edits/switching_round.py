"""The daily round on a stored test to failure, as its next revision."""

from collections.abc import Mapping

from lampcore.features.switching.daily_round import after_round, counter_of
from lampcore.records.edits.editing import Edit
from lampcore.store import Record, Store

#: The look before the last is sought among this many revisions.
_MOST_REVISIONS = 10


def round_edit(store: Store, base: Record, counter: float, out: Mapping[str, int]) -> Edit:
    """What a round changes in `base`, which is the latest revision: a colleague's entries there are kept."""
    again = bool(out) and counter == counter_of(base.switching.lifetimes)
    batch, done = after_round(base.switching, counter, out, _look_before(store, base, counter) if again else None)
    return Edit(batch, (done,) if done else ())


def _look_before(store: Store, base: Record, counter: float) -> float | None:
    for number in range(base.revision.number - 1, max(base.revision.number - _MOST_REVISIONS, 0), -1):
        earlier = counter_of(store.load(base.revision.id, number).switching.lifetimes)
        if earlier < counter:
            return earlier
    return None
