"""The settings in a link that its page does not know."""

from lampcore.core import formatting
from lampcore.features.compare import settings as compare
from lampcore.features.flashtube import settings as flashtube
from lampcore.features.maintenance import settings as plan
from lampcore.features.product import settings as product
from lampcore.features.switching import settings as switching
from lampcore.records import forecast_settings as forecast
from lampcore.records.overview import settings as overview
from lampcore.records.reporting.report_links import Link

_FIELDS_OF_KIND = {
    "overview": overview.FIELDS,
    "decay": forecast.FIELDS,
    "product": product.PAGE_FIELDS,
    "compare": compare.FIELDS,
    "switching": switching.PAGE_FIELDS,
    "plan": plan.FIELDS,
    "flashtube": flashtube.FIELDS,
}


def unknown_settings(link: Link) -> str:
    """A sentence that names them, since a mistyped setting leaves the default in its place; empty if there are none."""
    known = {setting.key for setting in _FIELDS_OF_KIND[link.kind]}
    unknown = [f"“{key[:40]}”" for key in link.params if key not in known]
    return f"The link sets {formatting.listing(unknown)}, which its page does not know." if unknown else ""
