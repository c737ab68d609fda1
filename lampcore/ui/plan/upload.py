"""Decay rates from an uploaded file. The file stays in the session; what was fitted to it goes into the link."""

import hashlib

import streamlit as st

from lampcore.core.errors import InputError
from lampcore.features.maintenance import settings as link
from lampcore.features.maintenance.model.rate_source import RateSource, from_file_batch, from_rates
from lampcore.features.maintenance.model.rates import given_rates
from lampcore.readers import AmbiguousFileError, DecayFile, read_decay
from lampcore.readers.simple.rates import RatesFile, has_rates, read_rates
from lampcore.records.plan import file_params
from lampcore.ui import show
from lampcore.ui.plan.memory import remembered
from lampcore.ui.view import View

_UPLOAD = "plan:upload"


def uploaded_evidence(view: View) -> RateSource | None:
    """The fit to the link's file, if that very file is uploaded. Another one never overwrites a link's parameters."""
    upload = st.file_uploader(
        "Readings or rates",
        key=_UPLOAD,
        on_change=_taken,
        args=(view,),
        help="Each lamp's flux readings, as on the Import page, or a column headed rate_per_h with a row per lamp.",
    )
    if upload is None or (checksum := _checksum(upload.getvalue())) != view.get(link.CHECKSUM):
        view.choice(link.DISTRIBUTION, disabled=True)
        if name := view.get(link.FILE):
            show.small(f"This link holds the distribution fitted to {name}. Upload the file to see its lamps.")
        return None
    family = view.choice(link.DISTRIBUTION, resets=link.FITTED_FIELDS)
    read = remembered("file", checksum, lambda: _read(upload.getvalue(), upload.name), "Reading the file…")
    name = ""
    if isinstance(read, DecayFile) and len(read.batches) > 1:
        names = {batch.name: batch.name for batch in read.batches}
        name = view.get(link.FILE_BATCH) if view.get(link.FILE_BATCH) in names else read.batches[0].name
        view.set(link.FILE_BATCH, name)
        view.select(
            link.FILE_BATCH.label, names, name, lambda picked: view.set(link.FILE_BATCH, picked, link.FITTED_FIELDS)
        )
    evidence = remembered("fit", (checksum, name, family), lambda: _fit(read, name, family), "Fitting the lamps…")
    view.params.update(file_params(evidence))
    return evidence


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


def _fit(read: DecayFile | RatesFile, name: str, family: str) -> RateSource:
    if isinstance(read, RatesFile):
        return from_rates(given_rates(read.name, read.lamps, read.rate_per_h, read.warnings), family)
    batch = next((batch for batch in read.batches if batch.name == name), read.batches[0])
    return from_file_batch(batch, read.warnings, family)
