"""Failure rates per pulse. Functions take numbers or arrays, and convert to each formula's own units."""

import math

import numpy as np

from lampcore.core.batches import Flags, Floats
from lampcore.core.confidence import CONFIDENCE

MIL_LEAST_ENERGY_J = 30.0
MIL_LONGEST_PULSE_US = 100.0


def handbook_base_rate(max_energy_j: Floats, bore_mm: Floats, arc_mm: Floats, pulse_us: Floats) -> Floats:
    """0.323e-8 (W / (l d sqrt(tau)))^0.838 per pulse, with W in J, l and d in cm, tau in µs [Kunizhev, eq. 2].

    `max_energy_j` is W, the highest flash energy that the maker allows. Stated for liquid-cooled xenon tubes above
    1 Hz. The operating factor is not in it.
    """
    arc_cm, bore_cm = arc_mm / 10, bore_mm / 10
    return 0.323e-8 * (max_energy_j / (arc_cm * bore_cm * np.sqrt(pulse_us))) ** 0.838


def revised_base_rate(
    max_energy_j: Floats, bore_mm: Floats, arc_mm: Floats, pulse_us: Floats, peak_current_a: Floats
) -> Floats:
    """`handbook_base_rate` with W Ip^(1/3) in place of W, and the peak current Ip in A [Kunizhev, eq. 13].

    It has the same range, and was compared with the measured rates of only two tubes.
    """
    return handbook_base_rate(max_energy_j * np.cbrt(peak_current_a), bore_mm, arc_mm, pulse_us)


def mil_217_rate(energy_j: Floats, bore_mm: Floats, arc_mm: Floats, pulse_us: Floats, liquid: Flags) -> Floats:
    """2000e-6 (E / (d l sqrt(t)))^8.58 per pulse, with E in J, d in mm, l in inches and t in µs [MIL-217].

    For xenon tubes. E counts as at least MIL_LEAST_ENERGY_J, and t as at most MIL_LONGEST_PULSE_US. Where `liquid`
    cooling is used, the rate is a tenth. The formula is taken from a secondary source.
    """
    arc_in = arc_mm / 25.4
    root_us = np.sqrt(np.minimum(pulse_us, MIL_LONGEST_PULSE_US))
    per_million = 2000 * (np.maximum(energy_j, MIL_LEAST_ENERGY_J) / (bore_mm * arc_in * root_us)) ** 8.58
    return per_million * 1e-6 * np.where(liquid, 0.1, 1.0)


def survival(rate: float, pulses: float) -> float:
    """The chance of lasting so many pulses, (1 - rate)^pulses. Every pulse is taken to carry the same risk."""
    return math.exp(pulses * math.log1p(-rate)) if rate < 1 else 0.0


def observed_interval(failures: float, pulses: float) -> tuple[float, float]:
    """The exact Poisson limits of a rate per pulse: chi2(0.05; 2 k) / (2 n) and chi2(0.95; 2 k + 2) / (2 n).

    For k `failures` in a test that ran for n `pulses` over all tubes, each pulse with the same small risk. With no
    failure the lower limit is zero.
    """
    from scipy.special import gammaincinv

    tail = (1 - CONFIDENCE) / 2
    low = float(gammaincinv(failures, tail)) / pulses if failures else 0.0
    return low, min(float(gammaincinv(failures + 1, 1 - tail)) / pulses, 1.0)
