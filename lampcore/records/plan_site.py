"""The user's own site, which a new maintenance plan starts from."""

from contextlib import suppress
from typing import Any
from urllib.parse import parse_qsl, urlencode

from lampcore.core.errors import InputError, LampcoreError
from lampcore.core.pins import BATCH
from lampcore.core.settings import Field, Settings
from lampcore.features.maintenance import settings as link
from lampcore.features.maintenance.model.installation import ALWAYS
from lampcore.store import Store

_PREFERENCE = "plan_site"
_REMEMBERED: tuple[Field[Any], ...] = (
    *(link.LAMPS, link.HOURS_PER_DAY, link.OLD_WATTS, link.NEW_WATTS, link.PRICE, link.CURRENCY, link.LABOUR),
    *(link.ELECTRICITY, link.YEARS, link.PERIODS, link.FLOOR, link.HOLDS, link.BUDGET, BATCH),
)
#: An office, until the user has answered. With yearly rounds, a floor at all times often cannot be held.
FIRST_SITE = Settings.of(
    {link.LAMPS: 1000, link.PRICE: 5, link.CURRENCY: "EUR", link.PERIODS: "4", link.HOLDS: ALWAYS}
).params


def answers_in(params: dict[str, str]) -> dict[str, str]:
    """Those of a link's parameters that describe the site, and are valid."""
    answers = {}
    for setting in _REMEMBERED:
        with suppress(ValueError):
            if params.get(setting.key):
                setting.parse(params[setting.key])
                answers[setting.key] = params[setting.key]
    return answers


def remembered_site(store: Store) -> dict[str, str]:
    """The last answers; empty if there are none."""
    return answers_in(dict(parse_qsl(store.preference(_PREFERENCE))))


def remember_site(store: Store, params: dict[str, str]) -> bool:
    """Keep the answers for the next plan, and say whether that was allowed. A plan does not depend on it."""
    try:
        store.set_preference(_PREFERENCE, urlencode(answers_in(params)))
    except LampcoreError:
        return False
    return True


def starting_params(store: Store, given: dict[str, str]) -> dict[str, str]:
    """The settings of a new plan: those `given`, then the remembered site, with the best-ranked distribution."""
    site = FIRST_SITE | remembered_site(store)
    if BATCH.key in given and given[BATCH.key] != site.get(BATCH.key):
        site.pop(link.NEW_WATTS.key, None)
    if BATCH.key in site and not _is_stored(store, site[BATCH.key]):
        del site[BATCH.key]
    params = site | {key: value for key, value in given.items() if key != link.START.key}
    if BATCH.key in params:
        params.setdefault(link.DISTRIBUTION.key, link.BEST)
    return params


def _is_stored(store: Store, batch_id: str) -> bool:
    try:
        return store.load(batch_id).revision.kind == "decay"
    except InputError:
        return False
