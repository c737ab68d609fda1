"""What saving a batch would give, shown before it is saved."""

import streamlit as st

from lampcore.core import formatting
from lampcore.core.batches import LATEST_INITIAL_H, DecayBatch, SwitchingBatch
from lampcore.core.errors import InputError
from lampcore.features.decay.charts.curve import curve_chart, forecast_chart
from lampcore.features.switching import text as switching_text
from lampcore.features.switching.charts.life import estimates_chart
from lampcore.features.switching.refusals import NotStartedError
from lampcore.features.switching.verdicts import DECLARED_LIFE
from lampcore.records.edits.editing import movement
from lampcore.records.edits.history import differences_table
from lampcore.records.incoming.importing import Proposal, contradiction, news_sentence
from lampcore.records.incoming.merging import MixedScaleError
from lampcore.records.incoming.uploads import contents_sentence, provenance_notes
from lampcore.records.rule_sets import current, judge
from lampcore.records.switching import analysed
from lampcore.store import Content, Store
from lampcore.ui import show
from lampcore.ui.importing import fixing
from lampcore.ui.importing.session import ImportSession

_CHART_HEIGHT = 360
#: Hung from the plot's edge, a legend that wraps anew in this narrow column can come to lie over the curve.
_LEGEND = {"yref": "container", "y": 1, "yanchor": "top"}
_ON_CHANGE = {"keep": "Keep the stored values", "replace": "Replace them with these"}


def preview(
    store: Store, session: ImportSession, file: str, key: str, proposal: Proposal | InputError, assumed: tuple[str, ...]
) -> None:
    """A new batch's forecast, or what an addition changes; then its doubts. `assumed` are the reader's warnings."""
    if isinstance(proposal, InputError):
        show.error(str(proposal))
        show.warnings(assumed)
        if isinstance(proposal, MixedScaleError):
            _scale_question(session, file, key, proposal)
        fixing.fixes_made(session, key, None)
        return
    if proposal.merge:
        _addition(store, session, key, proposal, assumed)
    elif proposal.problem:
        show.answer("This needs a correction before it can be saved.", detail=contents_sentence(proposal.batch))
        show.warnings(assumed)
        if isinstance(proposal.batch, DecayBatch) and proposal.batch.readings.hours.min() > LATEST_INITIAL_H:
            show.info("If these are only the new rounds of a stored batch, add them on that batch's Record tab.")
    elif isinstance(proposal.batch, DecayBatch):
        _forecast(store, proposal.batch, assumed)
    else:
        _switching(store, proposal.batch, assumed)
    if proposal.problem and isinstance(proposal.batch, SwitchingBatch):
        show.error(proposal.problem)
    for note in provenance_notes(proposal.incoming.batch):
        show.small(f"✓ {note}" if note.startswith("Checked") else note)
    fixing.fixes_made(session, key, proposal)
    if proposal.done or proposal.problem:
        fixing.doubts(session, key, proposal)


def movement_of(store: Store, before: Content, after: Content) -> None:
    """How a change moves the result and the badges."""
    table = movement(store, before, after)
    if table.rows:
        show.table(table, title=False, download=False)
    else:
        show.small(table.note)


def _scale_question(session: ImportSession, file: str, key: str, clash: MixedScaleError) -> None:
    """Lumens near 100 with no unit look like percentages, and must not be converted."""
    with st.container(horizontal=True):
        st.button("Convert them", f"{session.key}:{key}:convert", on_click=lambda: session.choose(key, convert=True))
        if clash.given_relative:
            st.button("No, they are absolute too", on_click=lambda: session.override(file, flux_unit="absolute"))


def _forecast(store: Store, batch: DecayBatch, assumed: tuple[str, ...]) -> None:
    judged = judge(store, batch, current(store))
    result, declared_h = judged.forecast, judged.declared_h
    read = f"{contents_sentence(batch)} Method: {judged.evidence.method.title}."
    if result:
        show.answer(judged.headline, judged.check(DECLARED_LIFE) if judged.claim else None, read)
    else:
        show.answer("No life can be forecast yet.", detail=f"{read} {judged.no_forecast}")
    show.badges(judged.asked_for)
    show.warnings(list(dict.fromkeys((*assumed, *judged.warnings))))
    figure = forecast_chart(result, declared_h, judged.claimed_percent) if result else curve_chart(judged.curve)
    figure.layout.height = _CHART_HEIGHT
    figure.layout.legend.update(_LEGEND)
    show.chart(figure, "The readings as they were understood")


def _switching(store: Store, batch: SwitchingBatch, assumed: tuple[str, ...]) -> None:
    try:
        _, result = analysed(store, batch, current(store))
    except NotStartedError as waiting:
        show.info(str(waiting))
        return
    badge = result.check(DECLARED_LIFE) if batch.details.declared_life_h else None
    show.answer(switching_text.headline(result), badge, switching_text.basis(result))
    show.badges(result.checks)
    show.warnings(list(dict.fromkeys((*assumed, *result.warnings))))
    show.chart(estimates_chart(result), "The life that these lamps give")


def _addition(store: Store, session: ImportSession, key: str, proposal: Proposal, assumed: tuple[str, ...]) -> None:
    base, merge = proposal.base, proposal.merge
    assert base and merge
    facts = []
    if merge.same and merge.differences:
        facts.append(f"{formatting.count(merge.same, 'value is', 'values are')} stored already.")
    if merge.absent:
        facts.append(f"{formatting.count(merge.absent, 'stored value')} not given here will be kept.")
    if merge.converted:
        facts.append("Converted to the stored scale by each lamp's initial reading.")
    if base.revision.archived:
        facts.append("The batch is archived, and saving restores it.")
    show.answer(news_sentence(proposal), detail=" ".join(facts))
    show.warnings((*assumed, *merge.warnings, *proposal.warnings))
    if proposal.details_differ:
        tick = f"{session.key}:{key}:take_details"
        st.checkbox(
            "Take the file's claim and details in place of the stored ones",
            proposal.choices.take_details,
            tick,
            on_change=lambda: session.choose(key, take_details=st.session_state[tick]),
        )
    if merge.changed:
        show.text(contradiction(merge))
        box, chosen = f"{session.key}:{key}:on_change", proposal.choices.on_change
        st.radio(
            "Which are right?",
            list(_ON_CHANGE),
            list(_ON_CHANGE).index(chosen) if chosen else None,
            _ON_CHANGE.__getitem__,
            box,
            horizontal=True,
            on_change=lambda: session.choose(key, on_change=st.session_state[box]),
        )
    if proposal.done and not (proposal.problem or proposal.undecided):
        movement_of(store, base.content, proposal.batch)
        show.small(f"The history will say: {'; '.join(proposal.done)}.")
    if merge.differences:
        with st.expander("New and changed values", bool(merge.changed), icon=":material/difference:"):
            show.table(differences_table(merge), title=False, download=False)
