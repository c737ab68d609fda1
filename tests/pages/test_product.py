from urllib.parse import urlencode

import pytest

from lampcore.core.errors import InputError
from lampcore.records.product import landing_params
from lampcore.records.reporting.drafts import build_report, draft_bytes, draft_of
from lampcore.records.reporting.report_links import Link
from tests.pages.kit import address, open_link, run, words
from tests.support import HOSTILE_NAME, stored
from tests.support_in_situ import exact_condition


def stored_product(store, temps_c=(55, 85, 105), **details):
    details = {"product": "P", "declared_life_h": 40_000, **details}
    return [stored(store, exact_condition(temp_c, 700, **details)) for temp_c in temps_c]


def test_it_opens_on_the_newest_product_at_its_hardest_test_and_its_link_reproduces_it(store):
    stored_product(store, product="Older")
    records = stored_product(store)
    app = open_link("product")
    assert "At 105 °C and 700 mA, L70 is 29,600 h, short of the declared 40,000 h." in words(app)
    assert "is met up to a case temperature of 93 °C" in words(app)
    run(app.number_input(key="product:insitu_temp").set_value(90))
    assert address(app)["conditions"] == ",".join(str(record.pin) for record in records)
    assert "L70 is 43,300 h, which meets the declared 40,000 h." in words(app) and "✓ Pass" in words(app)
    assert words(open_link(f"product?{urlencode(address(app))}")) == words(app)
    run(app.selectbox(key="product:select:Product").select_index(1))
    assert "Product · Older" in words(app) and address(app)["insitu_temp"] == "105"


def test_the_in_service_tab_leads_to_the_same_answer():
    tab = open_link("forecast?batch=synthetic-led-module-4&tab=in_situ&insitu_temp=80&declared=30000&declared_level=80")
    (link,) = (found for found in tab.get("page_link") if "Product page" in found.proto.label)
    page = open_link(f"product?{link.proto.query_string}")
    answer = words(page)[words(page).index("At 80 °C") :][:400]
    assert "L80 is" in answer and answer in words(tab) and not page.warning


def test_without_a_product_the_page_says_what_it_needs(store):
    stored(store, exact_condition(None, None, 1e-5))
    assert "Give each batch its product and case temperature" in words(open_link("product?conditions=none"))
    with pytest.raises(InputError, match="names no tests"):
        build_report(store, "product", {})


def test_an_import_lands_here_only_with_several_conditions_of_one_product(store):
    first, second = stored_product(store, (85, 55)), stored_product(store, (55,), product="Other")
    assert landing_params(store, [r.revision for r in first]) == {"conditions": f"{first[1].pin},{first[0].pin}"}
    assert landing_params(store, [r.revision for r in (*first, *second)]) is None
    assert landing_params(store, [second[0].revision]) is None


def test_the_report_holds_the_view_and_names_a_test_that_was_left_out(store):
    cool, _, hot = stored_product(store, product=HOSTILE_NAME)
    params = {"conditions": f"{cool.pin},{hot.pin}", "insitu_temp": "90", "declared": "35000"}
    report = draft_of(store, Link("product", params)).report
    assert report.answer.startswith("At 90 °C and 700 mA, L70 is 43,300 h, which meets the declared 35,000 h.")
    assert report.warnings[0] == "Not used, although stored for this product: 85 C 700 mA."
    assert report.warnings[1].startswith("The life range includes the declared 35,000 h")
    assert list(report.records) == [cool.pin, hot.pin] and report.link.startswith("product?conditions=")
    assert "The claim that is judged is" in report.departures[0]
    assert draft_bytes(store, Link("product", params), ".pdf").startswith(b"%PDF")
