"""A batch's details: what each is called, which values it may take, and how a change to it is worded."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Literal, TypeVar

from lampcore.core.batches import LAMP_TYPES, LEAST_DECLARED_H, REGIMES, DecayBatch, SwitchingBatch
from lampcore.core.decision_rules import DECISION_RULE
from lampcore.core.errors import InputError
from lampcore.core.rule_sets import RULE_SETS, is_set_key, sets_title
from lampcore.features.decay.model.methods import METHODS
from lampcore.features.switching.verdicts import USUAL_B

Batch = DecayBatch | SwitchingBatch
SomeBatch = TypeVar("SomeBatch", bound=Batch)


@dataclass(frozen=True)
class Detail:
    """A number must lie between `above` and `below`. `options` are a choice's values with their words."""

    label: str
    kind: Literal["number", "count", "text", "choice", "date", "sets"]
    help: str | None = None
    options: Mapping[Any, str] | None = None
    above: float = 0
    below: float = 1e9
    required: bool = False


def _choice(label: str, options: Mapping[Any, str], explanation: str | None = None, required: bool = False) -> Detail:
    return Detail(label, "choice", explanation, options, required=required)


_QUANTITIES = {"luminous": "Luminous flux", "radiant": "Radiant flux", "photon": "Photon flux"}
_YES_NO = {True: "Yes", False: "No"}

#: The parts of a claim, which is shown and worded as one thing.
CLAIM = {
    "declared_life_h": Detail(
        "Declared life (h)", "number", "The maker's claim, which the test is held against.", above=LEAST_DECLARED_H
    ),
    "declared_level": Detail(
        "Declared level (%)", "number", "70 for a claim of L70, 80 for L80.", above=1, below=100, required=True
    ),
    "declared_b": Detail(
        "Share B (%)",
        "number",
        "The share of the lamps that may have faded or failed by then: 10 for B10. Most claims mean B50.",
        below=100,
        required=True,
    ),
    "declared_quantity": _choice(
        "Quantity claimed", _QUANTITIES, "L is luminous, R radiant and Q photon flux. Empty: the one that was measured."
    ),
}
_TEST = {
    "lamp_type": _choice("Lamp type", LAMP_TYPES, "Decides the usual method, and which rules apply."),
    "method": _choice("Method", {key: m.title for key, m in METHODS.items()}, "Empty: the usual one for the lamps."),
    "units_tested": Detail("Lamps tested", "count", "The lamps put on test, failed ones included."),
    "failures": Detail("Lamps failed", "count", "How many of the lamps tested have failed.", above=-1),
    "regime": _choice(
        "Burning regime",
        REGIMES,
        "The EU endurance test switches the lamps 150 min on and 30 min off. Empty: that is assumed, and said.",
    ),
    "rule_sets": Detail(RULE_SETS.label, "sets", f"{RULE_SETS.help} Empty: the lab's usual sets."),
    "decision_rule": _choice(DECISION_RULE.label, DECISION_RULE.options, f"{DECISION_RULE.help} Empty: the first."),
    "finished": _choice(
        "Test status",
        {False: "Running", True: "Finished"},
        "A finished test is never due a reading, and its last round is taken as complete.",
        required=True,
    ),
    "read_on": Detail("Last read on", "date", "The next reading falls due from this date."),
    "unit": _choice("Test", {"cycles": "Rapid switching (cycles)", "hours": "Standard regime (hours)"}, required=True),
    "mean": Detail("Mean cycles or hours", "number", "For a batch whose single lamps are not known."),
    "on_minutes": Detail("Minutes on", "number", "Of each cycle. Empty: the usual ones for this test.", below=1e5),
    "off_minutes": Detail("Minutes off", "number", "Of each cycle. Empty: the usual ones for this test.", below=1e5),
    "hours_per_start": Detail(
        "Hours per start", "number", "The burning hours that one start wears away. Replaces any calibration."
    ),
}
_PRODUCT = {
    "product": Detail("Product", "text"),
    "maker": Detail("Maker", "text"),
    "watts": Detail("Lamp power (W)", "number"),
    "preheated": _choice("Cathode preheating", _YES_NO),
    "made_on": Detail("Made on", "date"),
    "case_temp_c": Detail("Case temperature (°C)", "number", above=-273.15, below=2000),
    "current_ma": Detail("Drive current (mA)", "number"),
    "quantity": _choice("Quantity measured", _QUANTITIES),
    "lm80": _choice("LM-80 test", _YES_NO, "TM-21 is the method for such a test.", required=True),
    "position": Detail("Burning position", "text", "Such as base up."),
    "ambient": Detail("Ambient", "text", "Such as 25 °C ± 2 °C."),
    "rack": Detail("Rack", "text"),
}
_JOB = {
    "customer": Detail("Customer", "text"),
    "contact": Detail("Contact", "text"),
    "job_number": Detail("Job number", "text"),
    "received_on": Detail("Received on", "date"),
    "started_on": Detail("Test started on", "date"),
    "ended_on": Detail("Test ended on", "date"),
    "item_condition": Detail("Condition on arrival", "text"),
    "place": Detail("Place of the test", "text", "If it is not the lab's address."),
    "equipment": Detail("Equipment", "text", "The instruments, with their calibration."),
    "measurement_uncertainty": Detail("Measurement uncertainty", "text"),
    "note": Detail("Note", "text"),
}
#: The details beside the claim, under the headings of a form.
GROUPS = {"Test": _TEST, "Product and conditions": _PRODUCT, "Job and notes": _JOB}
#: By the names of the fields of DecayDetails and SwitchingDetails, in the order in which they are shown.
DETAILS = CLAIM | _TEST | _PRODUCT | _JOB


