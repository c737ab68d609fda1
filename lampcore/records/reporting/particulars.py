"""What a report says of the job, the items and their test: from the details, and what is stated at issue."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, Regime
from lampcore.core.errors import InputError
from lampcore.core.table import Column, Table, facts
from lampcore.features.decay.model.evidence import stated_regime
from lampcore.records.details import CLAIM, DETAILS, Batch, claim_words, details_of, in_words

#: A report names these even where the batch does not, so that its reader sees what is not known.
_ALWAYS = ("regime", "item_condition", "received_on", "position", "ambient", "equipment", "measurement_uncertainty")
#: These are the lab's own affair, or stand with the result, as it was judged.
_NEVER = (*CLAIM, "method", "rack", "read_on", "finished", "hours_per_start", "rule_sets", "decision_rule")
_ON_THE_FIRST_PAGE = ("customer", "contact", "job_number", "started_on", "ended_on")
_NOT_STATED = "not stated"


@dataclass(frozen=True)
class Job:
    """For whom, and when, the test was made. Empty is "not known", and days are ISO dates."""

    customer: str = ""
    started_on: str = ""
    ended_on: str = ""

    def over(self, recorded: "Job") -> "Job":
        """This, with what it leaves out taken from the record."""
        return Job(**{key: " ".join(value.split()) or vars(recorded)[key] for key, value in vars(self).items()})


def recorded_job(batches: Sequence[Batch]) -> Job:
    """Several batches have a customer if they agree on one, and last from the first start to the last end."""
    starts = [batch.details.started_on or "" for batch in batches]
    ends = [batch.details.ended_on or "" for batch in batches]
    return Job(_shared(batches, "customer"), min(starts, default=""), max(ends, default="") if all(ends) else "")


def check_days(job: Job) -> None:
    """Refuse days that cannot be those of a test that has been made."""
    for which, written in (("first", job.started_on), ("last", job.ended_on)):
        # A day's grace, since the lab may be in a later time zone than the server.
        if written and (date.fromisoformat(written) - date.today()).days > 1:
            raise InputError(f"The {which} day of the test is {written}, which is in the future. Correct it.")
    if job.ended_on and job.ended_on < job.started_on:
        raise InputError(
            f"A test that started on {job.started_on} cannot have ended on {job.ended_on}. Correct one of the two days."
        )


def job_facts(job: Job, batches: Sequence[Batch]) -> list[tuple[str, str]]:
    """The lines of the first page."""
    days = " ".join(f"{word} {day}" for word, day in (("from", job.started_on), ("to", job.ended_on)) if day)
    pairs = [
        ("Customer", _joined([job.customer, _shared(batches, "contact")])),
        ("Job number", _shared(batches, "job_number")),
        ("Item", _joined([_shared(batches, "product"), _shared(batches, "maker")])),
        ("Tested", days),
    ]
    return [pair for pair in pairs if pair[1]]


def job_departures(job: Job, batches: Sequence[Batch]) -> list[str]:
    """Where the report contradicts a batch's record. To state what the record leaves open is no departure."""
    recorded, departures = recorded_job(batches), []
    for which, given, own in (
        ("first", job.started_on, recorded.started_on),
        ("last", job.ended_on, recorded.ended_on),
    ):
        if own and given != own:
            departures.append(f"The {which} day of the test is given as {given}; the lab's record has {own}.")
    return departures


def calendar_warnings(job: Job, batches: Sequence[Batch]) -> list[str]:
    """That the lamps are said to have burnt for longer than the test lasted."""
    burnt_h = max((b.readings.hours.max(initial=0) for b in batches if isinstance(b, DecayBatch)), default=0)
    if not (job.started_on and job.ended_on):
        return []
    days = (date.fromisoformat(job.ended_on) - date.fromisoformat(job.started_on)).days + 1
    if burnt_h <= 24 * days:
        return []
    return [
        f"The readings reach {formatting.hours(burnt_h)}, but the {formatting.count(days, 'day')} from "
        f"{job.started_on} to {job.ended_on} hold only {formatting.hours(24 * days)}."
    ]


def particulars(batches: Sequence[Batch], regime: Regime | None) -> list[Table]:
    """What is recorded of all the batches alike, then what differs between them."""
    if not batches:
        return []
    each = [_recorded(batch, regime) for batch in batches]
    shared = {label: words for label, words in each[0].items() if all(own.get(label) == words for own in each)}
    first_page = [DETAILS[key].label for key in _ON_THE_FIRST_PAGE]
    tables = [facts("The item and the test", [pair for pair in shared.items() if pair[0] not in first_page])]
    if len(batches) > 1:
        rows = [
            (batch.name, "; ".join(f"{label}: {words}" for label, words in own.items() if label not in shared))
            for batch, own in zip(batches, each, strict=True)
        ]
        tables.append(Table("Each test", (Column("Test"), Column("Particulars")), rows))
    return tables


def _recorded(batch: Batch, regime: Regime | None) -> dict[str, str]:
    details = details_of(batch)
    if isinstance(batch, DecayBatch):
        details["regime"] = regime or stated_regime(batch.details)
        details["units_tested"] = max(len(batch.readings.lamps), batch.details.units_tested or 0) or None
        details["lm80"] = batch.details.lm80 or None
    words = {"Declared life": claim_words(batch)} if batch.details.declared_life_h else {}
    for key in sorted(details, key=lambda key: key not in ("product", "maker")):
        value = details[key]
        if key not in _NEVER and value not in (None, ""):
            words[DETAILS[key].label] = value if DETAILS[key].kind == "text" else in_words(key, value)
        elif key in _ALWAYS:
            words[DETAILS[key].label] = _NOT_STATED
    return words


def _shared(batches: Sequence[Batch], key: str) -> str:
    values = {getattr(batch.details, key) or "" for batch in batches}
    return values.pop() if len(values) == 1 else ""


def _joined(parts: Iterable[str]) -> str:
    return " · ".join(filter(None, parts))
