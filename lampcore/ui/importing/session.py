"""What a user has uploaded and said so far. It lives in the session, and nothing in it is saved yet."""

import secrets
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import streamlit as st

from lampcore.core.errors import InputError
from lampcore.readers import NO_OPTIONS, ReadOptions
from lampcore.records.incoming.importing import ImportChoices
from lampcore.records.incoming.uploads import Upload, read_upload
from lampcore.store import Source

T = TypeVar("T")
_NO_CHOICES = ImportChoices()


@dataclass
class ImportSession:
    """Files go by the ids that the uploader gives them, and batches by their file's id and their name in it."""

    #: Starts the key of every control, so that a new session has empty controls.
    key: str = field(default_factory=lambda: secrets.token_hex(4))
    options: dict[str, ReadOptions] = field(default_factory=dict)
    choices: dict[str, ImportChoices] = field(default_factory=dict)
    #: Anything else that must outlive its control.
    said: dict[str, Any] = field(default_factory=dict)
    _results: dict[Hashable, tuple[object, Any]] = field(default_factory=dict)

    def once(self, slot: Hashable, inputs: object, work: Callable[[], T]) -> T | InputError:
        """The result of `work`, or its refusal. It is done again only when `inputs` change."""
        if slot not in self._results or self._results[slot][0] != inputs:
            try:
                self._results[slot] = inputs, work()
            except InputError as refusal:
                self._results[slot] = inputs, refusal.with_traceback(None)
        return self._results[slot][1]

    def forget(self, slot: Hashable) -> None:
        """Have that work done again."""
        self._results.pop(slot, None)

    def hold(self, sources: dict[str, Source]) -> dict[str, Source]:
        """The files now chosen. What was computed from one that is gone, or said of a former set, is let go."""
        before = self.said.get("sources", {})
        if before.keys() - sources.keys():
            self._results.clear()
        if before and not before.keys() & sources.keys():
            self.choices.clear()
        self.said["sources"] = {file: before.get(file, source) for file, source in sources.items()}
        return self.said["sources"]

    def read(self, file: str, source: Source) -> Upload | InputError:
        """A file as read with the user's overrides."""
        options = self.options_of(file)
        with st.spinner("Reading the file…"):
            return self.once(("read", file), options, lambda: read_upload(source, replace(options, asks=True)))

    def options_of(self, file: str) -> ReadOptions:
        """The user's overrides for a file."""
        return self.options.get(file, NO_OPTIONS)

    def override(self, file: str, **changes: Any) -> None:
        """Change some of them."""
        self.options[file] = replace(self.options_of(file), **changes)

    def choices_of(self, batch: str) -> ImportChoices:
        """What the user has said of a batch."""
        return self.choices.get(batch, _NO_CHOICES)

    def choose(self, batch: str, **changes: Any) -> None:
        """Change some of that."""
        self.choices[batch] = replace(self.choices_of(batch), **changes)


def session_for(task: str) -> ImportSession:
    """The visitor's import. Turning to another task clears it, so that only one set of files is held in memory."""
    if st.session_state.get("import session", ("",))[0] != task:
        st.session_state["import session"] = task, ImportSession()
    return st.session_state["import session"][1]


def clear_session() -> None:
    """After saving."""
    st.session_state.pop("import session", None)
