"""Bytes to text."""

import codecs
import re

from lampcore.core.errors import InputError
from lampcore.readers.language.words import known_words
from lampcore.readers.remarks import Log, Noted, warning

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp850", "cp852", "cp866", "koi8-u", "mac-roman", "iso8859-2")
_WINDOWS_PAGES = _CODE_PAGES[:3]
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")
#: A byte beyond ASCII before a letter, unless it is the Windows pages' no-break space, degree sign or micro sign.
_IN_A_WORD = re.compile(rb"[^\x00-\x7f\xa0\xb0\xb5][A-Za-z\x80-\xff]")
_SAMPLE = 2**16


def decode(data: bytes, encoding: str | None) -> Noted[tuple[str, str]]:
    """The text of a file and the name of its encoding."""
    log = Log()
    encoding = encoding or _unicode_encoding(data) or log.take(_code_page(data))
    try:
        text = data.decode(encoding)
        text[:_SAMPLE].encode()
    except LookupError:
        raise InputError(f'"{encoding}" is not an encoding. Try utf-8, utf-16, cp1252, cp1250 or cp1251.') from None
    except ValueError:
        raise InputError(
            f"The file is not valid {encoding} text: it is damaged, or has another encoding. "
            "Choose its encoding, or save it again as CSV UTF-8."
        ) from None
    text = text.replace("\ufeff", "").replace("\u200b", "").rstrip("\x1a")
    if "\x00" in text or "\x1f" in text or _CONTROL.search(text, 0, _SAMPLE):
        raise InputError("The file is not a table of text, or it is damaged. Save it as CSV or as an Excel workbook.")
    return log.noted((text, encoding))


def _unicode_encoding(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    start = data[:_SAMPLE]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.isascii() or data.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _code_page(data: bytes) -> Noted[str]:
    """The code page in which most words are in the vocabulary. chardet decides among equals."""
    import chardet

    start = max(0, data.find(data.translate(None, bytes(range(128)))[:1]) - 200)
    lines = data[start : start + _SAMPLE].splitlines()
    sample = b"\n".join(dict.fromkeys(re.sub(rb"[0-9]+", b"", line) for line in lines if not line.isascii()))[:4000]
    high = bytes(byte for byte in range(128, 256) if bytes([byte]) in data)
    scores = {
        page: known_words(sample.decode(page)) for page in _CODE_PAGES if "\ufffd" not in high.decode(page, "replace")
    }
    best = [page for page, score in scores.items() if score == max(scores.values())]
    best = [page for page in best if page in _WINDOWS_PAGES] or best
    # With no known word to go by, only signs that all Windows pages share and that stand outside words are certain.
    supported = scores[best[0]] or (best == list(_WINDOWS_PAGES) and not _IN_A_WORD.search(sample))
    if supported and len({high.decode(page) for page in best}) == 1:
        return Noted(best[0])
    guess = chardet.detect(sample, include_encodings=best, no_match_encoding=best[0])["encoding"]
    page = codecs.lookup(guess or best[0]).name
    return Noted(
        page, warning(f"The file does not name its encoding, and was read as {page}. Change it if names look wrong.")
    )
