"""The Import page's form: where a batch goes, what it is called, and what decides its verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from lampcore.core.batches import LAMP_TYPES, DecayBatch
from lampcore.features.decay.model.methods import METHODS, default_method, lamp_type_of
from lampcore.records.current_links import current_params
from lampcore.records.details import CLAIM, DETAILS, GROUPS, Batch, details_of, in_words
from lampcore.records.incoming.uploads import Incoming
from lampcore.records.kinds import KINDS
from lampcore.records.rule_sets import lab_rules
from lampcore.store import Store
from lampcore.ui import markup, show
from lampcore.ui.importing.inputs import claim_inputs, detail_input
from lampcore.ui.importing.items import EVERY, Item, base_of, proposed_details
from lampcore.ui.importing.session import ImportSession

#: Asked in the open after the claim, a row at a time, as far as they apply. The other details are folded away.
_ASKED = (("lamp_type", "method"), ("unit", "on_minutes", "off_minutes"), ("regime", "rule_sets"), ("units_tested",))
#: What goes to every batch of an import, unless the user says otherwise. A condition is always one batch's own.
_SHARED = (*CLAIM, *(name for row in _ASKED for name in row))
_OWN = ("case_temp_c", "current_ma", "ambient", "failures", "mean")
_MOST_PICKED_UP = 4


def batch_form(store: Store, session: ImportSession, item: Item, items: Sequence[Item]) -> None:
    """The boxes start at what the file, or the stored batch, says. Only what the user changes is kept as a choice."""
    batch = _starting_point(session, item)
    if batch is None:
        return
    key, choices = f"{session.key}:{item.key}", session.choices_of(item.key)
    if item.stored:
        places = {False: f"Add to “{item.stored.revision.name}”", True: "Make a new batch"}
        st.radio(
            "These readings match a stored batch",
            list(places),
            int(choices.duplicate),
            lambda new: markup.plain(places[new]),
            f"{key}:new",
            on_change=lambda: session.choose(item.key, duplicate=st.session_state[f"{key}:new"]),
        )
        stored = item.stored.revision
        show.link("Open the stored batch", KINDS[stored.kind].page, current_params(store, stored))
    box = f"{key}:name:{batch.name}"
    name = batch.name if choices.name is None else choices.name
    st.text_input("Batch name", name, key=box, on_change=lambda: session.choose(item.key, name=st.session_state[box]))

    own = details_of(batch)
    values = (
        own | dict(proposed_details(session, item)) | dict(session.choices_of(EVERY).details) | dict(choices.details)
    )
    share = f"{session.key}:share:{len(items)}"

    def detail_box(detail: str, **more: Any) -> None:
        box_key = f"{key}:{detail}:{own[detail]}"
        arguments = (session, item.key, detail, box_key, share)
        detail_input(detail, values[detail], box_key, lab_rules(store), on_change=_state, args=arguments, **more)

    claim_inputs(batch, values, detail_box)
    hints = _when_empty(batch, values)
    for row in _ASKED:
        names = [name for name in row if name in own]
        for column, detail in zip(st.columns(len(names), gap="xsmall") if names else (), names, strict=True):
            with column:
                detail_box(detail, **({"placeholder": hints[detail]} if detail in hints else {}))
    if not base_of(session, item):
        _picked_up(batch, [name for name in own if name not in _SHARED])
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.popover("More details", icon=":material/list:", help="The customer, the rack, dates and conditions."):
            for tab, group in zip(st.tabs(list(GROUPS)), GROUPS.values(), strict=True):
                with tab, st.container(horizontal=True, width=480):
                    for detail in (name for name in group if name in own and name not in _SHARED):
                        detail_box(detail, width=230)
        if len(items) > 1:
            st.session_state.setdefault(share, _alike(session, items))
            about = "What you enter goes to every batch, apart from its test condition. Untick to change only this one."
            st.checkbox(f"Same for all {len(items):,} batches", key=share, help=about)


def _picked_up(batch: Batch, names: Sequence[str]) -> None:
    own, usual = vars(batch.details), vars(type(batch.details)())
    given = [name for name in names if own[name] != usual[name] and name not in ("unit", "mean")]
    known = [f"{DETAILS[name].label}: {in_words(name, own[name])}" for name in given[:_MOST_PICKED_UP]]
    if len(given) > len(known):
        known.append(f"and {len(given) - len(known)} more")
    if known:
        show.small(f"Also read from the file. {'; '.join(known)}.")


def _starting_point(session: ImportSession, item: Item) -> Batch | None:
    base = base_of(session, item)
    if base and isinstance(base.content, Batch):
        return base.content
    return item.incoming.batch if isinstance(item.incoming, Incoming) else None


def _when_empty(batch: Batch, values: Mapping[str, Any]) -> dict[str, str]:
    """What holds while a box is left empty."""
    if not isinstance(batch, DecayBatch):
        return dict.fromkeys(("on_minutes", "off_minutes"), "Usual")
    details = replace(batch.details, lamp_type=values["lamp_type"], method=values["method"])
    method = default_method(details)
    return {
        "lamp_type": f"{LAMP_TYPES[lamp_type_of(details, method)]} (assumed)",
        "method": METHODS[method].title,
        "regime": "Not stated",
    }


def _alike(session: ImportSession, items: Sequence[Item]) -> bool:
    """Whether the batches state no claims that differ, which one entry for all would overwrite."""
    batches = filter(None, (_starting_point(session, item) for item in items))
    return len({tuple(getattr(batch.details, name, None) for name in _SHARED) for batch in batches}) == 1


def _state(session: ImportSession, batch: str, detail: str, box: str, share: str) -> None:
    for_all = st.session_state.get(share, False) and detail not in _OWN
    for key in list(session.choices) if for_all else [batch]:
        session.choose(key, details=tuple(pair for pair in session.choices_of(key).details if pair[0] != detail))
    whose = EVERY if for_all else batch
    session.choose(whose, details=(*session.choices_of(whose).details, (detail, st.session_state[box])))
