from playwright.sync_api import expect

from tests.browser.kit import copied_link, new_page, settle


def test_a_rule_saved_on_compare_is_in_the_copied_link(server, browser, page):
    page.goto(f"{server.url}/compare?batches=led-paper,synthetic-led&rules=none")
    page.get_by_role("button", name="Own rules").click()
    settle(page)
    page.get_by_role("textbox", name="Name", exact=True).fill("Tender 30k")
    page.get_by_placeholder("80 for L80").fill("70")
    page.get_by_placeholder("Such as 50000").fill("30000")
    page.get_by_role("textbox", name="Your name").first.fill("Tester")
    page.get_by_role("button", name="Save for the whole lab").click()
    expect(page.locator("th", has_text="Tender 30k")).to_be_visible()
    page.keyboard.press("Escape")

    colleague = new_page(browser)
    colleague.goto(copied_link(page))
    expect(colleague.locator(".lc-table td:last-child")).to_have_text(["✓ Pass", "✗ Fail"])
