"""How often the interval and the range of an interpolated life hold what they should.

python -m tests.benchmarks.in_service_range
"""

import math
from contextlib import suppress
from itertools import pairwise

import numpy as np

from lampcore.core.errors import InputError
from lampcore.features.product.model.conditions import conditions_of
from lampcore.features.product.model.interpolation import in_situ
from tests.support import SHARED_DATA, lamps_batch, simulated_flux
from tests.support_in_situ import HOURS, lm80_batches, true_alpha_per_h

CUT_H = 6048


def simulated_interval(products=400):
    """Synthetic products that follow Arrhenius's law, with errors that are independent between their tests."""
    rng, hours, held = np.random.default_rng(16), HOURS[:7], 0
    for _ in range(products):
        flux = {t: simulated_flux(rng, hours, 20, true_alpha_per_h(t, 700), shared_noise=0.001) for t in (85, 105)}
        conditions = conditions_of([lamps_batch(hours, table, case_temp_c=t) for t, table in flux.items()])
        low_h, high_h = in_situ(conditions, 95).life_interval_h
        held += low_h <= math.log(1 / 0.7) / true_alpha_per_h(95, 700) <= high_h
    print(f"Interval, simulated: holds the true life in {held} of {products}")


def real_range():
    """Real tests cut at 6,000 h, against the same interpolation at their end, and against a test that was left out."""
    at_the_end, left_out = [], []
    for batches in lm80_batches(SHARED_DATA).values():
        batches = [batch for batch in batches if batch.readings.hours.max() >= 9000]
        for level in (70, 90) if batches else ():
            early, late = conditions_of(batches, level=level, until_h=CUT_H), conditions_of(batches, level=level)
            for cool_c, hot_c in pairwise(late.temps_c):
                for current_ma in late.currents_ma(hot_c) or [None]:
                    with suppress(InputError):
                        place = ((cool_c + hot_c) / 2, current_ma)
                        at_the_end.append(holds(in_situ(early, *place), in_situ(late, *place).life_h))
            for test in late.tested:
                others = [each.batch for each in late.tested if each.temp_c != test.temp_c]
                if late.temps_c[0] < test.temp_c < late.temps_c[-1] and test.forecast:
                    with suppress(InputError):
                        result = in_situ(
                            conditions_of(others, level=level, until_h=CUT_H), test.temp_c, test.current_ma
                        )
                        left_out.append(holds(result, test.forecast.life_h))
    print(f"Range, real: holds the life interpolated at the tests' end in {sum(at_the_end)} of {len(at_the_end)}")
    print(f"Range, real: holds the final life of a test that was left out in {sum(left_out)} of {len(left_out)}")


def holds(result, life_h):
    low_h, high_h = result.life_range_h
    return low_h <= life_h <= high_h


if __name__ == "__main__":
    simulated_interval()
    real_range()
