"""The settings by which a link names stored records."""

import re
from typing import NamedTuple

from lampcore.core.settings import Coded, Number, Text

#: An empty list. Left out of the link, it would mean the default list, which changes as records are added.
NO_PINS = "none"


class Pin(NamedTuple):
    """A record, at one revision or (None) at its latest. Written `k3f9x2.2` or `k3f9x2`."""

    id: str
    revision: int | None

    def __str__(self) -> str:
        return self.id if self.revision is None else f"{self.id}.{self.revision}"


def parse_pin(written: str) -> Pin:
    """From `k3f9x2.2` or `k3f9x2`."""
    match = re.fullmatch(r"([a-z0-9-]+)(?:\.([1-9][0-9]{0,8}))?", written)
    if not match:
        raise ValueError("an id with an optional revision, such as k3f9x2.1")
    return Pin(match[1], int(match[2]) if match[2] else None)


def pin_list(key: str, label: str, most: int, help: str) -> Coded[tuple[Pin, ...] | None]:
    """A setting that lists up to `most` records, separated by commas. None is "not chosen yet"."""

    def decode(written: str) -> tuple[Pin, ...]:
        listed = () if written == NO_PINS else tuple(dict.fromkeys(map(parse_pin, written.split(","))))
        if len(listed) > most:
            raise ValueError(f"a list of at most {most} ids")
        return listed

    def encode(listed: tuple[Pin, ...] | None) -> str:
        return ",".join(map(str, listed or ())) or NO_PINS

    return Coded(key, label, None, help=help, decode=decode, encode=encode)


BATCH = Text("batch", "Batch", "")
REVISION: Number[int | None] = Number("rev", "Revision", None, low=1, high=1e9, whole=True)
#: The saved plan or design that a link's settings came from. It changes no number.
SAVED: Coded[Pin | None] = Coded("saved", "Saved as", None, decode=parse_pin, encode=str)
TAB = Text("tab", "Tab", "")
