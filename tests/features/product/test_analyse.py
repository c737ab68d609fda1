import pytest

from lampcore.core.settings import Settings
from lampcore.features.product.analyse import analyse
from tests.support_in_situ import exact_condition

L80 = {"declared_life_h": 40_000, "declared_level": 80}


def analysed(cool, hot, **settings):
    batches = [exact_condition(55, 700, **cool), exact_condition(85, 700, **hot)]
    return analyse(batches, Settings({"insitu_temp": "70", **settings}))


@pytest.mark.parametrize(
    ("cool", "settings", "level", "declared_h", "warned"),
    [
        (L80, {}, 80, 40_000, False),
        ({}, {}, 80, 40_000, False),
        (L80, {"level": "70"}, 70, None, False),
        (L80 | {"declared_life_h": 50_000}, {}, 80, None, True),
        (L80 | {"declared_life_h": 50_000}, {"declared": "30000"}, 80, 30_000, False),
        (L80 | {"declared_level": 90}, {}, 70, None, True),
    ],
)
def test_the_claim_is_the_one_that_the_batches_agree_on(cool, settings, level, declared_h, warned):
    product = analysed(cool, L80, **settings)
    assert (product.result.level, product.declared_h) == (level, declared_h)
    assert any("different claims" in warning for warning in product.warnings) == warned


def test_the_edition_is_the_batches_own_unless_it_is_set():
    old = {"method": "tm21-2011"}
    assert analysed(old, old).result.method.key == "tm21-2011"
    assert analysed(old, old, edition="tm21").result.method.key == "tm21"
    assert analysed(old, {"method": "tm21"}).result.method.key == "tm21"


def test_without_a_result_the_tests_are_kept():
    product = analysed({}, {}, insitu_temp="120")
    assert product.result is None and "hottest test condition is 85 °C" in product.no_result
    assert product.conditions.temps_c == [55, 85]
