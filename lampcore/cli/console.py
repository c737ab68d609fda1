"""Text to and from a console that may not speak UTF-8. No sign is printed as "?", the mark of an inconclusive check."""

import codecs
import io
import os
import re
import sys
import unicodedata
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from lampcore.core.files import readable

_SPELLINGS = {
    **{"✓": "+", "✗": "x", "≥": ">=", "≤": "<=", "≠": "!=", "≈": "~", "±": "+/-", "×": "x", "·": "*", "÷": "/"},
    **{"√": "sqrt ", "∞": "infinity", "‰": " per mille", "°": "deg", "℃": "degC", "µ": "u", "μ": "u", "Ω": "ohm"},
    **{"→": "->", "←": "<-", "†": "*", "‡": "**", "§": "section ", "\N{COMBINING MACRON}": "-bar"},
    **dict.fromkeys("−–—‐", "-"),
    **dict.fromkeys("“”„", '"'),
    **dict.fromkeys("‘’′", "'"),
}
#: A code page may have some digits of a power, so a power is spelt as a whole.
_POWER_OR_SIGN = re.compile(r"(?P<power>[⁺⁻⁰¹²³⁴-⁹]+)|[^\x00-\x7f]")


class OutputLostError(Exception):
    """Standard output cannot be written. The text is the system's reason."""


class _Text(click.types.StringParamType):
    """Words from the command line. Bytes that are not UTF-8 could be neither stored nor compared."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        """The words, if they are text."""
        text = str(super().convert(value, param, ctx))
        if readable(text) != text:
            self.fail(f"“{readable(text)}” is not UTF-8. Set the terminal, or the script, to UTF-8.", param, ctx)
        return text


def taking_only_text(command: click.Command) -> click.Command:
    """The command, refusing words that are not UTF-8. A file's name may be anything."""
    for parameter in command.params:
        if parameter.type is click.STRING:
            parameter.type = _Text()
    return command


def spell_missing_signs() -> None:
    """Have the standard streams spell what they cannot encode, whoever prints it."""
    codecs.register_error("lampcore-spelling", _spelling)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="lampcore-spelling")


def echo(text: str, err: bool = False) -> None:
    """Print a line of a command's answer, or with `err` on standard error."""
    stream = sys.stderr if err else sys.stdout
    try:
        click.echo(spelt(text, getattr(stream, "encoding", None) or "utf-8"), err=err)
    except OSError as error:
        # Python would try what is left in the buffer again as it ends, and change the exit status.
        with suppress(OSError), Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        raise OutputLostError(error.strerror) from error


def complain(text: str) -> None:
    """Print on standard error. Where even that fails, the exit status still tells the outcome."""
    with suppress(OutputLostError):
        echo(text, err=True)


def spelt(text: str, encoding: str) -> str:
    """The text with ASCII in place of each sign that the encoding lacks."""
    if text.isascii():
        return text

    def fitting(found: re.Match[str]) -> str:
        try:
            found[0].encode(encoding)
        except UnicodeEncodeError:
            if found["power"]:
                return "^" + unicodedata.normalize("NFKC", found[0]).replace("−", "-")
            return _in_ascii(found[0])
        return found[0]

    return _POWER_OR_SIGN.sub(fitting, readable(text))


def _in_ascii(sign: str) -> str:
    if sign in _SPELLINGS:
        return _SPELLINGS[sign]
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(sign, ""))
    if greek:
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    plain = unicodedata.normalize("NFKD", sign)
    if sign.isalpha():
        plain = "".join(part for part in plain if not unicodedata.combining(part))
    if plain.isascii() and "?" not in plain:
        return plain
    return sign.encode("ascii", "backslashreplace").decode()


def _spelling(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return spelt(error.object[error.start : error.end], "ascii"), error.end
