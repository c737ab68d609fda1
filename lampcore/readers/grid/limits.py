"""The size of what can be read, and files read from disk within it."""

from pathlib import Path

from lampcore.core.errors import InputError

MAX_FILE_BYTES = 100 * 2**20
MAX_UNPACKED_BYTES = 400 * 2**20
MAX_READINGS = 2_000_000
MAX_CELLS = 30_000_000
MAX_COLUMNS = 16_384
MAX_PAGES = 200
MAX_LETTERS = 1_000_000

_FEWER_PAGES = "Save the pages with the tables of flux as a PDF of their own."
_SPLIT = "Split it into smaller files, for example one for each batch."


def read_path(path: str | Path) -> bytes:
    """A file's bytes. A missing or oversized file is refused before any of it is read."""
    path = Path(path)
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name a file in it.")
        check_file_size(path.stat().st_size)
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"There is no file {path}. Check its name and folder.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be opened ({error.strerror}). Close it elsewhere, or use a copy.") from None
    check_file_size(len(data))
    return data


def check_file_size(size: int) -> None:
    """Refuse a file of more than MAX_FILE_BYTES."""
    if size > MAX_FILE_BYTES:
        raise InputError(f"The file is larger than the limit of {MAX_FILE_BYTES >> 20} MB. {_SPLIT}")


def check_unpacked_size(size: int) -> None:
    """Refuse a workbook that unpacks to more than MAX_UNPACKED_BYTES."""
    if size > MAX_UNPACKED_BYTES:
        raise InputError(f"The workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB. {_SPLIT}")


def check_shape(rows: int, columns: int) -> None:
    """Refuse a table whose rectangle of cells would not fit in memory."""
    if rows * columns > MAX_CELLS or columns > MAX_COLUMNS:
        raise InputError(
            f"The table spans {rows:,} rows and {columns:,} columns, beyond the limit of {MAX_CELLS:,} cells or "
            f"{MAX_COLUMNS:,} columns. Delete stray cells far from the readings, or split the file."
        )


def check_readings(number: int) -> None:
    """Refuse more than MAX_READINGS."""
    if number > MAX_READINGS:
        raise InputError(f"The file has more than the limit of {MAX_READINGS:,} readings. {_SPLIT}")


def check_pages(number: int) -> None:
    """Refuse a PDF of more than MAX_PAGES."""
    if number > MAX_PAGES:
        raise InputError(f"The PDF has {number:,} pages, more than the limit of {MAX_PAGES}. {_FEWER_PAGES}")


def check_letters(number: int) -> None:
    """Refuse a PDF of more than MAX_LETTERS."""
    if number > MAX_LETTERS:
        raise InputError(f"The PDF has more than the limit of {MAX_LETTERS:,} letters. {_FEWER_PAGES}")
