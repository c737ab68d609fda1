"""The settings in a link that its page does not know."""

from lampcore.core import formatting
from lampcore.core.pins import TAB
from lampcore.core.rule_sets import RULES
from lampcore.features.compare import settings as compare
from lampcore.features.decay import sections
from lampcore.features.decay import settings as decay
from lampcore.features.flashtube import settings as flashtube
from lampcore.features.maintenance import settings as plan
from lampcore.features.product import settings as product
from lampcore.features.switching import settings as switching
from lampcore.features.test_plan import settings as test_plan
from lampcore.records.overview import settings
from lampcore.records.reporting.report_links import Link

_FIELDS_OF_KIND = {
    "overview": settings.FIELDS,
    "decay": (*decay.FIELDS, TAB, *sections.FIELDS, *product.FIELDS, *test_plan.FIELDS),
    "product": product.PAGE_FIELDS,
    "compare": (*compare.FIELDS, RULES),
    "switching": (*switching.FIELDS, TAB),
    "plan": plan.FIELDS,
    "flashtube": flashtube.FIELDS,
}
#: It opens a page's form, and changes no result.
_FORM_KEY = "add"


def unknown_settings(link: Link) -> str:
    """A sentence that names them, since a mistyped setting leaves the default in its place; empty if there are none."""
    known = {_FORM_KEY, *(setting.key for setting in _FIELDS_OF_KIND[link.kind])}
    unknown = [f"“{key[:40]}”" for key in link.params if key not in known]
    return f"The link sets {formatting.listing(unknown)}, which its page does not know." if unknown else ""
