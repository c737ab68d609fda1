from playwright.sync_api import expect

from tests.browser.kit import copied_link, new_page, settle


def test_the_tornado_follows_an_input_and_the_link_reopens_it(server, browser, page):
    page.goto(f"{server.url}/flashtube?panel=5-5-5-5-5-5-5-5&model=full")
    expect(page.get_by_text("Spread of the panel")).to_be_visible()
    settle(page)
    page.get_by_role("tab", name="What matters most?").click()
    expect(page.locator(".bartext", has_text="24 J: +20.5 %")).to_be_visible()

    energy = page.get_by_role("spinbutton", name="Flash energy (J)")
    energy.fill("50")
    energy.press("Enter")
    expect(page.locator(".bartext", has_text="60 J: +20.5 %")).to_be_visible()
    answer = "The expert-weighted model gives a mean life of 712 million pulses"
    expect(page.get_by_text(answer)).to_be_visible()

    other = new_page(browser)
    other.goto(copied_link(page))
    expect(other.locator(".bartext", has_text="60 J: +20.5 %")).to_be_visible()
    expect(other.get_by_text(answer)).to_be_visible()
