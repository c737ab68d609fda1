"""The Import page's form: where a batch goes, what it is called, and its claim."""

from collections.abc import Sequence

import streamlit as st

from lampcore.core.batches import LAMP_TYPES, DecayBatch
from lampcore.features.decay.model.methods import default_method, lamp_type_of
from lampcore.records.details import DETAILS, Batch, details_of, in_words
from lampcore.records.kinds import KINDS, link_params
from lampcore.records.uploads import Incoming
from lampcore.ui import markup, show
from lampcore.ui.importing.inputs import detail_input
from lampcore.ui.importing.items import EVERY, Item, base_of
from lampcore.ui.importing.session import ImportSession

_ASKED = ("declared_life_h", "lamp_type", "units_tested")
_PICKED_UP = ("product", "maker", "case_temp_c", "current_ma", "watts", "failures", "preheated", "read_on")


def batch_form(desk: ImportSession, item: Item, items: Sequence[Item]) -> None:
    """The boxes start at what the file, or the stored batch, says. Only what the user changes becomes a wish."""
    if (batch := _starting_point(desk, item)) is None:
        return
    key, wishes = f"{desk.key}:{item.key}", desk.wishes_of(item.key)
    if item.stored:
        places = {False: f"Add to “{item.stored.revision.name}”", True: "Make a new batch"}
        st.radio(
            "These readings match a stored batch",
            list(places),
            int(wishes.duplicate),
            lambda new: markup.plain(places[new]),
            f"{key}:new",
            on_change=lambda: desk.wish(item.key, duplicate=st.session_state[f"{key}:new"]),
        )
        show.link("Open the stored batch", KINDS[item.stored.revision.kind].page, link_params(item.stored.revision))
    box = f"{key}:name:{batch.name}"
    name = batch.name if wishes.name is None else wishes.name
    st.text_input("Batch name", name, key=box, on_change=lambda: desk.wish(item.key, name=st.session_state[box]))

    own = details_of(batch)
    values = own | dict(desk.wishes_of(EVERY).details) | dict(wishes.details)
    share = f"{desk.key}:share:{len(items)}"
    with st.container(horizontal=True):
        for detail in (name for name in _ASKED if name in own):
            more = {"width": 120, "placeholder": _usual_type(batch)} if detail == "lamp_type" else {}
            if detail == "declared_life_h" and own.get("declared_level", 70) != 70:
                more = {"label": f"Declared L{own['declared_level']:g} life (h)"}
            box_key = f"{key}:{detail}:{own[detail]}"
            arguments = (desk, item.key, detail, box_key, share)
            detail_input(detail, values[detail], box_key, on_change=_state, args=arguments, **more)
    known = [f"{DETAILS[d].label}: {in_words(d, own[d])}" for d in _PICKED_UP if own.get(d) is not None]
    if known and not base_of(desk, item):
        show.small(f"Also read from the file. {'; '.join(known)}.")
    if len(items) > 1:
        st.session_state.setdefault(share, _alike(desk, items))
        about = "What you enter above goes to every batch. Untick this to change only the one shown."
        st.checkbox(f"Same claim and type for all {len(items):,}", key=share, help=about)


def _starting_point(desk: ImportSession, item: Item) -> Batch | None:
    if (base := base_of(desk, item)) and isinstance(base.content, Batch):
        return base.content
    return item.incoming.batch if isinstance(item.incoming, Incoming) else None


def _usual_type(batch: Batch) -> str:
    return (
        LAMP_TYPES[lamp_type_of(batch.details, default_method(batch.details))] if isinstance(batch, DecayBatch) else ""
    )


def _alike(desk: ImportSession, items: Sequence[Item]) -> bool:
    """Whether the batches state no claims that differ, which one entry for all would overwrite."""
    batches = filter(None, (_starting_point(desk, item) for item in items))
    return len({tuple(getattr(batch.details, name, None) for name in _ASKED) for batch in batches}) == 1


def _state(desk: ImportSession, batch: str, detail: str, box: str, share: str) -> None:
    for_all = st.session_state.get(share, False)
    for key in list(desk.wishes) if for_all else [batch]:
        desk.wish(key, details=tuple(pair for pair in desk.wishes_of(key).details if pair[0] != detail))
    whose = EVERY if for_all else batch
    desk.wish(whose, details=(*desk.wishes_of(whose).details, (detail, st.session_state[box])))
