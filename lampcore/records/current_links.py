"""Links that open a record as the lab judges it today, and so agree with its row on the Overview."""

from lampcore.core.settings import address
from lampcore.records.kinds import KINDS, link_params
from lampcore.records.rule_sets import current
from lampcore.store import Revision, Store


def current_params(store: Store, revision: Revision, saved: dict[str, str] | None = None) -> dict[str, str]:
    """As `link_params`; a batch's also asks for the lab's usual sets of rules, if it has chosen any."""
    params = link_params(revision, saved)
    return params | current(store).params if revision.kind in ("decay", "switching") else params


def current_link(store: Store, revision: Revision, saved: dict[str, str] | None = None) -> str:
    """The same, as a link relative to the dashboard's address."""
    return address(KINDS[revision.kind].page, current_params(store, revision, saved))
