"""Product: how long will these LEDs last in my luminaire, and how hot may they run?"""

from lampcore.features.product import settings as link
from lampcore.features.product.text import product_name
from lampcore.records.product import linked_own
from lampcore.ui.page import page, subject
from lampcore.ui.product.controls import claim_controls, pick_product
from lampcore.ui.product.view import product_view
from lampcore.ui.report_menu import report_button

with page("product", link.PAGE_FIELDS) as view:
    own = linked_own(view.store, view)
    product = product_view(view, pick_product(view, own), own)
    if product:
        name = product_name(product.conditions)
        subject(view, name)
        claim_controls(view, product)
        if product.result:
            report_button(view, name)
