"""What saving a batch would give, shown before it is saved."""

import streamlit as st

from lampcore.core import formatting
from lampcore.core.batches import LATEST_INITIAL_H, DecayBatch, SwitchingBatch
from lampcore.core.errors import InputError
from lampcore.features.conformity.model.evidence import gather
from lampcore.features.conformity.rules.sets import standard_checks
from lampcore.features.decay import text
from lampcore.features.decay.charts.curve import curve_chart, forecast_chart
from lampcore.features.decay.model.methods import default_method
from lampcore.features.switching import text as switching_sentences
from lampcore.features.switching.analyse import assess
from lampcore.features.switching.charts.life import estimates_chart
from lampcore.records.editing import movement
from lampcore.records.history import differences_table
from lampcore.records.importing import Proposal, contradiction, merge_sentence
from lampcore.records.merging import MixedScaleError
from lampcore.records.uploads import contents_sentence
from lampcore.store import Content, Store
from lampcore.ui import show
from lampcore.ui.importing import fixing
from lampcore.ui.importing.session import ImportSession

_CHART_HEIGHT = 290
_ON_CHANGE = {"keep": "Keep the stored values", "replace": "Replace them with these"}


def preview(
    store: Store, desk: ImportSession, file: str, key: str, proposal: Proposal | InputError, assumed: tuple[str, ...]
) -> None:
    """A new batch's forecast, or what an addition changes; then its doubts. `assumed` are the reader's warnings."""
    if isinstance(proposal, InputError):
        show.error(str(proposal))
        show.warnings(assumed)
        if isinstance(proposal, MixedScaleError):
            _scale_question(desk, file, key, proposal)
        fixing.fixes_made(desk, key, None)
        return
    if proposal.merge:
        _addition(store, desk, key, proposal, assumed)
    elif proposal.problem:
        show.answer("This needs a correction before it can be saved.", detail=contents_sentence(proposal.batch))
        show.warnings(assumed)
        if isinstance(proposal.batch, DecayBatch) and proposal.batch.readings.hours.min() > LATEST_INITIAL_H:
            show.info("If these are only the new rounds of a stored batch, add them on that batch's Record tab.")
    elif isinstance(proposal.batch, DecayBatch):
        _forecast(proposal.batch, assumed)
    else:
        _switching(proposal.batch, assumed)
    if proposal.problem and isinstance(proposal.batch, SwitchingBatch):
        show.error(proposal.problem)
    fixing.fixes_made(desk, key, proposal)
    if proposal.done or proposal.problem:
        fixing.doubts(desk, key, proposal)


def movement_of(store: Store, before: Content, after: Content) -> None:
    """How a change moves the result and the badges."""
    table = movement(store, before, after)
    if table.rows:
        show.table(table, title=False, download=False)
    else:
        show.small(table.note)


def _scale_question(desk: ImportSession, file: str, key: str, clash: MixedScaleError) -> None:
    """Lumens near 100 with no unit look like percentages, and must not be converted."""
    with st.container(horizontal=True):
        st.button("Convert them", f"{desk.key}:{key}:convert", on_click=lambda: desk.wish(key, convert=True))
        if clash.given_relative:
            st.button("No, they are absolute too", on_click=lambda: desk.override(file, flux_unit="absolute"))


def _forecast(batch: DecayBatch, assumed: tuple[str, ...]) -> None:
    evidence = gather(batch, None, default_method(batch.details))
    result, checks, declared_h = evidence.forecast, standard_checks(evidence), evidence.declared_h
    read = f"{contents_sentence(batch)} Method: {evidence.method.title}."
    if result:
        show.answer(text.answer(result, declared_h), checks[0] if declared_h else None, read)
    else:
        show.answer("No life can be forecast yet.", detail=f"{read} {evidence.no_forecast}")
    show.badges(checks)
    show.warnings((*assumed, *evidence.warnings))
    figure = forecast_chart(result, declared_h) if result else curve_chart(evidence.curve)
    figure.layout.height = _CHART_HEIGHT
    show.chart(figure, "The readings as they were understood")


def _switching(batch: SwitchingBatch, assumed: tuple[str, ...]) -> None:
    result = assess(batch)
    badge = result.checks[0] if batch.details.declared_life_h else None
    show.answer(switching_sentences.headline(result), badge, switching_sentences.basis(result))
    show.badges(result.checks)
    show.warnings((*assumed, *result.warnings))
    show.chart(estimates_chart(result), "The life that these lamps give")


def _addition(store: Store, desk: ImportSession, key: str, proposal: Proposal, assumed: tuple[str, ...]) -> None:
    base, merge = proposal.base, proposal.merge
    assert base and merge
    facts = [f"{formatting.count(merge.same, 'value is', 'values are')} stored already."] * bool(
        merge.same and merge.differences
    )
    facts += [f"{formatting.count(merge.absent, 'stored value')} not given here will be kept."] * bool(merge.absent)
    facts += ["Converted to the stored scale by each lamp's initial reading."] * merge.converted
    facts += ["The batch is archived, and saving restores it."] * base.revision.archived
    show.answer(merge_sentence(merge), detail=" ".join(facts))
    show.warnings((*assumed, *merge.warnings, *proposal.warnings))
    if merge.changed:
        show.text(contradiction(merge))
        box, chosen = f"{desk.key}:{key}:on_change", proposal.wishes.on_change
        st.radio(
            "Which are right?",
            list(_ON_CHANGE),
            list(_ON_CHANGE).index(chosen) if chosen else None,
            _ON_CHANGE.__getitem__,
            box,
            horizontal=True,
            on_change=lambda: desk.wish(key, on_change=st.session_state[box]),
        )
    if proposal.done and not (proposal.problem or proposal.undecided):
        movement_of(store, base.content, proposal.batch)
        show.small(f"The history will say: {'; '.join(proposal.done)}.")
    if merge.differences:
        with st.expander("New and changed values", bool(merge.changed), icon=":material/difference:"):
            show.table(differences_table(merge), title=False, download=False)
