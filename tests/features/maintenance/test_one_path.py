"""The command, the page, the Overview's summary and the report give what `analyse` gives."""

from urllib.parse import urlencode

import pytest

from lampcore.api import read_file
from lampcore.core.settings import Settings
from lampcore.features.maintenance import text
from lampcore.features.maintenance.analyse import ImpossiblePlanError, analyse
from lampcore.features.maintenance.rate_source import Measurements
from lampcore.records.plan import summarise
from lampcore.records.reporting.drafts import build_report
from lampcore.store import SavedSettings, open_store
from tests.cli.kit import answer, refusal
from tests.pages.kit import address, open_link, run, words
from tests.support import CASES, INPUTS, stored

SITE = {"lamps": "40", "years": "3", "hours_per_day": "24", "old_watts": "50", "new_watts": "9", "price": "4"}
SITE |= {"currency": "EUR", "budget": "1000"}
AT_L80 = CASES / "claim-at-another-level.csv"


def flags(params):
    return [f"--{key.replace('_', '-')}={value}" for key, value in params.items()]


def assert_one_plan(plan, arguments, params):
    printed = answer("plan", *arguments)
    assert printed["replacements"] == plan.outcome.replacements.tolist()
    assert (printed["median_life_h"], printed["objective"]) == (plan.median_life_h, plan.outcome.objective)
    assert tuple(printed["warnings"]) == plan.warnings

    shown = words(open_link(f"plan?{urlencode(params)}"))
    for sentence in (text.answer(plan), text.timing(plan), *plan.warnings):
        assert sentence in shown

    assert summarise(open_store(), SavedSettings("Site", "plan", params)).result == text.summary(plan)
    report = build_report(open_store(), "plan", params)
    assert (report.answer, report.checks, report.warnings) == (text.answer(plan), (), plan.warnings)


def test_typed_parameters():
    shared = SITE | {"level": "75", "burn_out": "weibull", "rated_life": "30000", "burn_out_shape": "2", "labour": "1"}
    params = shared | {"distribution": "lognormal", "median": "2e-5", "sigma": "0.3", "floor_percent": "57"}
    plan = analyse(None, Settings(params))
    assert plan.warnings
    assert_one_plan(plan, [*flags(shared), "--lognormal=2e-5,0.3", "--floor=0.57"], params)


@pytest.mark.parametrize(("file", "level"), [(INPUTS / "one-lamp-failed.csv", 70), (AT_L80, 80)])
def test_a_file_and_its_stored_batch(file, level):
    (batch,) = read_file(file).batches
    plan = analyse(Measurements(batch, file.name), Settings(SITE))
    assert plan.ageing.level == level
    assert plan.warnings
    record = stored(open_store(), batch)
    assert_one_plan(plan, [*flags(SITE), "--measurements", file], SITE | {"batch": record.revision.id})


def test_an_uploaded_file_sets_the_level_and_the_link_keeps_it():
    (batch,) = read_file(AT_L80).batches
    expected = text.answer(analyse(Measurements(batch, AT_L80.name), Settings(SITE)))
    app = open_link(f"plan?source=file&{urlencode(SITE)}")
    run(app.file_uploader[0].upload(AT_L80.name, AT_L80.read_bytes()))
    assert expected in words(app)
    assert address(app)["level"] == "80"
    assert expected in words(open_link(f"plan?{urlencode(address(app))}"))


def test_an_impossible_plan_is_refused_in_the_same_words():
    params = SITE | {"budget": "4"}
    with pytest.raises(ImpossiblePlanError) as impossible:
        analyse(None, Settings(params))
    assert str(impossible.value) in refusal("plan", *flags(params), "--gev=1.386e-5,4.001e-6,-0.286")
    shown = words(open_link(f"plan?tab=rates&{urlencode(params)}"))
    assert str(impossible.value) in shown
    assert text.lives(impossible.value.ageing) in shown
