from playwright.sync_api import expect

from lampcore.ui.navigation import TITLES
from tests.browser.kit import copied_link, settle


def test_the_menu_fits_a_link_keeps_the_session_and_copying_says_who_can_open_it(server, page):
    page.goto(f"{server.url}/?search=downlight&examples=1")
    settle(page)
    for title in TITLES.values():
        expect(page.get_by_role("link", name=title, exact=True)).to_be_in_viewport()
    page.evaluate("window.sameDocument = true")
    page.get_by_role("link", name="Synthetic downlight").click()
    expect(page.locator(".lc-title")).to_contain_text("Life forecast · Synthetic downlight")
    assert "/forecast?batch=synthetic-racks-1" in copied_link(page) and page.evaluate("window.sameDocument")
    expect(page.locator(".lc-note")).to_contain_text("Colleagues cannot open this link")
    page.go_back()
    expect(page.locator(".lc-answer")).to_have_text("1 record.")


def test_no_table_scrolls_sideways_on_a_tablet(server, page):
    page.goto(f"{server.url}/?examples=1")
    settle(page)
    tables = "[...document.querySelectorAll('.lc-scroll')]"
    for width in (820, 1024, 1180):
        page.set_viewport_size({"width": width, "height": 768})
        page.wait_for_function(f"{tables}.filter(box => box.scrollWidth <= box.clientWidth).length == 2")
