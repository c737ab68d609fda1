"""[DLC], on synthetic lamps."""

from dataclasses import replace

import pytest

from lampcore.core.batches import Exclusion
from tests.features.conformity.kit import judged, lamps


def verdicts(batch):
    checks = judged(batch, rule_sets="dlc")
    return checks["dlc-standard"].verdict, checks["dlc-premium"].verdict


@pytest.mark.parametrize(
    ("count", "test_h", "l90_h", "expected"),
    [
        (20, 9000, 37_000, ("pass", "pass")),
        (20, 9000, 35_000, ("pass", "fail")),
        (20, 9000, 14_000, ("fail", "fail")),
        # The limits are 48,000 h and 49,500 h, which show L90 but not L70.
        (20, 8000, 37_000, ("inconclusive", "inconclusive")),
        (10, 9000, 37_000, ("inconclusive", "inconclusive")),
        (9, 12_000, 37_000, ("inconclusive", "inconclusive")),
    ],
)
def test_both_lives_by_tm21_whatever_the_batchs_method_and_claim(count, test_h, l90_h, expected):
    batch = lamps([l90_h] * count, test_h, 0.9, method="uv", lamp_type="led", declared_life_h=1000, declared_b=10)
    assert verdicts(batch) == expected
    assert judged(batch, rule_sets="dlc")["dlc-premium"].measured == pytest.approx(l90_h)


def test_excluding_the_dim_lamps_buys_no_pass():
    batch = lamps([9000] * 2 + [37_000] * 20, 9000, 0.9)
    excluded = replace(batch, exclusions=tuple(Exclusion(lamp, None, "Odd") for lamp in ("L01", "L02")))
    assert (verdicts(batch), verdicts(excluded)) == (("pass", "fail"), ("pass", "inconclusive"))


def test_only_the_luminous_flux_of_leds_counts():
    assert verdicts(lamps([37_000] * 20, 9000, 0.9, quantity="photon")) == ("inconclusive",) * 2
    assert verdicts(lamps([37_000] * 20, 9000, 0.9, lamp_type="uv")) == ("not-applicable",) * 2
