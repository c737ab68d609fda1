from playwright.sync_api import expect

from lampcore.ui.head_start import COMPILE_HINT
from tests.browser.kit import SERVE, Server, free_port


def test_under_a_sub_path_a_link_finds_its_server_at_once_and_fetches_plotly_once(page, database):
    port, answers = free_port(), []
    command = [*SERVE[:-1], "--url", f"http://127.0.0.1:{port}/lab/lamps", "--port"]
    page.on("response", lambda answer: answers.append(answer))
    with Server(database, command, port=port, base="/lab/lamps") as server:
        page.goto(f"{server.url}/forecast?batch=led-paper")
        expect(page.locator(".js-plotly-plot .scatterlayer .trace").first).to_be_attached()
        assert [answer.url for answer in answers if answer.status >= 400] == []
        (plotly,) = [answer.url for answer in answers if "/PlotlyChart." in answer.url]
        assert page.request.get(plotly).body().startswith(COMPILE_HINT)
        page.get_by_role("link", name="Reasons for the verdicts").click()
        page.wait_for_url(f"{server.url}/conformity?batch=led-paper*")
