"""A page's settings, and the controls that change them.

The link's parameters are the only state. A control shows the value that they hold and writes its changes back to
them, so a page, its address and its report cannot disagree.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lampcore.core.pins import TAB
from lampcore.core.settings import OWN_DEFAULT, Choice, Field, Flag, Number, Settings, Text
from lampcore.store import Store

T = TypeVar("T")
#: Where the session keeps the message about a value that a control did not take.
REFUSED = "refused"


@dataclass(kw_only=True)
class View(Settings):
    """One run of a page. Each control returns its setting's value; `resets` are the settings that a change clears.

    `default` replaces the setting's own default, for one that depends on the batch. Further keywords go to Streamlit.
    """

    page: str
    store: Store
    #: The place for buttons beside the title, and the title's own.
    actions: DeltaGenerator
    heading: DeltaGenerator

    def set(self, setting: Field[T], value: T | None, resets: Iterable[Field[Any]] = ()) -> None:
        """Change a setting; None returns it to its default. Call it from a callback, or rerun afterwards."""
        for cleared in (*resets, setting):
            self.params.pop(cleared.key, None)
            self.used.pop(cleared.key, None)
        if value is not None:
            self.params[setting.key] = setting.write(value)

    def replace(self, params: Mapping[str, str]) -> None:
        """Change every setting at once."""
        self.used.clear()
        self.params.clear()
        self.params.update(params)

    def number(self, setting: Number[T], default: T = OWN_DEFAULT, resets: Iterable[Field[Any]] = (), **more: Any) -> T:
        """A box for a number. Emptying it, where `setting.default` is None, returns it to the default."""
        kind = int if setting.whole else float
        key = self._key(setting)
        value: Any = self.get(setting, default)
        self._hold(key, None if value is None else kind(value))
        optional: dict[str, Any] = {"value": None} if setting.default is None else {}
        style: dict[str, Any] = {"step": kind(setting.step or 1), "format": "%d" if setting.whole else "%.10g"}
        st.number_input(**self._wiring(setting, resets) | optional | style | more)
        return value

    def choice(
        self,
        setting: Choice[T],
        default: T = OWN_DEFAULT,
        resets: Iterable[Field[Any]] = (),
        buttons: bool = False,
        **more: Any,
    ) -> T:
        """A drop-down list, or with `buttons` a row of buttons."""
        value = self.get(setting, default)
        options: dict[Any, str] = dict(setting.options)
        self._hold(self._key(setting), value)
        arguments: dict[str, Any] = self._wiring(setting, resets) | {
            "options": list(options),
            "format_func": options.get,
        }
        if buttons:
            st.segmented_control(required=setting.default is not None, **arguments | more)
        else:
            st.selectbox(index=None if setting.default is None else 0, **arguments | more)
        return value

    def radio(self, setting: Choice[T]) -> T:
        """A choice with all its options in sight, one under the other."""
        return self._simple(
            st.radio, setting, OWN_DEFAULT, (), {"options": list(setting.options), "format_func": setting.options.get}
        )

    def flag(self, setting: Flag, default: bool = OWN_DEFAULT, resets: Iterable[Field[Any]] = (), **more: Any) -> bool:
        """A tick box."""
        return self._simple(st.checkbox, setting, default, resets, more)

    def text(self, setting: Text, default: str = OWN_DEFAULT, resets: Iterable[Field[Any]] = (), **more: Any) -> str:
        """A line of text."""
        return self._simple(st.text_input, setting, default, resets, more)

    def select(
        self, label: str, options: Mapping[T, str], value: T | None, on_pick: Callable[[T], None], **more: Any
    ) -> None:
        """A drop-down list of things that are not fixed, such as batches. Its words are plain text, and distinct."""
        key = f"{self.page}:select:{label}"
        self._hold(key, value if value in options else None)

        def picked() -> None:
            choice = st.session_state[key]
            if choice is not None:
                on_pick(choice)

        index = 0 if value in options else None
        st.selectbox(label, list(options), index, lambda option: options[option], key, on_change=picked, **more)

    def tabs(self, labels: Mapping[str, str], setting: Text = TAB) -> tuple[str, DeltaGenerator]:
        """Tabs, by their values in the link. Only the open one is returned, so only it is computed."""
        current = self.get(Choice(setting.key, setting.label, next(iter(labels)), options=labels))
        key, by_label = self._key(setting), {label: name for name, label in labels.items()}
        self._hold(key, labels[current])
        drawn = st.tabs(list(by_label), key=key, on_change=lambda: self.set(setting, by_label[st.session_state[key]]))
        return current, drawn[list(labels).index(current)]

    def _simple(
        self, widget: Any, setting: Field[T], default: T, resets: Iterable[Field[Any]], more: dict[str, Any]
    ) -> T:
        value = self.get(setting, default)
        self._hold(self._key(setting), value)
        widget(**self._wiring(setting, resets) | more)
        return value

    def _wiring(self, setting: Field[Any], resets: Iterable[Field[Any]]) -> dict[str, Any]:
        key = self._key(setting)

        def changed() -> None:
            value = st.session_state[key]
            try:
                if value is not None:
                    setting.parse(setting.write(value))
            except ValueError as expected:
                st.session_state[REFUSED] = (
                    f"“{setting.label}” must be {expected}, so {setting.write(value)} was not taken."
                )
            else:
                self.set(setting, value, resets)

        return {"label": setting.label, "help": setting.help, "key": key, "on_change": changed}

    def _key(self, setting: Field[Any]) -> str:
        return f"{self.page}:{setting.key}"

    @staticmethod
    def _hold(key: str, value: object) -> None:
        """Only a difference is sent to the browser, where it would overwrite what is being typed."""
        if key not in st.session_state or st.session_state[key] != value:
            st.session_state[key] = value
