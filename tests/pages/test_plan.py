import re
from urllib.parse import urlencode

import numpy as np
import pytest

from lampcore.core.errors import InputError, StoreError
from lampcore.core.report import Chart
from lampcore.features.maintenance import amounts, studies, text
from lampcore.features.maintenance.charts import plan as charts
from lampcore.features.maintenance.charts.rates import survival_chart
from lampcore.records.plan import linked_plan
from lampcore.records.reporting.drafts import build_report
from lampcore.reports.drawing import svg_of
from lampcore.store import Query, SavedSettings, Store, open_store
from tests.pages.kit import address, open_link, run, words
from tests.support import HOSTILE_NAME, INPUTS, lamps_batch, simulated_flux, stored, validated

ANSWER = "Buy 128,098 lamps for 7,301,586 ZAR, and save 277,134 MWh over 10 years."


def answer(app):
    shown = words(app)
    return shown[shown.index("Buy ") : shown.index(" years.")]


def button(app, label):
    return next(found for found in app.button if found.label.startswith(label))


def synthetic_batch(name):
    hours = np.arange(0, 6001, 1000)
    return lamps_batch(hours, simulated_flux(np.random.default_rng(1), hours, lamps=12), name, watts=8.0)


def test_it_opens_on_the_users_own_site_and_remembers_the_answers():
    app = open_link("plan")
    assert "Start with your own site" in words(app)
    assert (address(app)["lamps"], address(app)["floor_holds"]) == ("1000", "always")
    assert not any(word in words(app) for word in ("ZAR", "paper", "GEV", "CDM"))
    run(app.number_input("plan:lamps").set_value(240))
    assert ANSWER in words(run(button(app, "Example").click()))
    run(app.number_input("plan:lamps").set_value(7))
    assert address(run(button(app, "Start from my own").click()))["lamps"] == "240"
    assert "Start with your own site" not in words(app)


def test_a_new_plan_from_a_batch_takes_the_best_ranked_and_needs_no_right_to_write(monkeypatch):
    def refuse(*_):
        raise StoreError("You may only look.")

    app = open_link("plan?batch=synthetic-led&start=1")
    assert (address(app)["distribution"], address(app)["lamps"], "start" in address(app)) == ("best", "1000", False)
    monkeypatch.setattr(Store, "set_preference", refuse)
    assert "for 300 lamps" in words(run(app.number_input("plan:lamps").set_value(300)))
    assert not app.error


def test_a_plan_saved_before_the_floor_had_a_choice_is_unchanged():
    params = linked_plan(open_store(), {"lamps": "50", "years": "3"}).params
    assert "floor_holds" not in params
    saved = stored(open_store(), SavedSettings("Town hall", "plan", params))
    shown = words(open_link(f"plan?{urlencode(params)}&saved={saved.revision.id}.1"))
    assert "Town hall, revision 1" in shown
    assert "unsaved changes" not in shown


def test_a_link_with_any_setting_keeps_the_published_cases_defaults():
    open_store().set_preference("plan_site", "lamps=240")
    app = open_link("plan?tab=schedule")
    assert ANSWER in words(app)
    assert "(example)" in words(app)
    assert (address(app)["shape"], address(app)["floor_percent"]) == ("-0.286", "70")
    for tab, expected in {
        "alternatives": "143,456 8,176,992 282,200",
        "rates": "by 17,400 h, and half by 23,400 h",
        "working": "-0.148585",
        "record": "Save this plan under a name",
    }.items():
        app.query_params["tab"] = tab
        assert expected in words(run(app))


def test_the_tabs_that_solve_further_plans():
    app = open_link("plan?years=4&hours_per_day=24&lamps=20&tab=trade-off")
    assert "The cheapest plan costs" in words(app)
    for tab, expected in {"faster-decay": "Missed in year", "sensitivity": "Other numbers of lamps"}.items():
        app.query_params["tab"] = tab
        assert expected in words(run(app))


def test_a_stored_batch_is_ranked_and_its_name_stays_text():
    record = stored(open_store(), synthetic_batch(HOSTILE_NAME))
    app = open_link(f"plan?batch={record.revision.id}&tab=rates&periods_per_year=12")
    assert f"fitted to 12 lamps of {HOSTILE_NAME}, revision 1" in words(app)
    assert "too few for the extreme-value distribution" in words(app)
    assert (address(app)["rev"], address(app)["new_watts"]) == ("1", "8")
    run(app.selectbox("plan:distribution").select("lognormal"))
    run(button(app, "Plan with the best-ranked").click())
    assert re.search(r" 1 \S+ \(in use\)", words(app))


def test_an_uploaded_file_reaches_the_link_as_parameters():
    app = open_link("plan?source=file&budget=1e8&periods_per_year=12")
    assert "Upload a file" in words(app)
    run(app.file_uploader[0].upload("rack.csv", (INPUTS / "one-lamp-failed.csv").read_bytes()))
    assert "went out during the test" in words(app)
    run(app.selectbox("plan:distribution").select("lognormal"))
    assert {"median", "sigma"} <= set(address(app))
    assert "shape" not in address(app)
    elsewhere = open_link(f"plan?{urlencode(address(app))}")
    assert answer(elsewhere) == answer(app)
    assert "went out during the test" in words(elsewhere)
    run(app.selectbox("plan:distribution").select("best"))
    assert answer(open_link(f"plan?{urlencode(address(app))}")) == answer(app)
    run(app.selectbox("plan:distribution").select("lognormal"))

    # The file that is still in the upload box must not take over a link to another one.
    app.query_params.update(checksum="0" * 12, median="2e-05")
    assert address(run(app))["median"] == "2e-05"


