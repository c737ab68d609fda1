"""The columns that say what became of the lamps, or count them, or hold readings that were left out."""

import re
from typing import Literal

import numpy as np

from lampcore.core.batches import Integers
from lampcore.readers.flux.samples import filled_cells
from lampcore.readers.grid.grid import Grid, fill_down
from lampcore.readers.language.claims import names_makers_claim
from lampcore.readers.language.fates import Statement, says_nothing, statement
from lampcore.readers.language.words import cell_word, meanings, table, words
from lampcore.readers.layout.headings import HOURS_PER, Heading, describes_failure, heading_of

#: What an averaged curve can count in each round. `share` is the survivors in percent or as a fraction.
Count = Literal["survivors", "lamps", "failed", "share"]

#: The headings under which an export keeps the readings that were left out, and the reasons for that.
EXCLUDED_VALUE = "excluded value"
EXCLUSION_REASONS = ("excluded lamp", "excluded round", "excluded reading")

_VERDICTS = ("fail", "ng", "nok", "not ok", "nio", "n i o")
_MAY_COUNT = (None, "running", "lamp", "number", "count", "units_tested", "failed", "failures")
_DARK = ("off", "out", "dark", "stopped", "aus")
_WHEN = re.compile(
    r"\b(?:at|ttf|after|time|hours?|hrs|h|age|nach|bei|\w*zeit\w*|\w*stunden|apres|heures|horas|czas|час\w*)\b"
)


def is_exclusion(heading: Heading) -> bool:
    """Whether a column is one of those in which an export keeps what was left out."""
    return heading.text.casefold() in (EXCLUDED_VALUE, *EXCLUSION_REASONS)


def fate_headed(text: str) -> Literal["failed", "withdrawn"] | None:
    """The fate of the lamps that have an entry under a heading such as `Died at (h)` or `Withdrawn`."""
    plain = re.sub(r"\bausfall(?=zeit|stunde)", "ausfall ", words(text))
    plain = re.sub(r"^(?:eol|end of life)(?= (?:at )?(?:h|hrs|hours)$)|^ttf\b", "failed", plain)
    if re.search(r"\d", text) or len(plain.split()) > 6 or "survivors" in meanings(text, table("LAMP_COUNTS")):
        return None
    found = meanings(re.sub(r"\b(?:death|fail)\b", "failed", plain), table("FATES"))
    if found == ["died"] and "pass" not in plain:
        return "failed"
    return "withdrawn" if found in (["withdrawn"], ["removed"]) else None


def heads_survival(text: str) -> bool:
    """Whether a label is like `Still lit?`, under which `no` is a failure."""
    return heading_of(text).role == "running" and len(text) < 25 and not re.search(r"\d", text)


def labels_fates(text: str) -> bool:
    """Whether a row under the lamps' columns is labelled like `Status` or `Failed at (h)`."""
    return fate_headed(text) is not None or heading_of(text).role in ("status", "note") or heads_survival(text)


def may_date_deaths(grid: Grid, rows: Integers, heading: Heading, end_h: float) -> bool:
    """Whether a bare `Life` has hours that the test could have seen, and not one claim for all rows."""
    is_bare = heading.role == "life" and not heading.chosen and not re.search(r"\d", heading.text)
    if not is_bare or names_makers_claim(heading.text) or meanings(heading.text, table("PROJECTED")):
        return False
    codes = filled_cells(grid, rows, heading)
    hours = np.fmax(grid.numbers.point[codes], grid.numbers.comma[codes]) * HOURS_PER.get(heading.unit or "", 1)
    return len(np.unique(grid.codes[rows, heading.column])) > 1 and 0 < np.fmax.reduce(hours, initial=0) <= 1.5 * end_h


def tells_failure_hour(heading: Heading) -> bool:
    """Whether a column holds the hours at which lamps failed, as `Failed at (h)` and `Time to failure` do."""
    if fate_headed(heading.text) != "failed" or "date" in heading.meanings:
        return False
    return heading.unit in HOURS_PER or _WHEN.search(words(heading.text)) is not None


