"""A product's life in a luminaire: the answer, the charts, the tests and the working."""

import streamlit as st

from lampcore.features.product import settings as link
from lampcore.features.product import tables, text
from lampcore.features.product.analyse import ProductAnalysis, default_edition
from lampcore.features.product.charts.arrhenius import arrhenius_chart, decaying
from lampcore.features.product.charts.curves import curves_chart
from lampcore.features.product.charts.life import life_chart
from lampcore.records import product as stored
from lampcore.records.examples import examples_shown
from lampcore.records.pin_lists import pins_of
from lampcore.store import Record
from lampcore.ui import show
from lampcore.ui.moved import moved_notices
from lampcore.ui.page import messages
from lampcore.ui.pin_lists import hold_records, newer_notice, pick_records
from lampcore.ui.view import View

_EXAMPLE = {"batch": "synthetic-led-module-4", link.TEMP.key: "80", link.CURRENT.key: "600"}


def product_view(view: View, records: list[Record], own: Record | None) -> ProductAnalysis | None:
    """The tests in `records`, seen from the batch `own` if there is one. None if they give no analysis."""
    if records:
        hold_records(view, link.CONDITIONS, records)
    else:
        # Not pinned, so that the product's batches are found once they have their temperatures.
        view.used.pop(link.CONDITIONS.key, None)
    product = None
    with st.container(), messages():
        if records:
            newer_notice(view, link.CONDITIONS, records)
            # The Life forecast page says it of its own batch.
            moved_notices(view, [r for r in records if view.page == "product" or own is None or r.pin != own.pin])
            product = stored.analyse_records(records, own, view)
            with st.container(gap="xsmall"):
                _answer(view, product, records)
            _evidence(product)
        else:
            _introduce(view)
    with st.expander("Choose the tests, the edition of TM-21 and the package's power", expanded=product is None):
        _choose_tests(view, records, own)
    return product


def _introduce(view: View) -> None:
    show.info(
        "TM-21 gives the life inside a luminaire from tests of one product at several temperatures and currents. "
        "Give each batch its product and case temperature on its Record tab, or choose batches below."
    )
    if examples_shown(view.store):
        show.link("See it on the synthetic example", "product", _EXAMPLE)


def _answer(view: View, product: ProductAnalysis, records: list[Record]) -> None:
    temp, current, at = st.columns(3)
    with temp:
        view.number(link.TEMP, product.temp_c)
    with current:
        view.number(link.CURRENT, product.current_ma, placeholder="Not stated in the tests")
    with at:
        view.number(link.AT, placeholder="Optional")
    result, check = product.result, product.check
    if result:
        show.answer(text.headline(product), check if product.declared_h else None, text.in_situ_basis(result))
        note = text.verdict_note(product)
        if note:
            show.text(note)
        if check and not product.declared_h:
            show.cards([check])
    else:
        show.error(product.no_result)
    heat = text.heat_sentence(product)
    if heat:
        show.text(heat, bold=True)
    elif result and product.claim is None:
        show.text("Enter a declared life in the sidebar to see how hot the LEDs may run and still meet it.")
    if result and product.at_h is not None:
        show.text(text.flux_sentence(result, product.at_h), bold=True)
    show.warnings([*stored.left_out_warnings(view.store, records), *product.warnings])


def _evidence(product: ProductAnalysis) -> None:
    """Where there is no result, the tests are still shown, so that the range they cover can be seen."""
    conditions, result = product.conditions, product.result
    if any(condition.forecast for condition in conditions.tested):
        left, right = st.columns(2)
        with left:
            show.chart(life_chart(product), "Life against case temperature", lambda: tables.sweep_table(product))
            show.small(text.BETWEEN_TESTS)
        with right:
            show.chart(curves_chart(conditions), "Flux of each test", lambda: tables.curves_table(conditions))
            show.small("Solid: measured. Dashed: projected, to the level or to the test's limit.")
    if product.check and product.declared_h:
        show.cards([product.check])
    show.table(tables.conditions_table(product))
    with st.expander("Working"):
        if result:
            show.table(tables.interpolation_table(result), title=False)
        if decaying(conditions):
            show.chart(arrhenius_chart(conditions, result), "Arrhenius plot")
            show.small(text.ARRHENIUS)


def _choose_tests(view: View, records: list[Record], own: Record | None) -> None:
    pick_records(view, link.CONDITIONS, "decay", records, link.MOST_CONDITIONS)
    first = own or next(iter(records), None)
    product = pins_of(stored.same_product(view.store, first)) if first else ()
    if product and set(product) != set(pins_of(records)):
        st.button("Use all batches of this product", on_click=view.set, args=(link.CONDITIONS, product))
    if records:
        left, right = st.columns(2)
        with left:
            stated = [record.decay.details for record in ([own] if own else records)]
            view.choice(link.EDITION, default_edition(stated, view))
        with right:
            view.number(link.PACKAGE, placeholder="Not given")