def details_of(batch: Batch) -> dict[str, Any]:
    """The details that apply to a batch, with their values. Listed lamps are counted, unless the file says more."""
    values = vars(batch.details)
    own = {key: values[key] for key in DETAILS if key in values}
    if isinstance(batch, DecayBatch) and not batch.readings.averaged:
        for key in ("units_tested", "failures"):
            if own[key] is None:
                del own[key]
    if isinstance(batch, SwitchingBatch) and len(batch.lifetimes):
        del own["mean"]
    return own


def with_details(batch: SomeBatch, stated: Mapping[str, Any]) -> SomeBatch:
    """The batch with those of the stated details that apply to it. A value that cannot be right is refused."""
    if not stated:
        return batch
    details: Any = replace(batch.details, **checked_changes(batch, stated))
    return replace(batch, details=details)


def checked_changes(batch: Batch, stated: Mapping[str, Any]) -> dict[str, Any]:
    """The values that `with_details` would set, or its refusal."""
    known = details_of(batch)
    changes = {key: _checked(key, value) for key, value in stated.items() if key in known}
    if changes.get("hours_per_start", known.get("hours_per_start")) != known.get("hours_per_start"):
        # The calibration that gave the old value would otherwise go on deciding.
        changes["calibration"] = None
    known |= changes
    tested, failures = known.get("units_tested"), known.get("failures")
    if tested is not None and failures is not None and failures > tested:
        raise InputError(f"{failures:,} of {tested:,} lamps cannot have failed. Correct one of the two counts.")
    started, ended = known["started_on"], known["ended_on"]
    if changes.keys() & {"started_on", "ended_on"} and started and ended and ended < started:
        raise InputError(f"A test that started on {started} cannot have ended on {ended}. Correct one of the two days.")
    return changes


def detail_changes(before: Batch, after: Batch) -> list[str]:
    """Each detail that differs, such as `Claim: L70B50 25,000 h → L80B10 30,000 h`."""
    old, new = vars(before.details), vars(after.details)
    changed = [key for key in DETAILS if old.get(key) != new.get(key)]
    changes = []
    if CLAIM.keys() & changed and claim_words(before) != claim_words(after):
        changes.append(f"Claim: {claim_words(before)} → {claim_words(after)}")
        changed = [key for key in changed if key not in CLAIM]
    return changes + [
        f"{DETAILS[key].label}: {in_words(key, old.get(key))} → {in_words(key, new[key])}" for key in changed
    ]


def with_claim(batch: SomeBatch, claim: Mapping[str, Any]) -> SomeBatch:
    """The batch with these parts of a claim, unchecked, so that they can be put in words."""
    details: Any = replace(batch.details, **claim)
    return replace(batch, details=details)


def claim_symbol(batch: Batch) -> str:
    """What the declared life refers to: `L80B10`, or `B10` for a test to failure."""
    if isinstance(batch, SwitchingBatch):
        return f"B{batch.details.declared_b:g}"
    claim = replace(batch.details, declared_life_h=LEAST_DECLARED_H).claim
    assert claim
    return claim.symbol


def claim_words(batch: Batch) -> str:
    """The whole claim, such as `L80B10 24,000 h`. A test to failure's mean life has no symbol."""
    life_h = batch.details.declared_life_h
    if life_h is None:
        return "not given"
    of_mean = isinstance(batch, SwitchingBatch) and batch.details.declared_b == USUAL_B
    return f"{life_h:,.10g} h" if of_mean else f"{claim_symbol(batch)} {life_h:,.10g} h"


def in_words(key: str, value: Any) -> str:
    """A detail's value as a sentence gives it."""
    detail = DETAILS[key]
    if value is None or value in ("", ()):
        return "not given"
    if detail.kind == "sets":
        return sets_title(value)
    if detail.options:
        return detail.options.get(value, str(value))
    return {"text": "“{}”", "date": "{}"}.get(detail.kind, "{:,.10g}").format(value)


def _checked(key: str, value: Any) -> Any:
    detail = DETAILS[key]
    if detail.kind == "text":
        return (value or "").strip() or ("" if key == "note" else None)
    if detail.kind == "sets":
        keys = tuple(dict.fromkeys(value or ()))
        unknown = [key for key in keys if not is_set_key(key)]
        if unknown:
            raise InputError(f"There is no rule set “{unknown[0][:60]}”. Choose from {', '.join(RULE_SETS.options)}.")
        return keys
    if value is None:
        if detail.required:
            raise InputError(f"“{detail.label}” cannot be left empty.")
        return None
    if detail.kind == "date":
        day = date.fromisoformat(str(value))
        # A day's grace, since the lab may be in a later time zone than the server.
        if (day - date.today()).days > 1:
            raise InputError(f"“{detail.label}” is {day}, which is in the future. Correct it, or leave it empty.")
        return day.isoformat()
    if detail.options:
        if value not in detail.options:
            raise InputError(f"“{detail.label}” must be one of: {', '.join(detail.options.values())}.")
        return value
    if not (math.isfinite(value) and detail.above < value < detail.below):
        lowest = "at least 0" if detail.above == -1 else f"above {detail.above:g}"
        raise InputError(f"“{detail.label}” must be {lowest} and below {detail.below:,.0f}, not {value:g}.")
    return int(value) if detail.kind == "count" else float(value)
