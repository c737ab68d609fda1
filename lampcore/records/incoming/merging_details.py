"""What a grown file says of its test. It fills in what the stored batch lacks, and overwrites nothing unasked."""

from datetime import date
from typing import Any, NamedTuple

from lampcore.core.batches import DecayBatch, DecayDetails, SwitchingDetails
from lampcore.core.errors import InputError
from lampcore.records.details import (
    CLAIM,
    DETAILS,
    Batch,
    checked_changes,
    claim_words,
    details_of,
    in_words,
    with_claim,
)

#: Details that tell one test from another. A file may give measured values, which drift from round to round, so
#: numbers must differ by more than this: in °C, or as a share of the stored value.
_IDENTITY = ("product", "maker", "case_temp_c", "current_ma", "quantity", "watts")
_DRIFT_C = 2.5
_DRIFT_SHARES = {"current_ma": 0.05, "watts": 0.10}
#: These belong to the measurements, or move on with them.
_NOT_FILLED = ("unit", "mean", "read_on")
_USUAL = {DecayDetails: vars(DecayDetails()), SwitchingDetails: vars(SwitchingDetails())}


class DetailNews(NamedTuple):
    """The file's details that are `taken`, and those that are only `offered` since the stored batch says otherwise."""

    taken: dict[str, Any]
    offered: dict[str, Any]
    warnings: tuple[str, ...]


def detail_news(stored: Batch, given: Batch, has_new_round: bool) -> DetailNews:
    """A detail that is at its default counts as not given, in the file as in the stored batch."""
    old, new, usual = details_of(stored), details_of(given), _USUAL[type(stored.details)]
    said = {key: value for key, value in new.items() if key in old and value != usual[key]}
    taken = _moved_on(stored, given) if has_new_round else {}
    offered: dict[str, Any] = {}
    warnings = []

    differing = [key for key in CLAIM if key in said and said[key] != old[key]]
    if all(old[key] == usual[key] for key in differing):
        taken |= {key: said[key] for key in differing}
    elif claim_words(given) != claim_words(stored):
        claim = {key: value for key, value in new.items() if key in CLAIM}
        offered |= {key: value for key, value in claim.items() if value is not None or key != "declared_life_h"}
        theirs = claim_words(with_claim(stored, offered))
        warnings.append(f"The file declares {theirs}, but the stored claim is {claim_words(stored)}.")

    for key, value in said.items():
        if key in CLAIM or key in _NOT_FILLED or key in taken or not _differ(key, old[key], value):
            continue
        if old[key] == usual[key]:
            taken[key] = value
        else:
            offered[key] = value
            advice = " Check that this is the same test." if key in _IDENTITY else ""
            warnings.append(
                f"{DETAILS[key].label} is {in_words(key, value)} in the file but {in_words(key, old[key])} in the "
                f"stored batch.{advice}"
            )
    for key, value in list(taken.items()):
        try:
            checked_changes(stored, {key: value})
        except InputError as refusal:
            del taken[key]
            warnings.append(f"A detail of the file was not taken. {refusal}")
    return DetailNews(taken, offered, tuple(warnings))


def is_another_test(stored: Batch, given: Batch) -> bool:
    """Whether both state a product or a condition, and it is not the same."""
    old, new = vars(stored.details), vars(given.details)
    stated = (key for key in _IDENTITY if None not in (old.get(key), new.get(key)))
    return any(_differ(key, old[key], new[key]) for key in stated)


def _differ(key: str, stored: Any, given: Any) -> bool:
    if stored is not None and key == "case_temp_c":
        return abs(given - stored) > _DRIFT_C
    if stored is not None and key in _DRIFT_SHARES:
        return abs(given - stored) > _DRIFT_SHARES[key] * stored
    return stored != given


def _moved_on(stored: Batch, given: Batch) -> dict[str, Any]:
    """The details that a new round brings: its day, the day of the test's end, and an averaged curve's failures."""
    moved: dict[str, Any] = {}
    if (given.details.ended_on or "") > (stored.details.ended_on or ""):
        moved["ended_on"] = given.details.ended_on
    if isinstance(stored, DecayBatch) and isinstance(given, DecayBatch):
        today, stated, failures = date.today().isoformat(), given.details.read_on or "", given.details.failures
        moved["read_on"] = stated if (stored.details.read_on or "") < stated <= today else today
        if failures is not None and failures > (stored.details.failures or 0):
            moved["failures"] = failures
    return moved
