"""The In service tab: the batch's product, at the temperature and current inside the luminaire."""

from lampcore.features.product import settings as link
from lampcore.records.decay import Analysis
from lampcore.records.product import linked_conditions
from lampcore.ui import show
from lampcore.ui.product.view import product_view
from lampcore.ui.view import View


def draw(view: View, analysis: Analysis) -> None:
    """The Product page's view, starting from this batch's claim and condition."""
    product = product_view(view, linked_conditions(view.store, view, analysis.record), analysis.record)
    if product is None:
        return
    if product.result and product.result.method != analysis.evidence.method:
        show.small(f"This is by {product.result.method.title}, whose limit differs from that of the result at the top.")
    keys = {setting.key for setting in link.PAGE_FIELDS}
    params = {key: value for key, value in view.complete.items() if key in keys}
    show.link("Open this on the Product page", "product", params)
