"""Decay rates from an uploaded file. The file stays in the session; what was fitted to it goes into the link."""

import hashlib

import streamlit as st

from lampcore.core.batches import DecayBatch, RefusedBatch
from lampcore.core.errors import InputError
from lampcore.features.maintenance import settings as link
from lampcore.features.maintenance.model.rates import LampRates
from lampcore.features.maintenance.rate_source import (
    Measurements,
    file_params,
    file_place,
    from_measurements,
    given_rates,
)
from lampcore.readers import AmbiguousFileError, DecayFile, read_decay
from lampcore.readers.simple.rates import RatesFile, has_rates, read_rates
from lampcore.ui import show
from lampcore.ui.plan.memory import remembered
from lampcore.ui.view import View

_UPLOAD = "plan:upload"


def uploaded_lamps(view: View) -> Measurements | None:
    """The lamps of the link's file, if that very file is uploaded. Another one never overwrites a link's parameters."""
    upload = st.file_uploader(
        "Readings or rates",
        key=_UPLOAD,
        on_change=_taken,
        args=(view,),
        help="Each lamp's flux readings, as on the Import page, or a column headed rate_per_h with a row per lamp.",
    )
    checksum = view.get(link.CHECKSUM)
    if upload is None or _checksum(upload.getvalue()) != checksum:
        view.choice(link.FITTED_DISTRIBUTION, disabled=True)
        name = view.get(link.FILE)
        if name:
            show.small(f"This link holds the distribution fitted to {name}. Upload the file to see its lamps.")
        return None
    family = view.choice(link.FITTED_DISTRIBUTION, resets=link.FITTED_FIELDS)
    read = remembered("file", checksum, lambda: _read(upload.getvalue(), upload.name), "Reading the file…")
    name = ""
    if isinstance(read, DecayFile) and len(read.batches) > 1:
        names = {batch.name: batch.name for batch in read.batches}
        name = view.get(link.FILE_BATCH) if view.get(link.FILE_BATCH) in names else read.batches[0].name
        view.set(link.FILE_BATCH, name)
        view.select(
            link.FILE_BATCH.label, names, name, lambda picked: view.set(link.FILE_BATCH, picked, link.FITTED_FIELDS)
        )
    lamps = Measurements(_lamps(read, name), file_place(view), read.warnings)
    level = view.get(link.LEVEL, lamps.details.declared_level)
    inputs = (checksum, name, family, level)
    source = remembered("fit", inputs, lambda: from_measurements(lamps, family, level), "Fitting the lamps…")
    for setting in link.FITTED_FIELDS:
        view.set(setting, None)
    view.params.update(file_params(source, family))
    return lamps


def _taken(view: View) -> None:
    upload = st.session_state[_UPLOAD]
    if upload and _checksum(upload.getvalue()) == view.get(link.CHECKSUM):
        return
    view.set(link.FILE, upload.name if upload else None, (*link.FILE_FIELDS, *link.FITTED_FIELDS))
    view.set(link.CHECKSUM, _checksum(upload.getvalue()) if upload else None)
    view.set(link.SOURCE, "file")


def _checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:12]


def _read(data: bytes, filename: str) -> DecayFile | RatesFile:
    try:
        return read_decay(data, filename)
    except InputError as refusal:
        if has_rates(data, filename):
            return read_rates(data, filename)
        if isinstance(refusal, AmbiguousFileError):
            raise InputError(f"{refusal} Answer this on the Import page, then plan from the stored batch.") from None
        raise


def _lamps(read: DecayFile | RatesFile, name: str) -> DecayBatch | LampRates:
    if isinstance(read, RatesFile):
        return given_rates(read.name, read.lamps, read.rate_per_h)
    batch = next((batch for batch in read.batches if batch.name == name), read.batches[0])
    if isinstance(batch, RefusedBatch):
        raise InputError(batch.reason)
    return batch
