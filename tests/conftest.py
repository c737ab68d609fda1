import pytest
from hypothesis import settings

from lampcore.store import open_store
from tests.support import SHARED_DATA

NO_OUTSIDE_DATA = "needs the reference data in ../shared/data, which is not ours to redistribute"

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def database(tmp_path, monkeypatch):
    """Keep every test away from the user's own database and password."""
    path = tmp_path / "lab.duckdb"
    monkeypatch.setenv("LAMPCORE_DB", str(path))
    monkeypatch.delenv("LAMPCORE_PASSWORD", raising=False)
    return path


@pytest.fixture(scope="session")
def shared_data():
    if not SHARED_DATA.is_dir():
        pytest.skip(NO_OUTSIDE_DATA)
    return SHARED_DATA


@pytest.fixture
def store(database):
    return open_store(database)


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail a test that skips for anything but outside data")


def lacks_outside_data(item):
    """A clone with no ../shared beside it cannot have that data. Where the folder is there, the data must be too."""
    return "shared_data" in item.fixturenames and not SHARED_DATA.parent.exists()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips") and not lacks_outside_data(item):
        report.outcome = "failed"
    return report
