"""Looking text up in the vocabulary, whatever its case, accents and punctuation."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache

from lampcore.readers.language import vocabulary

#: Of a line of text, such as a title or a remark, this many characters are read.
LONGEST_LINE = 400
#: In a pattern: no letter follows.
WORD_END = r"(?![^\W\d_])"
_LONGEST = 200
_WORD = re.compile(r"[^\W\d_]+|\d+")
_NOTHING = re.compile("(?!)")


class Wordings:
    """The phrases of one meaning, looked for in a text that `words` has folded.

    Compiling the whole vocabulary takes longer than reading a file, so only the phrases whose first word is in the
    text are made into a pattern. A star at either end of a phrase stands for any further letters.
    """

    def __init__(self, phrases: str) -> None:
        self._by_word: dict[str, list[str]] = defaultdict(list)
        self._by_part: list[tuple[str, str]] = []
        for phrase in map(str.strip, fold(phrases).replace("\n", ",").split(",")):
            parts = _WORD.findall(phrase)
            before, after = (r"\w*" if end == "*" else "" for end in (phrase[:1], phrase[-1:]))
            if parts and (before or (after and len(parts) == 1)):
                self._by_part.append((parts[0], before + " ".join(parts) + after))
            elif parts:
                self._by_word[parts[0]].append(" ".join(parts) + after)

    def match(self, plain: str) -> re.Match[str] | None:
        """The longest phrase with which the text starts."""
        return self._pattern(plain).match(plain)

    def fullmatch(self, plain: str) -> re.Match[str] | None:
        """The phrase that is the whole text."""
        return self._pattern(plain).fullmatch(plain)

    def finditer(self, plain: str) -> Iterator[re.Match[str]]:
        """Each phrase in the text."""
        return self._pattern(plain).finditer(plain)

    def sub(self, new: str, plain: str) -> str:
        """The text with each phrase replaced."""
        return self._pattern(plain).sub(new, plain)

    def _pattern(self, plain: str) -> re.Pattern[str]:
        options = [option for part, option in self._by_part if part in plain]
        for word in self._by_word.keys() & plain.split():
            options += self._by_word[word]
        return _any_of(tuple(options)) if options else _NOTHING


Phrases = tuple[tuple[str, Wordings], ...]


@lru_cache(maxsize=2**12)
def _any_of(options: tuple[str, ...]) -> re.Pattern[str]:
    longest_first = sorted(options, key=lambda option: -len(option.replace(r"\w", "")))
    return re.compile(rf"\b(?:{'|'.join(longest_first)})\b")


def fold(text: str) -> str:
    """Lower case without accents: `Prüfling` and `PRUEFLING` are both `prufling`."""
    letters = unicodedata.normalize("NFKD", text.replace("º", "°").replace("×", "x")).casefold().replace("ł", "l")
    for accent in () if letters.isascii() else filter(unicodedata.combining, set(letters)):
        letters = letters.replace(accent, "")
    return re.sub("(?<=[aou])e", "", letters)


@lru_cache(maxsize=2**14)
def words(text: str) -> str:
    """The folded words and numbers of a text, set apart by single spaces."""
    return " ".join(_WORD.findall(fold(text[:_LONGEST])))


def compile_phrases(entries: Mapping[str, str]) -> Phrases:
    """The wordings of each meaning, from phrases set apart by commas or lines."""
    return tuple((meaning, Wordings(phrases)) for meaning, phrases in entries.items())


def meanings(text: str, phrases: Phrases) -> list[str]:
    """The meanings found in a text, in the table's order, less those inside a longer phrase of another meaning."""
    return list(_meanings(text[:LONGEST_LINE], phrases))


@lru_cache(maxsize=2**14)
def _meanings(text: str, phrases: Phrases) -> list[str]:
    for spelling in dict.fromkeys((text, re.sub("(?<=[a-z])(?=[A-Z])", " ", text))):
        plain = words(spelling)
        found = [(meaning, *match.span()) for meaning, pattern in phrases for match in pattern.finditer(plain)]
        if found:
            return list(
                dict.fromkeys(
                    meaning
                    for meaning, start, end in found
                    if not any(a <= start and end <= b and b - a > end - start for _, a, b in found)
                )
            )
    return []


@cache
def table(name: str) -> Phrases:
    """One table of the vocabulary, compiled."""
    return compile_phrases(getattr(vocabulary, name))


def wordings(name: str, meaning: str) -> Wordings:
    """One entry of a table of the vocabulary."""
    return dict(table(name))[meaning]


def unit_of(text: str) -> str | None:
    """The kind of unit that the whole text names, such as `kilohours` for `kh`."""
    return _units().get(_unit_key(text))


@lru_cache(maxsize=2**12)
def cell_word(text: str) -> str | None:
    """`failed`, `running`, `yes`, `no`, `missing` or `error` for a cell that says only that."""
    if re.fullmatch(r"[-–—−_./? ]*", text):
        return "missing"
    found = next((meaning for meaning, pattern in table("CELLS") if pattern.fullmatch(words(text))), None)
    if found is None and re.fullmatch(r"#[^\W\d][\w/¡¿ ]*[!?]|#[¡¿].*|#Н/Д|Err:\d+", text):
        return "error"
    return found


def says_failed(text: str) -> bool:
    """Whether a cell says that its lamp failed, as `dead` or `failed at 4000 h` do."""
    if cell_word(text):
        return cell_word(text) == "failed"
    return wordings("CELLS", "failed").match(words(text)) is not None


def without(text: str, *tables: Phrases) -> str:
    """The text without the single words that the tables know."""
    patterns = [pattern for phrases in tables for _, pattern in phrases]
    rest = re.sub(
        r"[^\W\d_]+|%", lambda m: "" if m[0] == "%" or any(p.fullmatch(words(m[0])) for p in patterns) else m[0], text
    )
    return " ".join(rest.split()).strip(" _,;:/.-–")


def known_words(text: str) -> int:
    """How many of a text's words with letters beyond ASCII are in the vocabulary.

    Only whole words count, of three letters or like `°C` and `лм`: a wrong code page turns dashes into letters and
    breaks names into scraps, which can match by chance.
    """
    tokens = re.findall(r"[A-Za-z\x80-\U0010ffff]{3,}|[°º][A-Z]|Nº|[а-яА-Я]{2}", text)
    found = {word for word in tokens if not word.isascii() and re.fullmatch(r"°?[^\W\d_]+", word)}
    return sum(bool(meanings(w, table("HEADINGS") + table("QUALITIES")) or cell_word(w) or unit_of(w)) for w in found)


def _unit_key(text: str) -> str:
    return re.sub(r"[^\w%/]|_", "", fold(text[:_LONGEST]))


@cache
def _units() -> dict[str, str]:
    return {_unit_key(unit): kind for kind, units in vocabulary.UNITS.items() for unit in units.split(",")}
