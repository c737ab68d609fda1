"""The In service tab: the life at the temperature and current inside the luminaire."""

import streamlit as st

from lampcore.features.product import settings as link
from lampcore.features.product.analyse import default_edition, default_place
from lampcore.features.product.charts import arrhenius_chart, decaying
from lampcore.features.product.tables import conditions_table, interpolation_table
from lampcore.features.product.text import flux_sentence, in_situ_answer, in_situ_basis
from lampcore.records import product as in_situ
from lampcore.records.decay import Analysis
from lampcore.records.examples import examples_shown
from lampcore.records.pin_lists import pins_of
from lampcore.store import Record
from lampcore.ui import show
from lampcore.ui.page import messages
from lampcore.ui.pin_lists import hold_records, newer_notice, pick_records
from lampcore.ui.view import View

FIELDS = link.FIELDS
_EXAMPLE = {"batch": "synthetic-led-module-4", "tab": "in_situ", link.TEMP.key: "92", link.CURRENT.key: "600"}


def draw(view: View, analysis: Analysis) -> None:
    """Where there is no result, the tests are still shown, so that the range they cover can be seen."""
    records = in_situ.linked_conditions(view.store, view, analysis.record)
    if records:
        hold_records(view, link.CONDITIONS, records)
    else:
        # Not pinned, so that the product's batches are found once they have their temperatures.
        view.used.pop(link.CONDITIONS.key)
    answer = st.container()
    with st.expander("Choose the tests, the edition of TM-21 and the package's power", expanded=not records):
        _choose_tests(view, analysis, records)
    with answer, messages():
        if records:
            newer_notice(view, link.CONDITIONS, records)
            _interpolate(view, analysis, records)
        else:
            show.info(
                "TM-21 gives the life inside a luminaire from tests of one product at several temperatures and "
                "currents. Give each batch its product and case temperature on the Record tab, or choose batches below."
            )
            if examples_shown(view.store):
                show.link("See it on the synthetic example", "forecast", _EXAMPLE)


def _interpolate(view: View, analysis: Analysis, records: list[Record]) -> None:
    product = in_situ.analyse_records(records, analysis.record, view)
    conditions = product.conditions
    temp_c, current_ma = default_place(conditions, analysis.batch)
    columns = st.columns(3)
    with columns[0]:
        view.number(link.TEMP, temp_c)
    with columns[1]:
        view.number(link.CURRENT, current_ma, placeholder="Not stated in the tests")
    with columns[2]:
        view.number(link.AT, placeholder="Optional")
    with st.container(), messages():
        result = product.required_result()
        show.answer(in_situ_answer(result, product.declared_h), detail=in_situ_basis(result))
        if result.method != analysis.evidence.method:
            show.text(f"This is by {result.method.title}, whose limit differs from that of the result at the top.")
        if product.at_h is not None:
            show.text(flux_sentence(result, product.at_h), bold=True)
        show.warnings(product.warnings)
    tests = conditions_table(conditions, product.result)
    if decaying(conditions):
        show.chart(arrhenius_chart(conditions, product.result), "Arrhenius plot")
        show.small(
            "The activation energy is the slope of this Arrhenius plot: the higher, the more heat shortens life."
        )
    show.table(tests)
    if product.result:
        with st.expander("Working"):
            show.table(interpolation_table(product.result), title=False)


def _choose_tests(view: View, analysis: Analysis, records: list[Record]) -> None:
    pick_records(view, link.CONDITIONS, "decay", records, link.MOST_CONDITIONS)
    product = pins_of(in_situ.same_product(view.store, analysis.record))
    if product and set(product) != set(pins_of(records)):
        st.button("Use all batches of this product", on_click=view.set, args=(link.CONDITIONS, product))
    if records:
        left, right = st.columns(2)
        with left:
            view.choice(link.EDITION, default_edition([analysis.batch.details], view))
        with right:
            view.number(link.PACKAGE, placeholder="Not given")
