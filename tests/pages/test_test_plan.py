from urllib.parse import urlencode

import pytest

from tests.cli.kit import answer, lampcore
from tests.pages.kit import open_link, run, words
from tests.support import CASES, stored
from tests.support_in_situ import exact_condition


def test_a_running_test_gets_its_dates_but_not_for_an_earlier_hour(store):
    record = stored(store, exact_condition(55, 700, declared_life_h=48_000, read_on="2026-01-01"))
    app = open_link(f"forecast?batch={record.revision.id}&tab=planning")
    assert "2,000 h are left" in words(app) and "due at 11,000 h, on 2026-02-12" in words(app)
    run(app.number_input(key="forecast:hours_per_day").set_value(20))
    assert "on 2026-02-20" in words(app)
    run(app.number_input(key="forecast:until").set_value(6000))
    assert "due at 7,000 h, 50 days after the latest" in words(app)


def test_the_eu_cycle_sets_the_hours_a_day_in_the_box_and_the_dates(store):
    batch = exact_condition(55, 700, declared_life_h=48_000, read_on="2026-01-01", regime="eu-cycling")
    app = open_link(f"forecast?batch={stored(store, batch).revision.id}&tab=planning")
    assert app.number_input(key="forecast:hours_per_day").value == 20 and "on 2026-02-20" in words(app)


def test_without_a_declared_life_the_tab_asks_for_one():
    app = open_link("forecast?batch=uv-paper&tab=planning")
    assert "Enter a declared life" in words(app)
    run(app.number_input(key="forecast:declared").set_value(6000))
    assert "The test can stop" in words(app)


@pytest.mark.parametrize(
    ("name", "settings", "expected"),
    [
        ("uv-named-in-file.csv", {"declared": 8000}, "The test can stop"),
        ("claim-at-another-level.csv", {}, "does not bear out the declared 24,000 h"),
        ("claim-at-another-level.csv", {"level": 70}, "does not bear out the declared 24,000 h"),
        ("claim-at-another-level.csv", {"declared_level": 70}, "The test can stop"),
        ("plain.csv", {"declared": 50_000, "until": 3000, "every": 500, "read_on": "2026-01-01"}, "on 2026-01-22"),
    ],
)
def test_the_command_says_what_the_page_does(name, settings, expected):
    (imported,) = answer("import", CASES / name)
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in settings.items()]
    _, *lines = lampcore("test-plan", CASES / name, *flags).stdout.splitlines()
    shown = words(open_link(f"forecast?batch={imported['id']}&tab=planning&{urlencode(settings)}"))
    assert expected in " ".join(lines)
    for line in lines:
        for sentence in line.strip().removeprefix("Warning: ").split(". "):
            assert sentence in shown
