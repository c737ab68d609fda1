"""Failure rates per pulse. Functions take numbers or arrays, and convert to each formula's own units."""

import numpy as np

from lampcore.core.batches import Flags, Floats

MIL_LEAST_ENERGY_J = 30.0
MIL_LONGEST_PULSE_US = 100.0


def handbook_base_rate(max_energy_j: Floats, bore_mm: Floats, arc_mm: Floats, pulse_us: Floats) -> Floats:
    """Kunizhev et al., equation 2. Stated for liquid-cooled xenon tubes above 1 Hz."""
    arc_cm, bore_cm = arc_mm / 10, bore_mm / 10
    return 0.323e-8 * (max_energy_j / (arc_cm * bore_cm * np.sqrt(pulse_us))) ** 0.838


def revised_base_rate(
    max_energy_j: Floats, bore_mm: Floats, arc_mm: Floats, pulse_us: Floats, peak_current_a: Floats
) -> Floats:
    """Equation 13: equation 2 with the energy multiplied by the cube root of the peak current."""
    return handbook_base_rate(max_energy_j * np.cbrt(peak_current_a), bore_mm, arc_mm, pulse_us)


def mil_217_rate(energy_j: Floats, bore_mm: Floats, arc_mm: Floats, pulse_us: Floats, liquid: Flags) -> Floats:
    """MIL-HDBK-217F's rate for xenon flashlamps, from a secondary source."""
    arc_in = arc_mm / 25.4
    root_us = np.sqrt(np.minimum(pulse_us, MIL_LONGEST_PULSE_US))
    per_million = 2000 * (np.maximum(energy_j, MIL_LEAST_ENERGY_J) / (bore_mm * arc_in * root_us)) ** 8.58
    return per_million * 1e-6 * np.where(liquid, 0.1, 1.0)
