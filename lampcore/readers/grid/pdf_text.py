"""A PDF's letters, gathered into words and lines by where they stand. The order in the file means nothing."""

import ctypes
import math
import re
import threading
import unicodedata
from bisect import bisect_left, insort
from collections import defaultdict
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from statistics import median
from typing import Any, NamedTuple

from lampcore.core.errors import InputError
from lampcore.readers.grid.limits import check_letters, check_pages

#: pdfium is not thread-safe, even for different documents.
_PDFIUM = threading.Lock()
#: Gaps, in font sizes: one that parts two words, and one that parts two cells.
_WORD_GAP, _CELL_GAP = 0.17, 0.68
#: A number whose thousands are set off by a space has a narrower gap than this.
_THIN_GAP = 0.4
_RAISED = str.maketrans("0123456789-−+oO", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺°°")
#: pdfium's codes for a hyphen at a line's end, the Symbol font's private codes, and look-alikes.
_STANDS_FOR = {
    0x02: "-", 0xFFFE: "-", 0xAD: "-", 0xF044: "Δ", 0xF046: "Φ", 0xF061: "α", 0xF062: "β", 0xF0B0: "°", 0xF0B1: "±",
    0x2206: "Δ", 0x25B3: "Δ", 0x02DA: "°", 0xBA: "°",
}  # fmt: skip


class Word(NamedTuple):
    """Text and its extent along the line, in points."""

    text: str
    left: float
    right: float


class _Letter(NamedTuple):
    left: float
    right: float
    down: float
    size: float
    text: str


@dataclass(frozen=True, eq=False)
class Line:
    """Words on one baseline, which lies `down` points below a fixed level. Pages count from 1."""

    page: int
    down: float
    size: float
    words: tuple[Word, ...]

    @cached_property
    def cells(self) -> tuple[Word, ...]:
        """The words, joined where only a space parts them. Two numbers are two cells, however close."""
        cells = [self.words[0]]
        for before, word in pairwise(self.words):
            close = word.left - before.right < _CELL_GAP * self.size
            numbers = re.fullmatch(r"[-+−]?[\d.,]+%?|[-–—]+", word.text) and _is_measure(cells[-1].text)
            if close and not numbers and not (word.text[0].isdigit() and _is_measure(cells[-1].text)):
                cells[-1] = Word(f"{cells[-1].text} {word.text}", cells[-1].left, word.right)
            else:
                cells.append(word)
        return tuple(cells)

    @cached_property
    def texts(self) -> tuple[str, ...]:
        """The text of each cell."""
        return tuple(cell.text for cell in self.cells)


@dataclass(frozen=True, eq=False)
class PdfText:
    """The lines in reading order, the pages that are a picture alone, and those whose text is hidden under one."""

    lines: tuple[Line, ...]
    pages: int
    pictures: tuple[int, ...]
    recognised: tuple[int, ...]


def is_pdf(data: bytes) -> bool:
    """Judged by content, since files are often named wrongly."""
    return data[:1024].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"%PDF-")


def read_text(data: bytes) -> PdfText:
    """All the text of a PDF. Text that runs up, down or upside down is read in its own direction."""
    import pypdfium2 as pdfium

    with _PDFIUM:
        try:
            with pdfium.PdfDocument(data) as document:
                return _read_pages(document)
        except pdfium.PdfiumError as error:
            if error.err_code in (pdfium.raw.FPDF_ERR_PASSWORD, pdfium.raw.FPDF_ERR_SECURITY):
                raise InputError("The PDF is encrypted and needs a password. Save a copy without one.") from None
            raise InputError("The PDF is damaged or incomplete. Download it again, or ask for another copy.") from None


def _read_pages(document: Any) -> PdfText:
    import pypdfium2.raw as raw

    check_pages(len(document))
    lines: list[Line] = []
    pictures, recognised, total = [], [], 0
    for number in range(1, len(document) + 1):
        # Closing the page closes its text too, here under the lock and not when it is collected.
        page = document[number - 1]
        try:
            text = page.get_textpage()
            letters = text.count_chars()
            total += letters
            check_letters(total)
            for direction in _letters(text.raw, letters):
                lines += _lines(direction, number)
            if letters < 400 and _has_large_picture(page):
                pictures.append(number)
            middle = raw.FPDFText_GetTextObject(text.raw, letters // 2) if letters else None
            if middle and raw.FPDFTextObj_GetTextRenderMode(middle) == raw.FPDF_TEXTRENDERMODE_INVISIBLE:
                recognised.append(number)
        finally:
            page.close()
    return PdfText(tuple(lines), len(document), tuple(pictures), tuple(recognised))


def _has_large_picture(page: Any) -> bool:
    import pypdfium2.raw as raw

    for picture in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE], max_depth=2):
        left, bottom, right, top = picture.get_bounds()
        if (right - left) * (top - bottom) > 0.2 * page.get_width() * page.get_height():
            return True
    return False


