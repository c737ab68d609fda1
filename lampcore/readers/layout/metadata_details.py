"""A batch's details as the fields of DecayDetails or SwitchingDetails, from all that its file states."""

import re
from typing import Any

from lampcore.core.batches import QUANTITY_LETTERS, REGIMES, Regime
from lampcore.core.rule_sets import sets_named
from lampcore.readers.language.claims import Stated, tokens
from lampcore.readers.language.detail_values import (
    cycle_in,
    dates_in,
    day_first,
    detail_table,
    method_in,
    minutes_in,
    says_lm80,
)
from lampcore.readers.language.words import cell_word, meanings, table
from lampcore.readers.layout.metadata_claim import settled_claim
from lampcore.readers.layout.metadata_statements import Facts, Said, statements
from lampcore.readers.options import ReadOptions
from lampcore.readers.remarks import Log, Noted, warning

Fields = dict[str, Any]

#: Minutes on and off in the endurance test of Regulation (EU) 2019/2020, Annex V.
EU_CYCLE_MIN = (150.0, 30.0)
_TEXTS = (
    "customer", "contact", "job_number", "item_condition", "place", "rack", "position", "equipment",
    "measurement_uncertainty",
)  # fmt: skip
_DAYS = ("received_on", "started_on", "ended_on", "made_on")
_LONGEST_TEXT = 200
_SHARED = {"product": "product", "maker": "maker", "watts": "watts"}
_DECAY = _SHARED | {
    "lamp_type": "lamp_type", "quantity": "quantity", "temperature": "case_temp_c", "current": "current_ma",
    "read_on": "read_on", "units_tested": "units_tested", "failures": "failures",
}  # fmt: skip
_SWITCHING = _SHARED | {"preheated": "preheated"}


def decay_fields(facts: Facts, name: str, options: ReadOptions, several: bool) -> Noted[Fields]:
    """The fields of DecayDetails for the batch `name`, which is one of `several` or alone."""
    said, claims = _sorted_out(facts)
    if not (said or claims or options.claim):
        return Noted(_given(_plain(facts, _DECAY) | {"ambient": _ambient(facts, said)}))
    log = Log()
    fields = _plain(facts, _DECAY) | log.take(_job(facts, said))
    fields.pop("made_on", None)
    if said:
        fields["lm80"] = any(says_lm80(entry.text) for entry in _of(said, "lm80", "method"))
        fields["regime"] = log.take(_regime(said, fields["lm80"]))
        fields["method"] = log.take(_method(said))
        fields["finished"] = _finished(said)
        fields["quantity"] = _quantity(said, "quantity") or fields.get("quantity")
    titles = _of(said, "uv")
    if titles and "lamp_type" not in fields:
        fields["lamp_type"] = "uv"
        log.warn(f'The lamps were taken to be UV lamps, from "{titles[0].text[:80]}". Change the lamp type if not.')
    if fields.get("lm80"):
        # An LM-80 report prints its projected lives in the same symbols as a claim.
        results = [claim for claim in claims if claim.has_life and not claim.sure and claim.b is None]
        log.warn(
            *(f'"{claim.text[:80]}" was taken as a result of the LM-80 test, not as a claim.' for claim in results)
        )
        claims = [claim for claim in claims if claim not in results]
    claim = log.take(settled_claim(claims, name, options, several))
    named = _quantity(said, "declared_quantity")
    if claim:
        fields |= {"declared_life_h": claim.hours, "declared_level": claim.level, "declared_b": claim.b}
        # L is written for any quantity, so it leaves the claim to the one that was measured.
        named = named if claim.quantity in (None, "luminous") else claim.quantity
    return log.noted(_given(fields | {"declared_quantity": named}))


def switching_fields(facts: Facts, name: str, options: ReadOptions, several: bool) -> Noted[Fields]:
    """The fields of SwitchingDetails for the batch `name`, which is one of `several` or alone."""
    said, claims = _sorted_out(facts)
    log = Log()
    fields = _plain(facts, _SWITCHING) | log.take(_job(facts, said))
    cycles = _cycles(said)
    if len(cycles) > 1:
        log.warn("The file states more than one regime. The one with the shortest time on was taken: check it.")
    if cycles:
        fields["on_minutes"], fields["off_minutes"] = min(cycles, key=lambda cycle: cycle[0] or float("inf"))
    for entry in _of(said, "regime", "on_minutes", "off_minutes"):
        if entry.label and not _cycles([entry]):
            log.warn(f"{_quoted(entry)} was not understood as minutes on and off. Give them yourself.")
    for entry in _of(said, "hours_per_start"):
        if re.fullmatch(r"[0-9]{1,6}([.,][0-9]+)?(e-[0-9]+)?", entry.text):
            fields["hours_per_start"] = float(entry.text.replace(",", ".")) or None
    # Beside a list of failures, a bare "Life" or "B10" is what the lab worked out from them.
    results = [claim for claim in claims if claim.has_life and not claim.sure and claim.level is None]
    log.warn(
        *(f'"{claim.text[:80]}" was not taken as a claim. If it is one, label it "Rated life".' for claim in results)
    )
    claim = log.take(settled_claim([c for c in claims if c not in results], name, options, several, to_failure=True))
    if claim:
        fields |= {"declared_life_h": claim.hours, "declared_b": claim.b}
    return log.noted(_given(fields))


