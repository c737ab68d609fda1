"""Both sign-ins, each on a server of its own that has just started."""

import random
import re
import threading
from contextlib import contextmanager

import oidc_provider_mock
from playwright.sync_api import expect
from werkzeug.serving import make_server

from lampcore.store import Query
from tests.browser.kit import SERVE, STREAMLIT_RUN, Server, free_port, new_page, settle
from tests.reports.kit import pdf_text

LINK = "forecast?batch=led-paper&level=80"
ANSWER = "L80 is 21,900 h"
PASSWORD = "пароль of the lab"


def outside_requests(page):
    """Stop all that is asked of any other host, and return the list that it is noted in."""
    asked = []

    def stop(route):
        asked.append(route.request.url)
        route.abort()

    page.context.route(re.compile(r"^https?://(?!127\.0\.0\.1:)"), stop)
    return asked


def received(page):
    """All that the server sends to the page from now on, shown or not."""
    frames = []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: frames.append(frame)))
    return frames


def type_password(page, password=PASSWORD):
    page.wait_for_selector("input[type=password]:focus")
    page.keyboard.type(password)
    page.keyboard.press("Enter")


def download_report(page):
    settle(page)
    page.get_by_role("button", name="Report").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="PDF report").click()
    return download.value


def save_design(page, server, name, person=None):
    page.goto(f"{server.url}/flashtube")
    settle(page)
    page.get_by_role("button", name="Save").click()
    page.get_by_label("Save as").fill(name)
    if person:
        page.get_by_role("textbox", name="Your name").fill(person)
    page.get_by_test_id("stFormSubmitButton").get_by_role("button", name="Save").click()
    expect(page.get_by_role("heading", name=f"{name}, revision 1")).to_be_visible()


def authors(store):
    return [entry.revision.author for entry in store.entries(Query(("flashtube",)))]


def sign_out(page):
    page.get_by_role("button", name="Account").click()
    page.get_by_role("button", name="Sign out").click()


def test_the_password_from_a_link_to_signing_out(browser, page, store, tmp_path):
    outside, frames = outside_requests(page), received(page)
    passwords = {"LAMPCORE_PASSWORD": PASSWORD, "LAMPCORE_VIEW_PASSWORD": "only looking"}
    with Server(store.path, env=passwords, cwd=tmp_path) as server:
        page.goto(f"{server.url}/{LINK}")
        page.wait_for_selector("input[type=password]")
        assert frames and b"LED lamps" not in b"".join(frames)
        type_password(page)
        expect(page.get_by_text(ANSWER)).to_be_visible()
        assert b"LED lamps" in b"".join(frames)

        report = download_report(page)
        assert ANSWER in pdf_text(report.path().read_bytes())
        assert page.request.get(report.url).status == 200
        assert new_page(browser).request.get(report.url).status == 403

        tab = page.context.new_page()
        save_design(tab, server, "First", "Ірина")
        tab.wait_for_function("document.cookie.includes('lampcore_name')")
        assert f"lampcore_pass_{server.port}" in [cookie["name"] for cookie in page.context.cookies()]
        save_design(tab, server, "Second")
        assert authors(store) == ["Ірина", "Ірина"]

        sign_out(tab)
        expect(tab.locator("input[type=password]")).to_be_visible()
        tab.wait_for_function("!document.cookie.includes('lampcore_')")
        page.get_by_role("link", name="Conformity").click()
        expect(page.locator("input[type=password]")).to_be_visible()

        viewer = new_page(browser)
        viewer.goto(f"{server.url}/{LINK}")
        type_password(viewer, "only looking")
        expect(viewer.get_by_role("button", name="View only")).to_be_visible()
        assert ANSWER in pdf_text(download_report(viewer).path().read_bytes())
    assert outside == []
    assert f"lampcore is running at {server.url}" in server.output
    assert "Traceback" not in server.output


def test_a_cold_link_under_plain_streamlit_run(page, database):
    frames = received(page)
    with Server(database, STREAMLIT_RUN, {"LAMPCORE_PASSWORD": PASSWORD}) as server:
        page.goto(f"{server.url}/{LINK}")
        page.wait_for_selector("input[type=password]")
        assert frames and b"LED lamps" not in b"".join(frames)
        assert not database.exists()
        type_password(page)
        expect(page.get_by_text(ANSWER)).to_be_visible()


@contextmanager
def oidc_provider():
    # So many groups make cookies of more than 8 kB, as a company's do.
    groups = [random.Random(number).randbytes(18).hex() for number in range(120)]
    claims = {"name": "Тестер", "email": "tester@lab.test", "groups": groups}
    person = oidc_provider_mock.User(sub="tester", claims=claims)
    provider = make_server("127.0.0.1", 0, oidc_provider_mock.app(user_claims=[person]), threaded=True)
    threading.Thread(target=provider.serve_forever, args=(0.05,), daemon=True).start()
    try:
        yield f"http://127.0.0.1:{provider.server_port}"
    finally:
        provider.shutdown()
        provider.server_close()


def test_oidc_from_a_link_to_signing_out(browser, page, store, tmp_path, monkeypatch):
    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
    outside_requests(page)
    frames, port, secrets = received(page), free_port(), tmp_path / "secrets.toml"
    command = [*SERVE[:-1], "--secrets", str(secrets), "--port"]
    with oidc_provider() as provider:
        secrets.write_text(
            f'[auth]\nredirect_uri = "http://127.0.0.1:{port}/oauth2callback"\ncookie_secret = "{"s" * 32}"\n'
            'client_id = "lampcore"\nclient_secret = "secret"\n'
            f'server_metadata_url = "{provider}/.well-known/openid-configuration"\nwriters = ["Tester@lab.test"]\n',
            "utf-8-sig",
        )
        with Server(store.path, command, {"NO_PROXY": "127.0.0.1"}, port=port) as server:
            secrets.write_text("")
            page.goto(f"{server.url}/{LINK}")
            page.get_by_role("button", name="Sign in with your company account").click()
            page.wait_for_url(f"{provider}/**")
            assert frames and b"LED lamps" not in b"".join(frames)
            page.get_by_role("button", name="tester").click()
            expect(page.get_by_text(ANSWER)).to_be_visible()

            kept = [cookie["name"] for cookie in page.context.cookies() if "_user" in cookie["name"]]
            assert all(name.startswith(f"lc{port}_") for name in kept)
            assert sum(len(cookie["value"]) for cookie in page.context.cookies()) > 8192

            report = download_report(page)
            assert report.path().read_bytes().startswith(b"%PDF")
            assert new_page(browser).request.get(report.url).status == 403
            save_design(page, server, "Design")
            assert authors(store) == ["Тестер (tester@lab.test)"]

            sign_out(page)
            page.get_by_role("button", name="End session").click()
            expect(page.get_by_role("button", name="Sign in with your company account")).to_be_visible()
            page.wait_for_function("!document.cookie.includes('lampcore_')")
    assert "Traceback" not in server.output
