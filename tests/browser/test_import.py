from playwright.sync_api import expect

from lampcore.records.edits.editing import restated, save_edits
from lampcore.records.kinds import link_to
from lampcore.store import open_store
from tests.browser.kit import settle
from tests.support_files import imported, lumens, rounds_csv


def upload(page, name, content):
    page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/csv", "buffer": content})


def test_a_slipped_decimal_is_corrected_before_saving(server, page):
    right = lumens("A2", 4000, 2e-5)
    page.goto(f"{server.url}/import")
    upload(page, "Slipped rack.csv", rounds_csv(0, 6000, {("A2", 4000): right * 10}, alpha_per_h=2e-5))
    expect(page.get_by_text("Lamp A2 at 4,000 h reads")).to_be_visible()
    page.get_by_role("spinbutton", name="Right value").fill(str(right))
    page.get_by_role("textbox", name="Reason").fill("Typing slip")
    page.get_by_role("textbox", name="Your name").fill("Ada")
    page.get_by_role("button", name="Apply").click()
    expect(page.get_by_text("L70 is 17,800 h")).to_be_visible()
    settle(page)
    expect(page.get_by_role("button", name="Save", exact=True)).to_be_in_viewport()
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Slipped rack, revision 1")).to_be_visible()
    page.get_by_role("tab", name="Record").click()
    expect(page.get_by_text("Imported; Corrected lamp A2 at 4,000 h")).to_contain_text("(Typing slip)")


def test_readings_are_added_on_top_of_a_colleagues_revision_and_their_file_downloads(server, page):
    store, new_round = open_store(server.database), rounds_csv(6000, 6000, alpha_per_h=3e-5)
    record = imported(store, rounds_csv(0, 5000, alpha_per_h=3e-5), "Growing rack.csv")
    page.goto(f"{server.url}/{link_to(record.revision)}&tab=record")
    page.get_by_text("Add readings").click()
    upload(page, "round 6.csv", new_round)
    expect(page.get_by_text("L70(6k) = 11,900 h")).to_be_visible()
    page.get_by_role("textbox", name="Your name").fill("Ada")
    page.keyboard.press("Enter")
    settle(page)

    save_edits(store, [(record, restated(record.content, None, {"maker": "Acme"}))], "Bo")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Theirs is kept, and yours is not saved yet")).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Save on top of revision 2").click()
    expect(page.get_by_text("Growing rack, revision 3")).to_be_visible()
    settle(page)
    with page.expect_download() as download:
        page.get_by_role("button", name="round 6.csv").click()
    assert download.value.path().read_bytes() == new_round
    batch = store.load(record.revision.id).decay
    assert (len(batch.readings), batch.details.maker) == (21, "Acme")