def _sorted_out(facts: Facts) -> tuple[list[Said], list[Stated]]:
    """The statements of details, and those of claims, less a bare life that only repeats a result."""
    found = statements(facts)
    said = [entry for entry in found if isinstance(entry, Said)]
    results_h = {token.value for entry in _of(said, "result") for token in tokens(entry.text) if token.kind == "hours"}
    claims = [entry for entry in found if isinstance(entry, Stated)]
    return said, [claim for claim in claims if claim.sure or claim.b is not None or claim.hours not in results_h]


def _of(said: list[Said], *details: str) -> list[Said]:
    return [entry for entry in said if entry.detail in details]


def _plain(facts: Facts, fields: dict[str, str]) -> Fields:
    return {fields[role]: value for role, value in facts.items() if role in fields}


def _given(fields: Fields) -> Fields:
    return {key: value for key, value in fields.items() if value is not None}


def _quoted(entry: Said) -> str:
    return f'"{entry.label}: {entry.text[:80]}"' if entry.label else f'"{entry.text[:80]}"'


def _job(facts: Facts, said: list[Said]) -> Noted[Fields]:
    """The fields of JobDetails, and the day on which the lamps were made."""
    fields: Fields = {"ambient": _ambient(facts, said)}
    log = Log()
    if not said:
        return log.noted(fields)
    for detail in _TEXTS:
        entries = _of(said, detail)
        if len(entries) > 1 and detail == "equipment":
            fields[detail] = "; ".join(f"{entry.label}: {entry.text}" for entry in entries)[:_LONGEST_TEXT]
        elif entries:
            fields[detail] = "; ".join(dict.fromkeys(map(_with_unit, entries)))[:_LONGEST_TEXT]
    for entry in _of(said, "rule_sets"):
        fields["rule_sets"], unknown = sets_named(entry.text)
        if unknown:
            log.warn(f"{_quoted(entry)} names a rule set that is not known. Choose the rule sets yourself.")
    for entry in _of(said, "decision_rule"):
        rules = meanings(entry.text, detail_table("DECISION_RULES"))
        if len(rules) == 1 and not meanings(entry.text, detail_table("DENIALS")):
            fields["decision_rule"] = rules[0]
        else:
            log.warn(f"{_quoted(entry)} was not understood. Choose the decision rule yourself.")
    return log.noted(fields | log.take(_days(said)))


def _ambient(facts: Facts, said: list[Said]) -> str | None:
    """The ambient as it is written, with its tolerance, unless the batch has a temperature of its own."""
    degrees = f"{facts['ambient']:g}" if "ambient" in facts else ""
    for entry in _of(said, "ambient"):
        if degrees in entry.text.replace(",", ".") and not re.fullmatch(r"[-\d.,]+", entry.text):
            return _with_unit(entry)[:_LONGEST_TEXT]
    return f"{degrees} °C" if degrees else None


def _with_unit(entry: Said) -> str:
    """`25 °C` for a bare 25 under `Ambient (°C)`."""
    unit = re.search(r"[(\[](.+?)[)\]]", entry.label)
    if not unit or entry.detail not in ("ambient", "measurement_uncertainty") or unit[1] in entry.text:
        return entry.text
    return f"{entry.text} ({unit[1]})" if "=" in unit[1] else f"{entry.text} {unit[1]}"