def test_an_uploaded_list_of_rates_and_an_unusable_file():
    app = open_link("plan?source=file&tab=rates&periods_per_year=12")
    run(app.file_uploader[0].upload("rates.csv", b"rate_per_h\n1.1e-5\n1.3e-5\n1.4e-5\n1.8e-5\n"))
    assert "fitted to 4 lamps of the file rates.csv" in words(app)
    run(app.file_uploader[0].set_value(("two.csv", b"rate_per_h\n1.1e-5\n1.3e-5\n", "text/csv")))
    assert "cannot be fitted to 2 lamps" in words(app)
    assert "Buy " not in words(app)


def test_an_impossible_plan_offers_both_remedies():
    app = open_link("plan?budget=1000000")
    assert "No plan is possible" in words(app)
    assert address(run(button(app, "Lower the floor").click()))["floor_percent"] == "17"
    assert "Proven optimal" in words(app)
    run(app.number_input("plan:floor_percent").set_value(70))
    assert address(run(button(app, "Raise the budget").click()))["budget"] == "7274853"
    assert "Proven optimal" in words(app)


def test_an_averaged_batch_is_refused_with_the_controls_still_there():
    app = open_link("plan?batch=led-paper")
    assert "is an averaged curve" in words(app)
    assert ANSWER in words(run(app.selectbox("plan:source").select("typed")))


def test_a_link_to_a_file_never_falls_back_on_the_examples_parameters():
    with pytest.raises(InputError, match="lacks the scale and shape"):
        linked_plan(open_store(), {"file": "rack.csv", "location": "1e-5"})


def test_a_plan_is_saved_by_name_with_every_setting():
    app = open_link("plan?energy_weight=0.7")
    next(box for box in app.text_input if box.label == "Save as").set_value("Town hall")
    next(box for box in app.text_input if "name" in box.label.lower()).set_value("Tester")
    run(button(app, "Save").click())
    assert not app.error, words(app)
    (entry,) = open_store().entries(Query(("plan",)))
    assert entry.summary.result == "132,856 lamps for 7,572,792 ZAR; saves 283,367 MWh"
    assert open_store().load(entry.revision.id).settings.params["lamps"] == "207693"
    assert "Town hall, revision 1" in words(app)
    assert "unsaved changes" not in words(app)


def test_the_report_holds_the_answer_its_records_and_valid_charts():
    store = open_store()
    batch = stored(store, synthetic_batch("Rack 3"))
    linked = linked_plan(
        store,
        {"batch": batch.revision.id, "periods_per_year": "12", "years": "7", "floor_percent": "60", "currency": "<b>$"},
    )
    saved = stored(store, SavedSettings("Town hall", "plan", linked.params))
    link = linked.params | {"saved": f"{saved.revision.id}.1", "tab": "trade-off"}
    report = build_report(store, "plan", link)
    assert report.answer == text.answer(linked.plan)
    assert (
        [store.load(*pin).revision.name for pin in report.records]
        == [report.subject, "Rack 3"]
        == ["Town hall", "Rack 3"]
    )
    figures = [part.figure for section in report.sections for part in section.parts if isinstance(part, Chart)]
    assert [len(validated(figure).data) for figure in figures] == [4, 4, 4, 1, 2, 2]
    trade_off, schedule, _, _, histogram, _ = figures
    assert "tab=trade-off" in report.link
    assert sum(schedule.data[2].y) == linked.plan.outcome.replaced
    assert [shape.y0 for shape in schedule.layout.shapes] == [0.6 * 207_693]
    assert "<b>" not in trade_off.layout.xaxis.title.text
    assert sum(histogram.data[0].y) == 12


def test_the_other_charts_are_valid():
    plan = linked_plan(open_store(), {"burn_out": "linear", "periods_per_year": "12"}).plan
    named = [(amounts.policy(policy), policy.outcome) for policy in plan.all_policies]
    assert [trace.name for trace in validated(charts.working_chart(named)).data] == [name for name, _ in named]
    hours = validated(charts.sensitivity_chart(plan, studies.over_daily_hours(plan), "Hours"))
    assert hours.data[1].y == (plan.outcome.replaced,)
    assert validated(survival_chart(plan.ageing)).data[1].name == "Without burn-out"


@pytest.mark.parametrize(("tab", "heading"), [("faster-decay", "Faster decay"), ("sensitivity", "Other hours")])
def test_the_report_starts_with_the_open_study(tab, heading):
    report = build_report(open_store(), "plan", {"lamps": "20", "years": "6", "tab": tab})
    assert report.sections[0].heading.startswith(heading)
    assert all(svg_of(part.figure) for part in report.sections[0].parts if isinstance(part, Chart))