def count_named(heading: Heading) -> Count | None:
    """What a heading says is counted."""
    found = meanings(heading.text, table("LAMP_COUNTS"))
    if re.search(r"\d", heading.text) or heading.unit not in (None, "percent") or tells_failure_hour(heading):
        return None
    if heading.chosen:
        chosen: dict[str | None, Count] = {"running": "survivors", "count": "lamps"}
        return chosen.get(heading.role)
    if (
        "survivors" in found
        and re.search(r"(?i)surviv(al|ing)|lsf|%", heading.text)
        and "flux" not in heading.meanings[1:]
    ):
        return "share" if re.search(r"(?i)survival|lsf|%", heading.text) else "survivors"
    if heading.unit or heading.role not in _MAY_COUNT:
        return None
    if "survivors" in found or "failed" in found:
        return "survivors" if "survivors" in found else "failed"
    return "lamps" if found or heading.role in ("count", "units_tested") else None


def counts_in(grid: Grid, rows: Integers, headings: list[Heading], hours: Heading) -> dict[Heading, Count]:
    """The columns that may count the lamps of each round. A number that no curve changes is a detail of the test."""
    counts = {}
    for heading in headings:
        kind = count_named(heading)
        values = grid.numbers.either(filled_cells(grid, rows, heading)) if kind else np.empty(0)
        values = values[~np.isnan(values)]
        if not kind or not len(values) or values.min() < 0 or (kind != "share" and (values % 1).any()):
            continue
        steps, times = (np.diff(grid.numbers.either(fill_down(grid.codes[rows, h.column]))) for h in (heading, hours))
        onward = times > 0 if np.count_nonzero(times > 0) >= np.count_nonzero(times < 0) else times < 0
        varies = bool((np.abs(steps[onward]) > 0).any())
        if kind == "lamps" and "read" not in meanings(heading.text, table("LAMP_COUNTS")):
            # Under `Lamps` there may as well be the lamps' numbers, but then the hours repeat.
            rounds = len(np.unique(filled_cells(grid, rows, hours)))
            is_name = heading.role in ("lamp", "number", None) and 2 * rounds <= len(rows)
            if is_name or (heading.role == "units_tested" and not varies) or (values[-1] > values[0] == 1):
                continue
        if kind == "failed" and heading.role == "failures" and not varies:
            continue
        counts[heading] = kind
    return counts


def said_under(heading: Heading, text: str) -> Statement | None:
    """What a cell says of its lamp under this heading: `1` under `Failed`, `6400` under `Died at`, or its own words."""
    word = cell_word(text) or {"1": "yes", "0": "no"}.get(text)
    headed = "failed" if heading.role == "failed" and heading.chosen else fate_headed(heading.text)
    if heading.role == "life" and headed is None and text[:1].isdigit():
        return Statement("unclear")
    if heading.role == "running" and word == "no":
        return Statement("failed")
    if headed is None and heading.role == "failed" and word == "yes":
        return Statement("failed")
    if headed is None or word in ("missing", "no", "running", "error"):
        if heading.role == "status" and words(text) in _DARK:
            return Statement("unclear")
        said = statement(text)
        # `Fail` as a verdict may be said of a lamp that is only too dim.
        is_verdict = heading.role == "other" or (heading.role != "status" and words(text) in _VERDICTS)
        return Statement("unclear") if word == "failed" and is_verdict else said
    if headed == "withdrawn":
        if word == "yes" or says_nothing(text) or statement(text) == Statement("removed", firm=True):
            return Statement("removed", firm=True)
        # Only a column of withdrawals is taken at its word, since a lamp may be removed because it died.
        if "withdrawn" in meanings(heading.text, table("FATES")) and word != "failed":
            return Statement("withdrawn", firm=True, accident=words(heading.text) == "withdrawn")
        return statement(f"removed, {text}")
    if re.fullmatch(r"[>≥].*|.*\d ?\+|0[.,]?0*", text):
        return None
    said = statement(text)
    if said and said.fate != "unclear":
        return said
    if meanings(text, table("DENIALS")) or "survivors" in meanings(text, table("LAMP_COUNTS")):
        return said
    is_detail = describes_failure(heading) and not tells_failure_hour(heading)
    return Statement("failed" if word == "yes" or is_detail or re.search(r"\d", text) else "unclear")