def _days(said: list[Said]) -> Noted[Fields]:
    """A date such as 03/04/2026 is read only if the file's other dates show whether the day comes first."""
    entries = _of(said, *_DAYS, "period", "finished")
    orders = {order for entry in entries for order in day_first(entry.text)}
    found: dict[str, set[str]] = {}
    log = Log()
    for entry in entries:
        dates = dates_in(entry.text)
        details = {"period": ("started_on", "ended_on"), "finished": ("ended_on",)}.get(entry.detail, (entry.detail,))
        if len(dates) != len(details) or not all(dates):
            if entry.detail != "finished" and re.search(r"\d", entry.text):
                log.warn(f"{_quoted(entry)} was not read as a date. Write it as year-month-day, or enter it yourself.")
            continue
        for detail, days in zip(details, dates, strict=True):
            if len(days) == 2 and len(orders) == 1:
                days = days[:1] if True in orders else days[1:]
                log.warn(f"{_quoted(entry)} was read with {days[0]}, in the order of the file's other dates.")
            if len(days) == 1:
                found.setdefault(detail, set()).add(days[0])
            else:
                log.warn(f"{_quoted(entry)} can mean {' or '.join(days)}, so it was not read. Enter the date yourself.")
    for days_given in found.values():
        if len(days_given) > 1:
            log.warn(
                f"The file gives {' and '.join(sorted(days_given)[:3])} for one date. Enter the right one yourself."
            )
    fields = {detail: min(days_given) for detail, days_given in found.items() if len(days_given) == 1}
    if fields.get("started_on", "") > fields.get("ended_on", "9"):
        log.warn(f"The test is said to end on {fields.pop('ended_on')}, before it began. Enter its last day yourself.")
    return log.noted(fields)


def _cycles(said: list[Said]) -> list[tuple[float | None, float | None]]:
    """The distinct pairs of minutes on and off."""
    cycles: list[Any] = [cycle_in(entry.text, labelled=bool(entry.label)) for entry in _of(said, "regime")]
    on, off = ([minutes_in(e.text, e.label) for e in _of(said, detail)] for detail in ("on_minutes", "off_minutes"))
    cycles += [(first or None, second) for first in on or [None] for second in off or [None]]
    return [cycle for cycle in dict.fromkeys(cycles) if cycle not in (None, (None, None))]


def _regime(said: list[Said], lm80: bool) -> Noted[Regime | None]:
    """Where statements differ or are not understood, the lamps are not taken to have run the EU's cycles."""
    log = Log()
    found: list[Any] = [_regime_of(cycle) for cycle in _cycles(said)]
    found += [{"yes": "eu-cycling", "no": "other"}.get(cell_word(e.text) or "") for e in _of(said, "eu_cycling")]
    for entry in _of(said, "regime"):
        worded = meanings(entry.text, detail_table("REGIME_WORDS"))
        if cycle_in(entry.text, labelled=bool(entry.label)):
            worded = []
        elif cell_word(entry.text) in ("no", "missing"):
            worded = ["continuous"] if meanings(entry.label, detail_table("SWITCHING_WORDS")) else []
        elif not worded:
            log.warn(f"{_quoted(entry)} was not understood, and was taken as a regime other than the EU's cycles.")
            worded = ["other"]
        if "eu-cycling" in (*worded, *found) and meanings(entry.text, detail_table("DENIALS")):
            worded = ["other"]
        found += worded
    if lm80 and not any(entry.in_column for entry in _of(said, "regime")):
        found.append("continuous")
    regimes = set(found) - {None}
    if len(regimes) < 2:
        return log.noted(next(iter(regimes), None))
    regime: Regime = "continuous" if regimes == {"continuous", "eu-cycling"} else "other"
    stated = "; ".join(sorted(REGIMES[key].lower() for key in regimes))
    reason = " An LM-80 test counts as burnt continuously." if lm80 else ""
    log.warn(f'The file states more than one regime ({stated}).{reason} "{REGIMES[regime]}" was taken: check it.')
    return log.noted(regime)


def _regime_of(cycle: tuple[float | None, float | None]) -> Regime:
    if cycle[1] == 0:
        return "continuous"
    return "eu-cycling" if cycle == EU_CYCLE_MIN else "other"


def _method(said: list[Said]) -> Noted[str | None]:
    methods = {method_in(entry.text) for entry in _of(said, "method")} - {None}
    if len(methods) > 1:
        return Noted(None, warning("The file names more than one method of projection. Choose one yourself."))
    return Noted(next(iter(methods), None))


def _finished(said: list[Said]) -> bool:
    """A last day alone may be a planned one, so the file must say that the test is over."""
    states = set()
    for entry in _of(said, "finished", "ended_on"):
        word = {"yes": "finished", "1": "finished", "no": "running"}.get(cell_word(entry.text) or entry.text)
        states |= {word} if word else set(meanings(entry.text, detail_table("PROGRESS_WORDS")))
        if dates_in(entry.text) and meanings(entry.label, detail_table("PROGRESS_WORDS")):
            states.add("finished")
    return states == {"finished"}


def _quantity(said: list[Said], detail: str) -> str | None:
    kinds = (kind for entry in _of(said, detail) for kind in meanings(entry.text, table("QUALITIES")))
    return next((kind for kind in kinds if kind in QUANTITY_LETTERS), None)
