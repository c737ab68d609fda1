"""Synthetic LM-80 tests, and two ways to print them as a PDF."""

import json
from dataclasses import dataclass

import numpy as np
import typst

HOURS = (1000, 2000, 3000, 4000, 5000, 6000)
LAMPS = 12


@dataclass(frozen=True, eq=False)
class Lm80:
    """One condition. Rows are lamps, and columns are HOURS."""

    temp_c: int
    initial: np.ndarray
    percent: np.ndarray
    shift: np.ndarray
    volts: np.ndarray

    @property
    def lumens(self):
        return np.column_stack([self.initial, (self.initial[:, None] * self.percent / 100).round(1)])

    @property
    def fit(self):
        """Alpha and B by NumPy's own least squares, from 1,000 h as TM-21 has it for 6,000 h."""
        slope, intercept = np.polyfit(HOURS, np.log(self.percent.mean(axis=0) / 100), 1)
        return -slope, np.exp(intercept)


def lm80(temp_c, flux_lm=1040):
    rng = np.random.default_rng(temp_c)
    rate = temp_c * 1e-7 * rng.normal(1, 0.1, (LAMPS, 1))
    shape = (LAMPS, len(HOURS))
    return Lm80(
        temp_c,
        (flux_lm * rng.normal(1, 0.04, LAMPS)).round(1),
        (100 * np.exp(-rate * HOURS) + rng.normal(0, 0.05, shape)).round(2),
        (rate * HOURS / 20).round(4),
        rng.normal(3.1, 0.02, shape).round(3),
    )


TESTS = (lm80(55), lm80(85), lm80(105))


def rows(values, digits=2, name="{}", tallies=("Avg.",), first=1):
    """A row of texts for each lamp, and then the mean, median, deviation, least and greatest, as far as named."""
    named = [(name.format(at), row) for at, row in enumerate(values, first)]
    sums = (np.mean, np.median, np.std, np.min, np.max)
    named += [(label, tally(values, axis=0)) for label, tally in zip(tallies, sums, strict=False)]
    return [[label, *(f"{value:.{digits}f}" for value in row)] for label, row in named]


def text(words):
    return f"#{json.dumps(words, ensure_ascii=False)}\n\n"


def span(words, columns=1, lines=1):
    return f"table.cell(colspan: {columns}, rowspan: {lines}, align: center + horizon, {_cell(words)})"


def _cell(cell):
    return cell if cell.startswith(("table.cell", "[")) and cell != "[%]" else json.dumps(cell, ensure_ascii=False)


def table(head, body, align="center", repeat=True, more=""):
    """A typst table, without ruling lines. `head` is one or more rows."""
    header = ", ".join(_cell(cell) for row in head for cell in row)
    header = f"table.header(repeat: {str(repeat).lower()}, {header}), " if head else ""
    cells = ", ".join(_cell(cell) for row in body for cell in row)
    return f"#table(columns: {len(body[0])}, stroke: none, align: {align}, {more}{header}{cells})\n\n"


BREAK = "#pagebreak()\n"


def typeset(*parts, page="", font=""):
    number = 'counter(page).display("1 / 1", both: true)'
    header = f"header: [Synthetic Lab #h(1fr) Report 7-2031], footer: context [Synthetic data #h(1fr) #{number}]"
    source = f"#set page({header}, {page})\n#set text(size: 9pt, {font})\n" + "".join(parts)
    return typst.compile(source.encode(), ignore_system_fonts=True)


def placed(pages, extra=b"", trailer=b""):
    """A PDF written by hand, in Courier of 6 points a letter. Each page is a list of `(x, y, text)`, or raw content."""
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"",
        b"<</Type/Font/Subtype/Type1/BaseFont/Courier/Encoding/WinAnsiEncoding>>",
    ]
    kids = []
    for page in pages:
        content = page if isinstance(page, bytes) else content_of(page)
        objects.append(b"<</Length %d>>stream\n%s\nendstream" % (len(content), content))
        entries = b"/Parent 2 0 R/MediaBox[0 0 842 842]/Resources<</Font<</F 3 0 R>>>>"
        objects.append(b"<</Type/Page%s/Contents %d 0 R%s>>" % (entries, len(objects), extra))
        kids.append(b"%d 0 R" % len(objects))
    objects[1] = b"<</Type/Pages/Count %d/Kids[%s]>>" % (len(kids), b" ".join(kids))
    data, offsets = b"%PDF-1.4\n", b""
    for number, body in enumerate(objects, 1):
        offsets += b"%010d 00000 n \n" % len(data)
        data += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    size = len(objects) + 1
    end = b"xref\n0 %d\n0000000000 65535 f \n%strailer<</Size %d/Root 1 0 R%s>>\n" % (size, offsets, size, trailer)
    return data + end + b"startxref\n%d\n%%%%EOF" % len(data)


def content_of(texts):
    return b"\n".join(
        b"BT/F 10 Tf %.2f %.2f Td<%s>Tj ET" % (x, 800 - y, words.encode("cp1252", "replace").hex().encode())
        for x, y, words in texts
    )


def typed(lines, pitch=70):
    """The `(x, y, text)` of lines that are a text, or cells that end at equal steps."""
    texts = []
    for at, line in enumerate(lines):
        if isinstance(line, str):
            texts.append((30, 14 * at, line))
        else:
            texts += [(90 + pitch * column - 6 * len(cell), 14 * at, cell) for column, cell in enumerate(line) if cell]
    return texts
