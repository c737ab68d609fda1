"""The secrets file, read here and handed to Streamlit, which refuses a byte-order mark and reloads a changed file."""

import codecs
import json
import tomllib
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import streamlit as st

from lampcore.core.errors import InputError

_USUAL_PORTS = {"http": ":80", "https": ":443"}


def read() -> dict[str, Any]:
    """The settings of all the files that Streamlit would read; empty if there is none."""
    paths = [Path(name) for name in st.get_option("secrets.files")]
    secrets: dict[str, Any] = {}
    try:
        if any(path.is_dir() for path in paths):
            # Secrets that are mounted as a folder, one to a file.
            return st.secrets.to_dict()
        for path in paths:
            with suppress(FileNotFoundError, NotADirectoryError):
                secrets |= tomllib.loads(_text(path.read_bytes()))
    except (OSError, ValueError):
        # The parser's own message can quote the file, and this one is shown before sign-in.
        raise InputError("secrets.toml cannot be read. It must be TOML in UTF-8, with its values in quotes.") from None
    return secrets


def hand_over(secrets: dict[str, Any]) -> None:
    """Streamlit keeps these whatever becomes of the file, and puts the top-level ones into the environment."""
    # It takes no dates.
    plain = json.loads(json.dumps(secrets, default=str))
    if "auth" in plain:
        plain["auth"]["redirect_uri"] = _as_browsers_write(plain["auth"]["redirect_uri"])
    st.secrets.merge_programmatic_secrets(plain)


def _text(content: bytes) -> str:
    """Notepad may begin a file with the mark of UTF-8, and Windows PowerShell's `>` writes UTF-16."""
    return content.decode("utf-16" if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig")


def _as_browsers_write(address: str) -> str:
    """Streamlit admits nobody unless the address begins, letter for letter, with the browser's origin."""
    parts = urlsplit(address.strip())
    return parts._replace(netloc=parts.netloc.lower().removesuffix(_USUAL_PORTS[parts.scheme])).geturl()
