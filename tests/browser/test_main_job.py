"""From a file to a shared verdict, in Chromium."""

import re
from dataclasses import replace

from playwright.sync_api import expect

from lampcore.store import Store
from tests.benchmarks.labs import filled_store
from tests.benchmarks.many_viewers import crowd
from tests.browser.kit import STREAMLIT_RUN, Server, copied_link, new_page, settle
from tests.support import HOSTILE_NAME, INPUTS, lamps_batch, stored

ANSWER = "L70 is 20,300 h, short of the declared 25,000 h (L70B50)"


def test_upload_save_and_open_the_copied_link_on_a_cold_server(browser, page, database):
    with Server(database) as server:
        page.goto(server.url)
        page.get_by_role("link", name="Import a file").click()
        page.locator("input[type=file]").set_input_files(INPUTS / "long.csv")
        page.get_by_role("spinbutton", name="Declared life (h)").fill("25000")
        page.get_by_role("textbox", name="Your name").fill("Technician")
        settle(page)
        page.get_by_role("button", name="Save", exact=True).click()
        page.wait_for_url(re.compile(r"/forecast\?"))
        expect(page.locator(".lc-answer")).to_contain_text(ANSWER)
        expect(page.locator(".lc-answer .lc-badge")).to_have_text("✗ Fail")
        expect(page.locator(".lc-badges")).to_contain_text("✓ EU survival: pass")
        page.get_by_role("spinbutton", name="Readings up to").fill("5000")
        page.keyboard.press("Enter")
        expect(page.locator(".lc-answer")).to_contain_text("provisionally")
        seen, link = page.locator(".lc-answer").inner_text(), copied_link(page)
    settings = "method=iec62612&level=70&declared=25000&rules=none&until=5000&tab=curve"
    assert re.fullmatch(rf"{server.url}/forecast\?batch=\w+&rev=1&{settings}", link)

    # Plain `streamlit run` is the harder case: it would run the page without app.py.
    with Server(database, STREAMLIT_RUN, port=server.port) as again:
        colleague = new_page(browser)
        colleague.goto(link)
        expect(colleague.locator(".lc-answer")).to_contain_text(seen)
        expect(colleague.locator(".js-plotly-plot")).to_contain_text("Measured mean")
        colleague.get_by_role("link", name="Reasons for the verdicts").click()
        expect(colleague.locator(".lc-card")).to_have_count(4)
        expect(colleague.get_by_role("link", name="Maintenance plan", exact=True)).to_be_visible()
        # The page writes its full address last.
        expect(colleague).to_have_url(re.compile(r"/conformity\?.*until=5000.*rules=none"))
        settle(colleague)
        colleague.go_back()
        expect(colleague.locator(".lc-answer")).to_contain_text(seen)
        expect(colleague).to_have_url(link)
    assert "Traceback" not in server.output + again.output


def test_names_stay_text_on_pages_and_in_charts(server, page):
    name = f"{HOSTILE_NAME} http://a.example www.b.example c@d.example :smile: -> `e`"
    batch = lamps_batch([0, 1000, 2000, 3000], [[800, 790, 780, 770], [800, 790, float("nan"), None]], name)
    record = stored(Store(server.database), replace(batch, readings=replace(batch.readings, lamps=("A", name))), name)
    for link, place in [
        (f"?search={record.revision.id}", ".lc-link"),
        (f"forecast?batch={record.revision.id}", "[data-testid=stAlert]"),
        (f"conformity?batch={record.revision.id}", ".lc-card"),
    ]:
        page.goto(f"{server.url}/{link}")
        found = page.locator(place).filter(has_text="Лампа").first
        assert name in found.inner_text().replace("\u2060", "")
        assert found.locator("img, code, strong, .katex, a[href*=example]").count() == 0


def test_simultaneous_viewers_and_an_importer_get_their_own_answers(database, tmp_path):
    store, ids = filled_store(database, 6)
    with Server(database) as server:
        faults, seconds, (imported,) = crowd(server, store, ids, tmp_path, changes=3, imports=1)
    assert (faults, len(seconds), store.load(imported).revision.name) == ([], 18, "Late 0")
