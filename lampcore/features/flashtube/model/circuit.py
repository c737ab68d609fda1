"""The LC circuit that drives the tube. Functions take numbers or arrays."""

from functools import cache, lru_cache
from typing import Any, TypeVar

import numpy as np

from lampcore.core.batches import Floats

Values = TypeVar("Values", float, Floats)

#: a, which makes the pulse critically damped [Kunizhev, eq. 6].
DAMPING = 0.8
#: The peak of `pulse_shape`, at this damping.
PEAK_OF_SHAPE = 0.495586375
#: Below, the current swings back; above, it drags on well past the pulse width. These limits are our own.
WELL_DAMPED = (0.7, 1.1)
_TABLED_DAMPINGS = (1e-6, 100.0)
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


def stored_energy_j(capacitance_uf: Values, voltage: Values) -> Values:
    """E0 = C V0^2 / 2, with `voltage` in V [Kunizhev, eq. 7]."""
    return capacitance_uf * voltage**2 / 2e6


def damping(k0: Floats, voltage: Floats, inductance: Floats, capacitance: Floats) -> Floats:
    """a = K0 / sqrt(V0 sqrt(L / C)), from values in ohm * sqrt(A), V, H and F: [Kunizhev, eq. 6], solved for a."""
    return k0 / np.sqrt(voltage * np.sqrt(inductance / capacitance))


def peak_current_a(peak: Floats | float, voltage: Floats, inductance: Floats, capacitance: Floats) -> Floats:
    """Ip = `peak` * V0 / sqrt(L / C), from values in V, H and F. `peak` is that of `pulse_shape`."""
    return peak * voltage / np.sqrt(inductance / capacitance)


def peak_of_shape(a: Floats) -> Floats:
    """The peak of `pulse_shape` at any damping, to 1e-6. It tends to 1 / (1 + a^2) at both ends."""
    return _peak_curve()(np.log(np.clip(a, *_TABLED_DAMPINGS))) / (1 + a**2)


@cache
def _peak_curve() -> Any:
    """(1 + a^2) times the peak, against ln a, by Runge-Kutta steps for a whole table of dampings at once.

    Current and time are scaled by 1 + a^2, and the steps are equal in the root of time, which makes the start smooth.
    """
    from scipy.interpolate import CubicSpline

    a, step = np.geomspace(*_TABLED_DAMPINGS, 241), 0.005
    scale = 1 + a**2

    def slopes(root: float, state: Floats) -> Floats:
        current, charge = state
        return 2 * root * np.array([1 - a * np.sqrt(np.maximum(current, 0) / scale) - charge, current / scale**2])

    states = [np.zeros((2, len(a)))]
    for root in np.arange(0, 7, step):
        k1 = slopes(root, states[-1])
        k2 = slopes(root + step / 2, states[-1] + step / 2 * k1)
        k3 = slopes(root + step / 2, states[-1] + step / 2 * k2)
        k4 = slopes(root + step, states[-1] + step * k3)
        states.append(states[-1] + step / 6 * (k1 + 2 * k2 + 2 * k3 + k4))
    currents = np.array(states)[:, 0]
    top = (np.diff(currents, axis=0) < 0).argmax(axis=0)
    before, peak, after = (currents[top + offset, np.arange(len(a))] for offset in (-1, 0, 1))
    return CubicSpline(np.log(a), peak + (after - before) ** 2 / (8 * (2 * peak - before - after)))


@lru_cache(maxsize=8)
def pulse_shape(a: float = DAMPING) -> tuple[Floats, Floats]:
    """Time x in units of T, and current I in units of V0 / sqrt(L / C), for as long as the pulse lasts.

    Solves dI/dx + a * sign(I) * sqrt|I| + integral of I dx = 1.
    """
    from scipy.integrate import solve_ivp

    def slopes(_x: float, state: Floats) -> tuple[float, float]:
        current, charge = state
        return 1 - a * np.sign(current) * np.sqrt(abs(current)) - charge, current

    heaviest = _TABLED_DAMPINGS[1]
    if a > heaviest:
        # The inductor no longer counts, so the pulse only grows longer and lower, by the square of the damping.
        x, current = pulse_shape(heaviest)
        stretch = (a / heaviest) ** 2
        return x * stretch, current / stretch
    low, high = WELL_DAMPED
    end = 7 if a < low else 4 * max(a, 1.0) ** 2
    x = end * np.linspace(0, 1, 401) ** (2 if a > high else 1)
    method = "LSODA" if a > high else "RK45"
    return x, solve_ivp(slopes, (0, end), (0, 0), method, t_eval=x, rtol=1e-8, atol=1e-10).y[0]
