"""The two published flux tests: Baghirov, Basova, Guba and Kozhushko (LED), and Semenov and others (UV)."""

from tests.support import curve_batch

LED_LOGARITHM_COLUMN = (0.91302, 0.90393, 0.89763, 0.89137)
LED_FACTOR_COLUMN = (0.915, 0.909, 0.901, 0.895)


def led_paper(later=LED_LOGARITHM_COLUMN, **details):
    factors = [1, 0.98643, 0.96866, 0.95804, 0.94873, 0.93046, 0.92451, *later]
    return curve_batch(range(0, 10_001, 1000), factors, "LED paper", **{"units_tested": 10} | details)


def uv_paper():
    hours = [100, 500, 1000, 1500, 2000, 2500, 3000, 3500, 4000, 5000, 6000]
    factors = [1, 0.97, 0.93, 0.92, 0.90, 0.88, 0.86, 0.85, 0.82, 0.79, 0.75]
    return curve_batch(hours, factors, "UV paper", lamp_type="uv", units_tested=10)
