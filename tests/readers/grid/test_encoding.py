"""Names in a file whose headings give no clue to its code page."""

import pytest

from lampcore.readers.grid.encoding import decode

WESTERN = ["Müller Licht", "Größe 3", "Société Générale", "Château", "Neë Rélâ-Ruçfôgö"]
POLISH = ["Łódź Światło", "Żarówka", "Oświetlenie Częstochowa"]
CYRILLIC = ["Иванов", "Петренко", "Космос", "Завод Заря", "Трубка малая"]


def cases(pages):
    return [(name, page) for page, names in pages.items() for name in names]


def decoded(name, page):
    text = f"batch,hours,flux\n{name},0,1000\n"
    (read, _), remarks = decode(text.encode(page), None)
    return read == text, list(remarks.warnings)


@pytest.mark.parametrize(("name", "page"), cases({"cp1252": WESTERN, "cp1250": POLISH, "cp1251": CYRILLIC}))
def test_a_name_in_a_windows_code_page_is_read_as_written(name, page):
    assert decoded(name, page)[0]


@pytest.mark.parametrize(
    ("name", "page"),
    cases({"cp850": [*WESTERN, "Tube à éclat"], "mac-roman": WESTERN, "cp852": POLISH})
    + cases({"cp866": CYRILLIC, "koi8-u": CYRILLIC}),
)
def test_a_name_in_a_rarer_code_page_is_right_or_warned_of(name, page):
    right, warnings = decoded(name, page)
    assert right or "does not name its encoding" in warnings[0]


@pytest.mark.parametrize("name", ["85 °C", "85°", "85 ºC", "Nº 1", "A – 1", "N—1", "1\xa0000\xa0h", "200 µs"])
def test_common_signs_need_no_warning(name):
    assert decoded(name, "cp1252") == (True, [])
