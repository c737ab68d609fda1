"""Letters for a PDF. typst's built-in fonts cover Latin, Greek, Cyrillic and every sign that lampcore writes.

A name in another script, such as Chinese, is set in a font of this computer if it has one. Failing that, each sign is
written as its Unicode number, so that nothing becomes an empty box.
"""

import json
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

#: The standard for documents that are kept for years. Under it, typst refuses a sign that no font has.
ARCHIVAL = "a-2b"


@dataclass(frozen=True)
class Lettering:
    """The fonts for a document, and its signs that they lack."""

    fonts: Any
    lacking: frozenset[str]

    def printable(self, words: str) -> str:
        """Text with a space for each control character, and `[U+706F]` for a sign that is lacking."""
        return "".join(f"[U+{ord(sign):04X}]" if sign in self.lacking else sign for sign in without_controls(words))


def lettering_for(words: str) -> Lettering:
    """The built-in fonts alone wherever they suffice, so that a report looks the same from every computer."""
    signs = {sign for sign in set(without_controls(words)) if not sign.isascii()}
    lacking = {sign for sign in signs if not _has_glyph(sign, False)}
    return Lettering(_fonts(bool(lacking)), frozenset(sign for sign in lacking if not _has_glyph(sign, True)))


def without_controls(words: str) -> str:
    """Line breaks are kept."""
    return "".join(
        " " if sign != "\n" and (unicodedata.category(sign) in ("Cc", "Cs") or sign in "\ufffe\uffff") else sign
        for sign in words
    )


@cache
def _fonts(of_this_computer: bool) -> Any:
    import typst

    return typst.Fonts(include_system_fonts=of_this_computer)


@lru_cache(maxsize=10_000)
def _has_glyph(sign: str, of_this_computer: bool) -> bool:
    import typst

    sources = {"main.typ": b'#json("sign.json")', "sign.json": json.dumps(sign).encode("ascii")}
    try:
        typst.compile(sources, font_paths=_fonts(of_this_computer), pdf_standards=[ARCHIVAL], timestamp=0)  # type: ignore[call-overload]
    except typst.TypstError:
        return False
    return True
