"""Text with separators, from a file or pasted from a spreadsheet, to a grid."""

import re
from collections import Counter

from lampcore.core.errors import InputError
from lampcore.readers.grid.cells import split_cells
from lampcore.readers.grid.encoding import decode
from lampcore.readers.grid.grid import Grid
from lampcore.readers.grid.limits import MAX_CELLS, check_shape
from lampcore.readers.grid.spaced import spaces_to_tabs
from lampcore.readers.options import ReadOptions
from lampcore.readers.remarks import Log, Noted

#: Stands in for a separator inside quotes while lines are split. `decode` refuses text that contains it.
_MASK = "\x1f"
_SAMPLE = 2**17
_DIGIT = re.compile("[0-9]")


def read_delimited(data: bytes, options: ReadOptions) -> Noted[Grid]:
    """Split text into cells. Lines may differ in length; Excel's `sep=;` line is not a row, as in Excel."""
    import pyarrow.compute as pc

    log = Log()
    text, encoding = log.take(decode(data, options.encoding))
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if re.match(r"\s*(<[?!a-zA-Z][^,;\t]*>|<\?xml|%PDF|\{\\rtf|[\[{]\s*[\[{\"])", text[:200]):
        raise InputError("The file is a document, not a table. Open it in a spreadsheet and save it as CSV or xlsx.")
    declared = re.match(r'"?sep=([^"\n])"?[,;\t]*\n', text, re.IGNORECASE)
    text = text[declared.end() :] if declared else text
    separator = options.separator or (
        declared[1] if declared else _find_separator("\n".join(text[:_SAMPLE].split("\n", 600)[:600]))
    )
    if len(text) > MAX_CELLS:
        check_shape(text.count("\n"), 1)
    if separator == " ":
        text, splitter = spaces_to_tabs(_unquote(text, " "), _MASK, options), "\t"
    else:
        text, splitter = _unquote(text, separator), separator
    codes, texts, stored, lengths = split_cells(text, splitter)
    texts = pc.replace_substring(texts, _MASK, splitter) if _MASK in text else texts
    return log.noted(
        Grid(
            codes,
            texts,
            stored,
            encoding=encoding,
            separator=separator,
            lengths=lengths,
            ends_mid_line=not text.endswith("\n"),
        )
    )


def _unquote(text: str, separator: str) -> str:
    """Remove the quotes around whole cells, and mask the separators and line breaks inside them."""
    if '"' not in text:
        return text
    edge = rf"[^{re.escape(separator)}\n]"
    parts = re.split(rf'"(?:(?<!{edge}")|(?<=[{re.escape(separator)}] "))((?:[^"]|"")*+)"(?= *+(?!{edge}))', text)
    if len(parts) > 1:
        inside = "\0".join(parts[1::2]).replace('""', '"').replace(separator, _MASK).replace("\n", " ")
        parts[1::2] = inside.split("\0")
    return "".join(parts)


def _find_separator(sample: str) -> str:
    """The separator on most lines. A comma counts last, since it may be a decimal mark."""
    shares = dict.fromkeys("\t;|", 0.0)
    for separator in (*(sign for sign in shares if sign in sample), ","):
        lines = [line for line in _unquote(sample, separator).split("\n") if line.strip()]
        counts = Counter(line.count(separator) for line in lines if _DIGIT.search(line))
        shares[separator] = 1 - counts[0] / counts.total() if counts else float(separator in sample)
    headers = [line for line in lines if not _DIGIT.search(line)]
    comma_table = len({line.count(",") for line in lines}) == 1 and "," in lines[0] if lines else False
    for separator in "\t;|":
        if comma_table and headers and not any(separator in line for line in headers):
            # The sign is in a column of text, such as a note.
            continue
        if shares[separator] >= 0.5 * shares[","] and shares[separator] > 0.2:
            return separator
    spaced = [line for line in lines if re.fullmatch(r"\s*[^\s,]+(?: +[-+]?[0-9]+(?:[.,][0-9]+)?%?)+\s*", line)]
    # `Lamp 1,980` is as good a line of CSV, but no CSV has only spaces between most of its numbers.
    wide = sum(len(line.split()) > 3 for line in spaced)
    if (len(spaced) > len(lines) / 2 and "," not in lines[0]) or wide > len(lines) / 3:
        return " "
    return "," if shares[","] > 0.2 or not re.search("[0-9] +[0-9a-zA-Z]", sample) else " "
