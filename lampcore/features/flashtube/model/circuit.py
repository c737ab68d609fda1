"""The critically damped LC circuit that drives the tube. Functions take numbers or arrays."""

from functools import cache

import numpy as np

from lampcore.core.batches import Floats

#: a, which makes the pulse critically damped [Kunizhev, eq. 6].
DAMPING = 0.8
#: The peak of `pulse_shape`, which holds for this damping alone.
PEAK_OF_SHAPE = 0.495586375
#: The fill pressure at which a gas has the standard impedance [EGG].
REFERENCE_TORR = {"xenon": 450.0, "krypton": 805.0}


def time_constant_s(pulse_us: Floats) -> Floats:
    """T = sqrt(L C), taken as a third of the pulse width. That holds for a critically damped pulse [EGG]."""
    return pulse_us * 1e-6 / 3


def impedance(bore_mm: Floats, arc_mm: Floats, pressure_torr: Floats, reference_torr: Floats) -> Floats:
    """K0 = 1.28 (l / d) (p / p0)^0.2, in ohm * sqrt(A): the tube's voltage is K0 sqrt(I) [EGG].

    `pressure_torr` is the cold fill pressure p, and `reference_torr` the gas's p0 from REFERENCE_TORR. It is a rule for
    linear tubes whose arc fills the bore; a datasheet's value is better.
    """
    return 1.28 * (arc_mm / bore_mm) * (pressure_torr / reference_torr) ** 0.2


def capacitance_f(energy_j: Floats, time_s: Floats, k0: Floats) -> Floats:
    """C = (2 E0 a^4 T^2 / K0^4)^(1/3), the capacitor that delivers the flash with damping a [Kunizhev, eq. 6].

    `time_s` is T, and `k0` the impedance in ohm * sqrt(A). The paper misprints K0^4 outside the root. Losses in the
    wiring and the switch are left out.
    """
    return np.cbrt(2 * energy_j * DAMPING**4 * time_s**2 / k0**4)


def inductance_h(time_s: Floats, capacitance: Floats) -> Floats:
    """L = T^2 / C, with `time_s` as T and `capacitance` in F [Kunizhev, eq. 8]."""
    return time_s**2 / capacitance


def voltage_v(energy_j: Floats, capacitance: Floats) -> Floats:
    """The charging voltage V0 = sqrt(2 E0 / C), with `capacitance` in F [Kunizhev, eq. 7]."""
    return np.sqrt(2 * energy_j / capacitance)


def peak_current_a(voltage: Floats, inductance: Floats, capacitance: Floats) -> Floats:
    """Ip = PEAK_OF_SHAPE * V0 / sqrt(L / C), from values in V, H and F. It holds only at the damping DAMPING."""
    return PEAK_OF_SHAPE * voltage / np.sqrt(inductance / capacitance)


@cache
def pulse_shape() -> tuple[Floats, Floats]:
    """Time x in units of T, from 0 to 4, and current I in units of V0 / sqrt(L / C).

    Solves dI/dx + a * sign(I) * sqrt|I| + integral of I dx = 1.
    """
    from scipy.integrate import solve_ivp

    def slopes(_x: float, state: Floats) -> tuple[float, float]:
        current, charge = state
        return 1 - DAMPING * np.sign(current) * np.sqrt(abs(current)) - charge, current

    x = np.linspace(0, 4, 401)
    return x, solve_ivp(slopes, (0, 4), (0, 0), t_eval=x, rtol=1e-8, atol=1e-10).y[0]
