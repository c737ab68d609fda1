from urllib.parse import parse_qsl, urlsplit

import pytest
from hypothesis import given
from hypothesis import strategies as some

from lampcore.core.pins import SAVED, pin_list
from lampcore.core.settings import Flag, LinkError, Number, Settings, Text, address


@given(some.floats(allow_nan=False, allow_infinity=False), some.text(min_size=1))
def test_a_link_gives_back_exactly_what_was_put_in(number, words):
    written, size, name = Settings({}), Number("size", "Size", None), Text("name", "Name", "")
    written.show(size, number)
    written.show(name, words)
    read = Settings(dict(parse_qsl(urlsplit(address("page", written.complete)).query)))
    assert (read.get(size), read.get(name)) == (number, words)


@pytest.mark.parametrize(
    ("setting", "written"),
    [
        *((Number("n", "N", 1, above=0, high=10, whole=True), bad) for bad in ("0", "11", "1.5", "nan", "inf", "1,0")),
        (Number("n", "N", 1.0), "inf"),
        (Flag("f", "F", False), "yes"),
        (SAVED, "abc.0"),
        (pin_list("p", "P", 5, ""), "abc.1,,def"),
    ],
)
def test_a_bad_value_is_refused_not_replaced(setting, written):
    with pytest.raises(LinkError, match="must be"):
        Settings({setting.key: written}).get(setting)
