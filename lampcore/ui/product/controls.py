"""The Product page's sidebar."""

import streamlit as st

from lampcore.features.decay import settings as decay_link
from lampcore.features.product import settings as link
from lampcore.features.product.analyse import ProductAnalysis
from lampcore.records.pin_lists import pins_of
from lampcore.records.product import linked_conditions, listed_products, same_product
from lampcore.store import Entry, Record
from lampcore.ui.rule_sets import decision_control
from lampcore.ui.view import View


def pick_product(view: View, own: Record | None) -> list[Record]:
    """The link's tests, else those of the newest product, with a list in the sidebar to change it."""
    products = {entries[0].revision.id: entries for entries in listed_products(view.store)}

    def choose(batch_id: str) -> None:
        view.set(link.CONDITIONS, pins_of(same_product(view.store, view.store.load(batch_id))))

    def picked(batch_id: str) -> None:
        view.replace({})
        choose(batch_id)

    if products and own is None and not view.given(link.CONDITIONS):
        choose(next(iter(products)))
    records = linked_conditions(view.store, view, own)
    used = {record.revision.id for record in records}
    shown = next((key for key, entries in products.items() if any(e.revision.id in used for e in entries)), None)
    with st.sidebar:
        view.select("Product", _names(products), shown, picked, placeholder="Choose a product")
    return records


def claim_controls(view: View, product: ProductAnalysis) -> None:
    """The level, the claim, its decision rule and the readings that count."""
    claim = product.claim
    with st.sidebar:
        view.number(decay_link.LEVEL, product.conditions.level)
        view.number(decay_link.DECLARED, claim.hours if claim else None, placeholder="Not given")
        if claim:
            level, share = st.columns(2)
            with level:
                view.number(decay_link.DECLARED_LEVEL, claim.level, resets=(decay_link.LEVEL,), label="To L (%)")
            with share:
                view.number(decay_link.DECLARED_B, claim.b, label="For B (%)")
        if product.judge:
            decision_control(view, product.judge.decision_rule)
        view.number(decay_link.UNTIL, placeholder="All readings")


def _names(products: dict[str, list[Entry]]) -> dict[str, str]:
    names = {}
    for key, (entry, *_) in products.items():
        name = entry.product or entry.revision.source_name or entry.revision.name
        names[key] = f"{name} (example)" if entry.revision.example else name
    shown = list(names.values())
    return {key: f"{name} [{key}]" if shown.count(name) > 1 else name for key, name in names.items()}
