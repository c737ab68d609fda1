"""Read a report as its recipient would."""

import io
import shutil
import subprocess

import pytest
from python_calamine import CalamineWorkbook


def pdf_text(content):
    """The words of a PDF in the order in which they were set, on one line."""
    if not shutil.which("pdftotext"):
        pytest.skip("needs pdftotext, from poppler-utils")
    found = subprocess.run(
        ["pdftotext", "-raw", "-enc", "UTF-8", "-", "-"], input=content, capture_output=True, check=True
    )
    return " ".join(found.stdout.decode("utf-8").split())


def says(words, *phrases):
    """Line breaks and kerning move spaces about, so they are not compared."""
    missing = [phrase for phrase in phrases if phrase.replace(" ", "") not in words.replace(" ", "")]
    assert not missing, words


def sheets(content):
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: workbook.get_sheet_by_name(name).to_python() for name in workbook.sheet_names}
