from tests.pages.kit import open_link, run, words
from tests.support import stored
from tests.support_in_situ import exact_condition


def test_a_running_test_gets_its_dates_but_not_for_an_earlier_hour(store):
    record = stored(store, exact_condition(55, 700, declared_life_h=48_000, read_on="2026-01-01"))
    app = open_link(f"forecast?batch={record.revision.id}&tab=planning")
    assert "2,000 h are left" in words(app) and "due at 11,000 h, on 2026-02-12" in words(app)
    run(app.number_input(key="forecast:hours_per_day").set_value(20))
    assert "on 2026-02-20" in words(app)
    run(app.number_input(key="forecast:until").set_value(6000))
    assert "due at 7,000 h, 50 days after the latest" in words(app)


def test_without_a_declared_life_the_tab_asks_for_one():
    app = open_link("forecast?batch=uv-paper&tab=planning")
    assert "Enter a declared life" in words(app)
    run(app.number_input(key="forecast:declared").set_value(6000))
    assert "The test can stop" in words(app)
