"""The settings of the Compare page, and lists of stored records in a link."""

from dataclasses import replace

from lampcore.links import forecast
from lampcore.links.fields import Choice, Coded
from lampcore.links.stored import TAB, Pin, parse_pin

#: An empty list. Left out of the link, it would mean the default list, which changes as records are added.
NO_PINS = "none"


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


MOST_BATCHES = 24
BATCHES = pin_list("batches", "Batches", MOST_BATCHES, "The link keeps each batch at the revision shown here.")
METHOD: Choice[str | None] = Choice(
    "method", "Method", None, options=forecast.METHOD.options, help=forecast.METHOD.help
)
LEVEL = forecast.LEVEL
UNTIL = replace(forecast.UNTIL, help="Compare tests of different lengths at the same age.")

FIELDS = (BATCHES, METHOD, LEVEL, UNTIL, TAB)
