"""Colour and efficacy in plain words."""

import numpy as np

from lampcore.core import formatting
from lampcore.features.colour.analyse import ColourAnalysis
from lampcore.features.colour.model.tracks import Track

NO_COLOUR = (
    "There are no readings of colour or power to follow over the test. Add columns for u′ and v′, x and y, "
    "the colour shift, CCT or power to the file."
)
MEANING = (
    "The shift Δu′v′ is the distance from a lamp's own initial colour; about 0.001 is one MacAdam step. "
    "It is measured, and never projected."
)


def sentences(colour: ColourAnalysis) -> list[str]:
    """One for each of shift, CCT and efficacy that the batch shows; else one on power. Empty if there is nothing."""
    said = []
    if colour.shift:
        said.append(_shift(colour.shift))
    if colour.cct_k:
        said.append(_change("The mean CCT", colour.cct_k, ",.0f", "K"))
    if colour.efficacy:
        said.append(_change("The mean efficacy", colour.efficacy, ",.1f", "lm/W" if colour.in_lumens else "%"))
    elif colour.power_w:
        said.append(_change("The mean power", colour.power_w, ",.2f", "W"))
    return said


def efficacy_heading(colour: ColourAnalysis) -> str:
    """With its unit."""
    return "Efficacy (lm/W)" if colour.in_lumens else "Efficacy (% of initial)"


def _shift(shift: Track) -> str:
    last = shift.last
    mean = f"After {formatting.hours(shift.hours[last])} the mean colour shift is {shift.mean[last]:.4f}"
    if not shift.lamps:
        return f"{mean}."
    return f"{mean}, and the largest {shift.largest[last]:.4f} ({shift.lamps[np.nanargmax(shift.values[:, last])]})."


def _change(subject: str, track: Track, digits: str, unit: str) -> str:
    first, last = (f"{track.mean[at]:{digits}} {unit} at {formatting.hours(track.hours[at])}" for at in (0, track.last))
    return f"{subject} went from {first} to {last}." if track.last else f"{subject} was {first}."
