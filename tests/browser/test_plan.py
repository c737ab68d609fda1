import csv

from playwright.sync_api import expect

from tests.browser.kit import copied_link, new_page, settle


def test_from_a_stored_batch_to_a_plan_its_schedule_and_its_link(server, browser, page):
    page.goto(f"{server.url}/forecast?batch=synthetic-led")
    page.get_by_role("link", name="Plan maintenance from it").click()
    expect(page.get_by_text("fitted to 20 lamps of Synthetic LED batch")).to_be_visible()
    settle(page)
    lamps = page.get_by_role("spinbutton", name="Lamps installed")
    lamps.fill("5000")
    lamps.press("Enter")
    expect(page.get_by_text("optimal for 5,000 lamps")).to_be_visible()
    settle(page)
    answer = page.locator(".lc-answer").inner_text()

    with page.expect_download() as download:
        page.get_by_role("button", name="CSV", exact=True).click()
    rows = list(csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines()))
    assert len(rows) == 40
    assert answer.startswith(f"Buy {sum(int(row['Lamps to replace']) for row in rows):,} lamps")

    link, colleague = copied_link(page), new_page(browser)
    assert "batch=synthetic-led&rev=1" in link
    colleague.goto(link)
    expect(colleague.locator(".lc-answer")).to_have_text(answer)
