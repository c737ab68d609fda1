"""What only a browser shows of typing and typesetting."""

import re

from playwright.sync_api import expect

from lampcore.ui.method_topics import TOPIC
from tests.browser.kit import settle

TYPED = {
    "4000,5": "4000.5",
    "25,000": "25000",
    "1,026,000": "1026000",
    "27,000.25": "27000.25",
    "28.000,75": "28000.75",
    "2,125e4": "21250",
    "2000.125": "2000.125",
}


def test_a_comma_in_a_number_is_a_decimal_mark_or_groups_thousands(server, page):
    page.goto(f"{server.url}/conformity?batch=uv-paper")
    settle(page)
    box = page.get_by_role("spinbutton", name="Declared")
    for turn, (typed, meant) in enumerate(TYPED.items()):
        box.click()
        page.keyboard.press("ControlOrMeta+a")
        page.keyboard.insert_text(typed) if turn == 3 else page.keyboard.type(typed)
        page.keyboard.press("Enter" if turn % 2 else "Tab")
        expect(page).to_have_url(re.compile(rf"declared={re.escape(meant)}(&|$)"), timeout=20_000)
        expect(box).to_have_value(meant)


def test_a_half_typed_round_outlasts_a_look_at_another_tab(server, page):
    page.goto(f"{server.url}/forecast?batch=synthetic-led&tab=record")
    page.get_by_text("Add readings").click()
    page.get_by_text("Type a round").click()
    page.get_by_role("spinbutton", name="Burning hours").fill("9000")
    page.keyboard.press("Enter")
    settle(page)
    page.locator("[data-testid=data-grid-canvas]").dblclick(position={"x": 420, "y": 48}, force=True)
    page.locator("textarea").fill("700")
    page.keyboard.press("Enter")
    expect(page.locator(".lc-answer").last).to_contain_text("1 new reading at 9,000")
    page.get_by_role("tab", name="How sure?").click()
    page.get_by_text("Working", exact=True).click()
    expect(page.get_by_text("Least-squares working")).to_be_visible()
    settle(page)
    page.get_by_role("tab", name="Record").click()
    expect(page.locator(".lc-answer").last).to_contain_text("1 new reading at 9,000")


def test_every_formula_of_the_methods_is_typeset(server, page):
    page.goto(f"{server.url}/methods")
    for topic, title in TOPIC.options.items():
        page.get_by_test_id("stSidebar").get_by_text(title, exact=True).click()
        expect(page).to_have_url(re.compile(f"topic={topic}"))
        settle(page)
        expect(page.locator(".katex").first).to_be_visible()
        assert page.locator(".katex-error").count() == 0 and "$" not in page.get_by_test_id("stMain").inner_text()
