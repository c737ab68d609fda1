"""The settings of the Compare page."""

from dataclasses import replace

from lampcore.links import forecast
from lampcore.links.fields import Choice
from lampcore.links.stored import TAB, pin_list

MOST_BATCHES = 24
BATCHES = pin_list("batches", "Batches", MOST_BATCHES, "The link keeps each batch at the revision shown here.")
METHOD: Choice[str | None] = Choice(
    "method", "Method", None, options=forecast.METHOD.options, help=forecast.METHOD.help
)
LEVEL = forecast.LEVEL
UNTIL = replace(forecast.UNTIL, help="Compare tests of different lengths at the same age.")

FIELDS = (BATCHES, METHOD, LEVEL, UNTIL, TAB)
