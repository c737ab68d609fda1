"""Looking text up in the vocabulary, whatever its case, accents and punctuation."""

import re
import unicodedata
from collections.abc import Mapping
from functools import cache, lru_cache

from lampcore.readers.language import vocabulary

Phrases = tuple[tuple[str, re.Pattern[str]], ...]

_LONGEST = 200


def fold(text: str) -> str:
    """Lower case without accents: `Prüfling` and `PRUEFLING` are both `prufling`."""
    letters = unicodedata.normalize("NFKD", text.replace("º", "°").replace("×", "x")).casefold().replace("ł", "l")
    return re.sub("(?<=[aou])e", "", "".join(letter for letter in letters if not unicodedata.combining(letter)))


@lru_cache(maxsize=2**14)
def words(text: str) -> str:
    """The folded words and numbers of a text, set apart by single spaces."""
    return " ".join(re.findall(r"[^\W\d_]+|\d+", fold(text[:_LONGEST])))


def compile_phrases(entries: Mapping[str, str]) -> Phrases:
    """A pattern for each meaning, from phrases set apart by commas or lines."""
    return tuple((meaning, _pattern(phrases)) for meaning, phrases in entries.items())


def meanings(text: str, phrases: Phrases) -> list[str]:
    """The meanings found in a text, in the table's order, less those inside a longer phrase of another meaning."""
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
    return cell_word(text) == "failed" or (
        cell_word(text) is None and dict(table("CELLS"))["failed"].match(words(text)) is not None
    )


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


def _pattern(phrases: str) -> re.Pattern[str]:
    parts = [part.strip() for part in re.split("[,\n]", phrases) if part.strip()]
    parts.sort(key=len, reverse=True)
    options = [_phrase_pattern(part) for part in parts]
    return re.compile(rf"\b(?:{'|'.join(options)})\b")


def _phrase_pattern(phrase: str) -> str:
    """A star at either end of a phrase stands for any further letters."""
    pattern = words(phrase)
    if phrase.startswith("*"):
        pattern = r"\w*" + pattern
    if phrase.endswith("*"):
        pattern += r"\w*"
    return pattern


def _unit_key(text: str) -> str:
    return re.sub(r"[^\w%/]|_", "", fold(text[:_LONGEST]))


@cache
def _units() -> dict[str, str]:
    return {_unit_key(unit): kind for kind, units in vocabulary.UNITS.items() for unit in units.split(",")}
