"""The lab's name, address, logo and numbering."""

import io
from datetime import UTC, date, datetime

import pytest
from PIL import Image

from lampcore.core.errors import InputError
from lampcore.core.report import Report
from lampcore.records.lab import lab_of
from lampcore.records.reporting.numbering import checked_pattern, next_number
from lampcore.reports.letterhead import Lab, checked_logo
from lampcore.reports.pdf import pdf_bytes
from lampcore.reports.provenance import Provenance
from tests.cli.kit import answer, refusal


def picture(kind, mode="RGB", size=(60, 20)):
    content = io.BytesIO()
    Image.new(mode, size).save(content, kind)
    return content.getvalue()


def test_the_command_changes_only_what_is_given_and_nothing_if_any_of_it_is_refused(store, tmp_path):
    logo = tmp_path / "logo.png"
    logo.write_bytes(picture("JPEG"))
    answer("lab", "--name", "Світло", "--address", "Street 1\nTown", "--logo", logo)
    settings = answer("lab", "--numbering", "L/{nnn}")
    heading = {"name": "Світло", "address": "Street 1\nTown", "logo": True}
    assert settings == heading | {"numbering": "L/{nnn}", "next_number": "L/001"}
    assert lab_of(store).logo_uri.startswith("data:image/jpeg;")
    logo.write_bytes(picture("GIF"))
    assert "“logo.png” is not a PNG or JPEG" in refusal("lab", "--name", "Other", "--logo", logo)
    assert "cannot be read" in refusal("lab", "--logo", tmp_path / "absent.png")
    assert answer("lab") == settings
    assert answer("lab", "--no-logo") == settings | {"logo": False}


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        (b'<svg xmlns="http://www.w3.org/2000/svg"/>', "is not a PNG or JPEG"),
        (b"", "is not a PNG or JPEG"),
        (picture("PNG", size=(600, 600))[:-200], "is damaged"),
        (picture("PNG", size=(4001, 1)), "is 4,001 by 1 pixels"),
        (picture("PNG") + bytes(2_000_000), "is larger than 2 MB"),
    ],
    ids=["svg", "empty", "cut", "wide", "large"],
)
def test_any_other_logo_is_refused_by_name(content, fault):
    with pytest.raises(InputError, match=f"“our.png” {fault}.* PNG or JPEG of at most 2 MB"):
        checked_logo(content, "our.png")


@pytest.mark.parametrize(("kind", "mode"), [("JPEG", "CMYK"), ("PNG", "P"), ("PNG", "LA"), ("PNG", "I;16")])
def test_every_kind_of_logo_reaches_the_pdf(kind, mode):
    lab = Lab("Lab", "Street", checked_logo(picture(kind, mode, (1800, 60)), "logo"))
    pdf = pdf_bytes(Report("Title", "Subject", "Answer.", (), (), "Method", ()), Provenance(lab, datetime.now(UTC)))
    assert b"/Width 900" in pdf


@pytest.mark.parametrize(
    ("pattern", "taken", "expected"),
    [
        ("TR-{year}-{nnnn}", ["TR-2025-0412", "EXAMPLE"], "TR-2026-0001"),
        ("TR-{year}-{nnnn}", ["tr-2026-0007", "TR-2026-3"], "TR-2026-0008"),
        ("{nn}/{month}.{yy}", ["99/03.26", "200/03x26"], "100/03.26"),
        ("ПВ {n}", ["ПВ 9"], "ПВ 10"),
    ],
)
def test_numbers(pattern, taken, expected):
    assert next_number(checked_pattern(pattern), date(2026, 3, 1), taken) == expected


@pytest.mark.parametrize("pattern", ["TR-{year}", "{n}{nn}", "{day}-{n}", "a?{n}", "/{n}", "x" * 40 + "{n}"])
def test_a_pattern_that_cannot_number_is_refused(pattern):
    with pytest.raises(InputError, match="numbering pattern"):
        checked_pattern(pattern)
