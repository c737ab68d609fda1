from lampcore.core.check_chart import checks_chart, comparable, scale_of
from lampcore.reports.drawing import svg_of
from tests.features.conformity.kit import judged, lamps
from tests.support import validated


def test_each_rule_has_its_own_scale_and_no_life_is_drawn_past_its_limit():
    checks = list(judged(lamps([30_000] * 10), declared=20_000, rule_sets="eu,doe-cfl").values())
    life, flux, survival = map(scale_of, comparable(checks))
    assert (life.low, life.required, life.measured, life.high, life.past_limit) == (0, 20_000, 24_000, 30_000, True)
    assert (flux.low, flux.high, survival.low, survival.measured) == (0.9, 1, 0.85, 1)
    paper = svg_of(validated(checks_chart(checks)))
    for words in ("more than 24,000 h", "required 20,000 h", "96.5 %", "required 94.8 %"):
        assert words in paper
