"""The kinds of record, each with its page and its summary."""

from dataclasses import dataclass
from importlib import import_module

from lampcore.core.errors import InputError
from lampcore.core.pins import BATCH, REVISION, SAVED, Pin
from lampcore.core.settings import address
from lampcore.store import Content, Draft, Revision, Source, Store, Summary
from lampcore.store.model import kind_of


@dataclass(frozen=True)
class Kind:
    """A kind that is on the Overview names the module of `records` that has its `summarise`."""

    title: str
    page: str
    summary: str = ""

    @property
    def listed(self) -> bool:
        """Whether it is on the Overview."""
        return bool(self.summary)


KINDS = {
    "decay": Kind("Flux test", "forecast", "overview.decay_summary"),
    "switching": Kind("Switching", "switching", "overview.switching_summary"),
    "plan": Kind("Plan", "plan", "plan"),
    "flashtube": Kind("Flashtube", "flashtube", "flashtube"),
    "calibration": Kind("Calibration", "switching"),
    "rule": Kind("Rule", "conformity"),
}
LISTED = tuple(key for key, kind in KINDS.items() if kind.listed)
_AT_A_TIME = 200


def draft(store: Store, content: Content, source: Source | None = None, origin: str | None = None) -> Draft:
    """Content with its summary, ready for the store. Content that cannot be analysed yet is still kept."""
    kind = kind_of(content)
    summary = Summary(KINDS[kind].title, "")
    if kind in LISTED:
        try:
            summary = import_module(f"lampcore.records.{KINDS[kind].summary}").summarise(store, content)
        except InputError as refusal:
            summary = Summary(summary.type, str(refusal))
    return Draft(content, summary, source, origin)


def link_params(revision: Revision, params: dict[str, str] | None = None) -> dict[str, str]:
    """The parameters that open a revision on its page. `params` are its saved settings, if it is such a record."""
    if revision.kind in ("decay", "switching"):
        return {BATCH.key: revision.id, REVISION.key: str(revision.number)}
    return (params or {}) | {SAVED.key: str(Pin(revision.id, revision.number))}


def link_to(revision: Revision, params: dict[str, str] | None = None) -> str:
    """As `link_params`, as a link relative to the dashboard's address."""
    return address(KINDS[revision.kind].page, link_params(revision, params))


def refresh_summaries(store: Store) -> None:
    """Compute again the summaries that other code left. Whatever shows or exports a summary calls this first."""
    stale = store.stale() if store.path.exists() else []
    for start in range(0, len(stale), _AT_A_TIME):
        revisions = stale[start : start + _AT_A_TIME]
        store.refresh([(r, draft(store, c)) for r, c in zip(revisions, store.contents_of(revisions), strict=True)])
