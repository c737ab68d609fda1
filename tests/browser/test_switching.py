from playwright.sync_api import expect

from tests.browser.kit import copied_link, new_page, settle
from tests.features.switching.builders import LIVES


def test_from_upload_to_badge_and_a_link_that_shows_the_same(server, browser, page):
    rows = [f"L{number};{cycles};ausgefallen;15000" for number, cycles in enumerate(LIVES, 1)]
    content = "\r\n".join(["Lampe;Schaltzyklen;Status;Nennlebensdauer", *rows]).encode("cp1252")
    page.goto(f"{server.url}/switching")
    page.get_by_role("button", name="Add a batch").click()
    page.locator("input[type=file]").set_input_files({"name": "Spiral.csv", "mimeType": "text/csv", "buffer": content})
    page.get_by_role("textbox", name="Your name").fill("Tester")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_role("heading", name="Spiral, revision 1")).to_be_visible()
    expect(page.get_by_text("✗ Declared life: fail")).to_be_visible()
    expect(page.get_by_text("✓ Minimum cycles: pass")).to_be_visible()

    settle(page)
    declared = page.get_by_role("spinbutton", name="Declared life (h)")
    declared.fill("8000")
    declared.press("Enter")
    answer = "Mean life is 10,400 h, which meets the declared 8,000 h."
    expect(page.get_by_text(answer)).to_be_visible()

    colleague = new_page(browser)
    colleague.goto(copied_link(page))
    expect(colleague.get_by_text(answer)).to_be_visible()
    expect(colleague.get_by_text("✓ Declared life: pass")).to_be_visible()
    expect(colleague.locator(".js-plotly-plot")).to_be_visible()