def _letters(text: Any, count: int) -> list[list[_Letter]]:
    """The letters of each direction, turned upright. Slanting ones are a watermark."""
    import pypdfium2.raw as raw

    box, matrix, x, y = raw.FS_RECTF(), raw.FS_MATRIX(), ctypes.c_double(), ctypes.c_double()
    directions: dict[int, list[_Letter]] = defaultdict(list)
    for at in range(count):
        code = raw.FPDFText_GetUnicode(text, at)
        if 0xD800 <= code < 0xDC00:
            code = 0x10000 + ((code & 0x3FF) << 10) + (raw.FPDFText_GetUnicode(text, at + 1) & 0x3FF)
        letter = _letter(code)
        if not letter or (letter == " " and raw.FPDFText_IsGenerated(text, at)):
            continue
        raw.FPDFText_GetMatrix(text, at, matrix)
        raw.FPDFText_GetLooseCharBox(text, at, box)
        raw.FPDFText_GetCharOrigin(text, at, x, y)
        turns = math.atan2(matrix.b, matrix.a) / (math.pi / 2)
        size = abs(raw.FPDFText_GetFontSize(text, at)) * math.hypot(matrix.c, matrix.d)
        if not math.isfinite(turns + size + box.left + box.right + box.top + box.bottom + x.value + y.value):
            continue
        if abs(turns - round(turns)) > 0.05:
            continue
        direction = round(turns) % 4
        if direction % 2:
            left, right, down, height = box.bottom, box.top, x.value, box.right - box.left
        else:
            left, right, down, height = box.left, box.right, -y.value, box.top - box.bottom
        if direction > 1:
            left, right, down = -right, -left, -down
        if not height / 8 < size < 2 * height:
            size = height
        directions[direction].append(_Letter(left, right, down, size, letter))
    return [directions[direction] for direction in sorted(directions)]


@cache
def _letter(code: int) -> str:
    if code in _STANDS_FOR:
        return _STANDS_FOR[code]
    if code > 0x10FFFF or unicodedata.category(chr(code)) in ("Cs", "Cf"):
        return ""
    if chr(code).isspace():
        return " "
    if code < 0x20:
        # A glyph with no meaning must not vanish from the middle of a number.
        return "\ufffd"
    return chr(code) if chr(code) in "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺" else unicodedata.normalize("NFKC", chr(code)).strip()


def _lines(letters: list[_Letter], page: int) -> list[Line]:
    """The fullest baselines make the lines; raised and lowered letters join the nearest."""
    usual = median(letter.size for letter in letters)
    if len(letters) > 500:
        # Far larger letters across a full page are a stamp.
        letters = [letter for letter in letters if letter.size < 3.2 * usual]
    levels: dict[float, list[_Letter]] = defaultdict(list)
    for letter in letters:
        levels[round(letter.down, 1)].append(letter)
    baselines: list[float] = []
    members: dict[float, list[_Letter]] = {}
    for down, own in sorted(levels.items(), key=lambda level: -sum(letter.size**3 for letter in level[1])):
        at = bisect_left(baselines, down)
        nearest = min(baselines[max(at - 1, 0) : at + 1], key=lambda other: abs(other - down), default=math.inf)
        if nearest in members and abs(nearest - down) < 0.52 * min(members[nearest][0].size, 1.5 * usual):
            members[nearest] += own
        else:
            insort(baselines, down)
            members[down] = own
    lines = []
    for down in baselines:
        size = median(letter.size for letter in members[down])
        words = _words(sorted(members[down]), size)
        if words:
            lines.append(Line(page, down, size, _with_thousands(words, size)))
    return lines


def _words(letters: list[_Letter], size: float) -> list[Word]:
    gaps = sorted(second.left - first.right for first, second in pairwise(letters))
    # Letters that are all set apart alike are spaced out, and are not words of one letter each.
    spacing = gaps[len(gaps) // 3] if len(gaps) > 5 and 0 < gaps[len(gaps) // 3] < 0.35 * size else 0.0
    words: list[Word] = []
    last, base, is_open = None, None, False
    for letter in letters:
        if letter.text == " ":
            # A space that a neighbour covers is padding of another cell.
            is_open = is_open and last is not None and letter.left < (last.left + last.right) / 2
            continue
        if last and letter.text == last.text != "f" and letter.left - last.left < 0.1 * size:
            # Printed twice to look bold. The letters of the ligature ff share one box too.
            continue
        text = letter.text
        if is_open and last and base and letter.left - last.right < spacing + _WORD_GAP * size:
            if letter.down < base.down - 0.2 * base.size and letter.size < 0.9 * base.size:
                text = text.translate(_RAISED)
            else:
                base = letter
            words[-1] = Word(words[-1].text + text, words[-1].left, max(letter.right, words[-1].right))
        else:
            base = letter
            words.append(Word(text, letter.left, letter.right))
        last, is_open = letter, True
    return words


def _with_thousands(words: list[Word], size: float) -> tuple[Word, ...]:
    """`1` and `040.3` are one number if they stand much closer than the line's other words."""
    gaps = [second.left - first.right for first, second in pairwise(words)]
    joined = [words[0]]
    for word, gap in zip(words[1:], gaps, strict=True):
        thin = gap < (_THIN_GAP if len(joined) == 1 else _CELL_GAP) * size and gap < 0.6 * max(gaps)
        parts = re.fullmatch(r"[<>]?[1-9]\d{0,2}", joined[-1].text) and re.match(r"\d{3}(?!\d)", word.text)
        if parts and (thin or (gap < _CELL_GAP * size and word.text[0] == "0")):
            joined[-1] = Word(f"{joined[-1].text} {word.text}", joined[-1].left, word.right)
        else:
            joined.append(word)
    return tuple(joined)


def _is_measure(text: str) -> bool:
    """Whether a cell is complete as `99.5`, `1000 h` or a dash are, so that a number after it is another cell."""
    return re.fullmatch(r"[-+−]?\d[\d.,\s]*(%|[^\W\d_]{1,7}\.?)?(\s?\(\D*\))?|[-–—]+", text) is not None
