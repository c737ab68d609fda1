import pytest

from tests.browser.kit import Server, chromium, new_page


@pytest.fixture(scope="package")
def browser():
    with chromium() as browser:
        if browser is None:
            pytest.skip("needs Chromium: put it on the PATH, or name it in LAMPCORE_CHROMIUM")
        yield browser


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    """One server that tests share, so each gives what it saves a name of its own. `server.database` is its file."""
    database = tmp_path_factory.mktemp("server") / "lab.duckdb"
    with Server(database) as server:
        server.database = database
        yield server
    assert "Traceback" not in server.output, server.output


@pytest.fixture
def page(browser):
    yield new_page(browser)
    for context in browser.contexts:
        context.close()
