"""Flux over measured power."""

from dataclasses import replace

import numpy as np

from lampcore.core.batches import DecayBatch, Series
from lampcore.features.colour.model.tracks import initial_values, paired

#: No lamp gives less, and no light more, so readings outside this are not lumens.
_POSSIBLE_LM_PER_W = (1.0, 683.0)


def efficacy_of(flux: Series, power_w: Series, batch: DecayBatch) -> tuple[Series, bool]:
    """Each reading over the power measured with it, and whether that is in lm/W.

    Where the readings cannot be lumens, it is in percent of each lamp's initial efficacy.
    """
    flux, power_w = paired(flux, power_w)
    per_watt = replace(flux, value=flux.value / power_w.value)
    details, (least, most) = batch.details, _POSSIBLE_LM_PER_W
    visible = details.quantity in (None, "luminous") and details.lamp_type != "uv"
    if visible and not batch.readings.relative and len(flux.value) and least <= np.median(per_watt.value) <= most:
        return per_watt, True
    return replace(per_watt, value=100 * per_watt.value / initial_values(per_watt)), False
