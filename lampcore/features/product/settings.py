"""The settings of a product's life in service, besides those of a flux test."""

from lampcore.core.decision_rules import DECISION_RULE
from lampcore.core.pins import BATCH, REVISION, pin_list
from lampcore.core.settings import Choice, Number
from lampcore.features.decay import settings as decay
from lampcore.features.decay.model.methods import METHODS
from lampcore.features.product.model.conditions import EDITIONS, ZERO_CELSIUS_K

MOST_CONDITIONS = 60
CONDITIONS = pin_list(
    "conditions", "Test conditions", MOST_CONDITIONS, "Batches of one product, each at its own temperature and current."
)
TEMP: Number[float | None] = Number(
    "insitu_temp",
    "Case temperature (°C)",
    None,
    above=-ZERO_CELSIUS_K,
    step=5,
    help="Measured on the LED's case, inside the luminaire (in situ).",
    flag="--temp-c",
)
CURRENT: Number[float | None] = Number(
    "insitu_current",
    "Drive current (mA)",
    None,
    above=0,
    step=50,
    help="The current through the LED in the luminaire.",
    flag="--current-ma",
)
AT: Number[float | None] = Number(
    "insitu_at",
    "Flux after (h)",
    None,
    above=0,
    step=5000,
    help="Also give the projected flux at this hour.",
    flag="--at",
)
PACKAGE: Number[float | None] = Number(
    "package_watts",
    "Package's rated power (W)",
    None,
    above=0,
    step=0.1,
    help="Rated maximum current times forward voltage. It sets how far apart two tested currents may be.",
)
EDITION = Choice(
    "edition", "Edition", EDITIONS[0], options={key: METHODS[key].title for key in EDITIONS}, flag="--method"
)

#: What `analyse` reads, and the command has flags for.
ANALYSIS_FIELDS = (TEMP, CURRENT, AT, PACKAGE, EDITION)
FIELDS = (CONDITIONS, *ANALYSIS_FIELDS)
#: The Product page's. With `batch`, it looks at the product from that batch, as the In service tab does.
PAGE_FIELDS = (
    BATCH,
    REVISION,
    *FIELDS,
    decay.LEVEL,
    decay.DECLARED,
    decay.DECLARED_LEVEL,
    decay.DECLARED_B,
    DECISION_RULE,
    decay.UNTIL,
    decay.UNITS,
)
