"""Where the dashboard's own files and the user's database are."""

import os
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent

#: The folder with app.py, pages/, data/ and docs/: inside the package when installed, else the checkout.
APP_ROOT = PACKAGE / "_app" if (PACKAGE / "_app").is_dir() else PACKAGE.parent


def database_path(given: str | Path | None = None) -> Path:
    """The database named on the command line, else in LAMPCORE_DB, else the one in the user's data folder."""
    named = given or os.environ.get("LAMPCORE_DB")
    if named:
        # Unlike pathlib's, these do not raise at an unknown user's `~name` or a loop of links.
        return Path(os.path.realpath(os.path.expanduser(named)))  # noqa: PTH111
    from platformdirs import user_data_path

    return user_data_path("lampcore", appauthor=False) / "lampcore.duckdb"
