"""What columns show together that no heading shows alone: numbered lamps, and groups that may be batches."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lampcore.core.batches import Integers
from lampcore.core.formatting import listing
from lampcore.readers.grid.grid import Grid, fill_down
from lampcore.readers.layout.batch_split import paired
from lampcore.readers.layout.headings import Heading
from lampcore.readers.layout.lamp_names import is_lamp_name, rack_stems, stems
from lampcore.readers.layout.metadata import CONDITION_ROLES, KELVIN_RANGE, NAME_ROLES, split_label
from lampcore.readers.remarks import NO_REMARKS, Log, Noted, Remarks, warning

_SMALLEST_FAMILY = 3
#: Of the steps from round to round, this share goes down in flux, and about half in a logged temperature.
_FALLING_SHARE = 0.8


def with_numbered_lamps(grid: Grid, rows: Integers, headings: list[Heading]) -> Noted[list[Heading]]:
    """`SD1`, `SD2`, `SD3` or `TC1`, `TC2`, `TC3` are lamps if their values are like flux and no other column's are."""
    names = [heading.text for heading in headings]
    positions = rack_stems(names)
    headings = [
        replace(h, role=None) if stem in positions and stem != h.text and not h.chosen else h
        for h, stem in zip(headings, stems(names), strict=True)
    ]
    if any(h.role in ("flux", "lamp") or (h.role is None and is_lamp_name(h.text)) for h in headings):
        return Noted(headings)
    families = defaultdict(list)
    for heading in headings:
        if heading.role in ("summary", "temperature") and not heading.chosen and is_lamp_name(heading.text):
            families[stems([heading.text])[0]].append(heading)
    lamps = [h for family in families.values() if _holds_flux(grid, rows, family) for h in family]
    log = Log()
    if lamps:
        log.warn(f"Columns {listing([h.label for h in lamps])} were read as lamps. Check that they are.")
    return log.noted([replace(h, role=None) if h in lamps else h for h in headings])


def _holds_flux(grid: Grid, rows: Integers, family: list[Heading]) -> bool:
    values = grid.numbers.either(grid.codes[rows][:, [heading.column for heading in family]])
    steps = np.diff(values, axis=0)
    steps = steps[~np.isnan(steps)]
    if len(family) < _SMALLEST_FAMILY or not len(steps):
        return False
    normalised = np.isin(values[0], (1, 100)).all()
    return bool(normalised or np.nanmedian(values) > KELVIN_RANGE[1] or (steps < 0).mean() > _FALLING_SHARE)


def warn_of_groups(grid: Grid, rows: Integers, lamp: Heading | None, others: Sequence[Heading]) -> Remarks:
    """Name a column that sorts the lamps into a few groups, as `7 W` and `10 W` do, but does not split the batch."""
    if lamp is None or any(h.role in NAME_ROLES and len(set(grid.codes[rows, h.column]) - {0}) > 1 for h in others):
        return NO_REMARKS

    def index(heading: Heading) -> Integers:
        return np.unique(fill_down(grid.codes[rows, heading.column]), return_inverse=True)[1]

    lamps = index(lamp)
    log = Log()
    for heading in others:
        if heading.role not in (None, "other", "watts", "declared_life") or heading.chosen:
            continue
        groups = index(heading)
        firsts = np.unique(lamps, return_index=True)[1]
        sizes = np.bincount(groups[firsts])
        of_lamps = len(np.unique(paired(groups, lamps))) == len(firsts)
        in_runs = np.count_nonzero(np.diff(groups[np.sort(firsts)])) == len(sizes) - 1
        if of_lamps and in_runs and len(sizes) > 1 and sizes.min() >= _SMALLEST_FAMILY:
            log.warn(
                f"Column {heading.label} sorts the lamps into {len(sizes):,} groups, but was not used to split them. "
                "Give it the role batch if they are different batches."
            )
    return log.remarks()


def lamp_codes(labels: Sequence[str]) -> set[str]:
    """The codes such as `10C` or `85C001` that are lamps and not conditions, since most codes beside them are none."""
    codes = [label for label in labels if label.isalnum() and re.search(r"\d", label)]
    conditions = {code for code in codes if split_label(code)[0].keys() & set(CONDITION_ROLES)}
    return conditions if 2 * len(conditions) < len(codes) else set()


def warn_of_lost_lamps(grid: Grid, rows: Integers, lamps: list[Heading], unread: list[Heading]) -> Remarks:
    """Name the columns left out for their heading that stand among the lamps, or are numbered, with values alike."""
    if len(lamps) < 2 or any(heading.role == "mean" for heading in unread):
        return NO_REMARKS
    lost = []
    for heading in unread:
        placed = lamps[0].column < heading.column < lamps[-1].column or heading.text[-1:].isdigit()
        own, beside = (grid.numbers.either(grid.codes[rows, h.column]) for h in (heading, lamps[0]))
        both = (own > 0) & (beside > 0)
        alike = both.any() and 0.8 < np.median(own[both] / beside[both]) < 1.2
        if placed and alike and not heading.chosen and heading.unit is None:
            lost.append(heading.label)
    if lost:
        return warning(f"Not counted as lamps: {listing(lost)}. Rename any that is one, as in L07.")
    return NO_REMARKS
