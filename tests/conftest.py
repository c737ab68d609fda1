import pytest
from hypothesis import settings

from lampcore.store import open_store
from tests.support import SHARED_DATA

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
        pytest.skip("needs the reference data in ../shared/data, which is not ours to redistribute")
    return SHARED_DATA


@pytest.fixture
def store(database):
    return open_store(database)


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail a test that would be skipped")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome = "failed"
    return report
