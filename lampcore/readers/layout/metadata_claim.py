"""The one claim by which a batch is judged, from all that its file states. What is in doubt is asked."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from lampcore.core import formatting
from lampcore.core.batches import LEAST_DECLARED_H, Claim
from lampcore.core.errors import InputError
from lampcore.readers.language.claims import DAYS_A_YEAR, Stated, labelled_claims
from lampcore.readers.options import AmbiguousFileError, ReadOptions
from lampcore.readers.remarks import Log, Noted

NO_CLAIM = "No claim"
#: The hours of use a year that are offered for a life in years: the EU's label, the US label, half a day, all day.
_USES_H = (1000, 3 * DAYS_A_YEAR, 12 * DAYS_A_YEAR, 24 * DAYS_A_YEAR)
_PARTS = ("hours", "level", "b", "quantity")
_MOST_CHOICES = 12
_MOST_HINTS = 4
#: Marks an answer that only counts where the file is in doubt, and whose L does not name the quantity.
_BY_FLAGS = "?"


def answered(
    options: ReadOptions, hours: float | None, level: float | None = None, b: float | None = None
) -> ReadOptions:
    """`options` with a claim, or the parts of one, that the user gave by other means. It settles a file's doubts."""
    parts = [f"{letter}{value:.4g}" for letter, value in (("L", level), ("B", b)) if value and 1 <= value < 100]
    if hours is not None and LEAST_DECLARED_H < hours < 1e9:
        parts.append(f"{hours:.2f} h")
    if not parts or options.claim:
        return options
    return replace(options, claim=(_BY_FLAGS + "/".join(parts),))


def settled_claim(
    stated: Sequence[Stated], name: str, options: ReadOptions, several: bool, to_failure: bool = False
) -> Noted[Stated | None]:
    """The claim of the batch `name`, which is one of `several` or alone. A test `to_failure` shows no level."""
    if not stated and all(answer.startswith(_BY_FLAGS) for answer in options.claim):
        return Noted(None)
    stated = _with_hints(stated)
    candidates = _candidates(stated)
    doubt = _doubt(stated, candidates)
    prefix = f"{name}: " if several else ""
    answer = _answer(options.claim, name, bool(doubt))
    log = Log()
    if answer is None and not doubt:
        log.warn(*_assumptions(stated, candidates, to_failure))
        return log.noted(candidates[0] if candidates else None)
    offers = {_words(claim, to_failure): claim for claim in _offers(stated, candidates)}
    if answer is not None:
        if answer.casefold() in ("none", NO_CLAIM.casefold()):
            if stated:
                log.warn(f"{prefix}The file says {_quoted(stated)}. As chosen, no claim was taken from it.")
            return log.noted(None)
        chosen = offers.get(answer) or _completed(answer, stated, candidates, to_failure)
        if chosen:
            if stated:
                log.warn(
                    f"{prefix}The file says {_quoted(stated)}. As chosen, the claim is {_words(chosen, to_failure)}."
                )
            return log.noted(chosen)
    choices = [prefix + choice for choice in (*list(offers)[:_MOST_CHOICES], NO_CLAIM)]
    raise AmbiguousFileError(f"{prefix}{doubt} Which claim is to be judged?", "claim", choices)


def _with_hints(stated: Sequence[Stated]) -> list[Stated]:
    """The statements, with the hints of a level or share that a claim lacks. Many such hints are lamps' names."""
    firm = [claim for claim in stated if not claim.hint]
    hints = [claim for claim in stated if claim.hint]
    if len(hints) > _MOST_HINTS or not any(claim.has_life for claim in firm):
        return firm
    levels, shares = _distinct(firm, "level"), _distinct(firm, "b")
    return firm + [h for h in hints if (h.level not in (None, Claim.level) and not levels) or (h.b and not shares)]


def _candidates(stated: Sequence[Stated]) -> list[Stated]:
    """Every claim that the statements can add up to. A level or a share with no hours goes with each life."""
    loose = [claim for claim in stated if not claim.has_life]
    lives = list(dict.fromkeys((claim.hours, claim.years) for claim in stated if claim.has_life))
    if any(hours for hours, _ in lives):
        loose += [claim for claim in stated if claim.years is not None]
        lives = [life for life in lives if life[0] is not None]
    found = []
    for hours, years in lives[:_MOST_CHOICES] or ([(None, None)] if loose else []):
        own = [*(claim for claim in stated if (claim.hours, claim.years) == (hours, years)), *loose]
        levels, shares, quantities = (_distinct(own, part) or [None] for part in _PARTS[1:])
        for level, b, quantity in product(levels, shares, quantities):
            found.append(Stated("", hours, level, b, quantity, years))
    return found


def _distinct(claims: Sequence[Stated], part: str) -> list[Any]:
    return list(dict.fromkeys(getattr(claim, part) for claim in claims if getattr(claim, part) is not None))


def _doubt(stated: Sequence[Stated], candidates: list[Stated]) -> str | None:
    for claim in stated:
        if claim.unknown:
            return f'In {_quoted([claim])}, "{" ".join(claim.unknown)[:60]}" was not understood.'
    for claim in stated:
        if claim.hours is not None and claim.hours <= LEAST_DECLARED_H:
            return (
                f"{_quoted([claim])} gives {claim.hours:g} h, and a life of {LEAST_DECLARED_H:g} h or less is a slip."
            )
    hints = [claim for claim in stated if claim.hint]
    if hints:
        return f"{_quoted(hints)} may be part of the claim {_quoted([claim for claim in stated if claim.has_life])}."
    if len(candidates) > 1:
        return f"The file states more than one claim: {_quoted(stated)}."
    if candidates and candidates[0].years is not None:
        return f"{_quoted(stated)} is in years, and does not say how many hours a year the lamps burn."
    return None


def _assumptions(stated: Sequence[Stated], candidates: list[Stated], to_failure: bool) -> list[str]:
    if not candidates:
        return []
    claim = candidates[0]
    found = []
    lives = [entry for entry in stated if entry.has_life]
    if lives and not any(entry.sure for entry in lives):
        found.append(f"{_quoted(lives)} was taken as the maker's claim, {_words(claim, to_failure)}.")
    conditional = [entry for entry in stated if entry.condition and entry.sure]
    if conditional:
        found.append(f"The claim {_quoted(conditional)} names a condition. Check that the test was run under it.")
    if to_failure and claim.level is not None:
        found.append(f"The claim {_quoted(stated)} names a level of flux, which a test to failure does not show.")
    return found


def _answer(answers: Sequence[str], name: str, in_doubt: bool) -> str | None:
    """The last answer given for this batch by name, or else for all batches."""
    own = [answer.removeprefix(f"{name}: ") for answer in answers if answer.startswith(f"{name}: ")]
    general = [answer for answer in answers if ": " not in answer and (in_doubt or not answer.startswith(_BY_FLAGS))]
    return next(reversed([*general, *own]), None)


def _completed(answer: str, stated: Sequence[Stated], candidates: list[Stated], to_failure: bool) -> Stated | None:
    """The user's claim, with the parts that it leaves out from the file; None if those are still in doubt."""
    given = labelled_claims("", answer)
    if len(given) != 1 or given[0].unknown or given[0].years is not None:
        raise InputError(f'"{answer[:60]}" is not a claim. Write one such as "L80B10 24000 h", or "none".')
    claim = given[0]
    if claim.hours is not None and claim.hours <= LEAST_DECLARED_H:
        raise InputError(f"A claim of {claim.hours:g} h is a slip. Give more than {LEAST_DECLARED_H:g} h.")
    if answer.startswith(_BY_FLAGS):
        claim = replace(claim, quantity=None)
    if (claim.hours if to_failure else claim.level) is None and any(e.unknown or e.hint for e in stated):
        return None
    said = [part for part in _PARTS if getattr(claim, part) is not None]
    fitting = [entry for entry in candidates if all(getattr(_filled(entry), p) == getattr(claim, p) for p in said)]
    for part in _PARTS:
        values = {getattr(entry, part) for entry in fitting or candidates}
        if part not in said and values:
            if len(values) > 1 and not (part == "quantity" and values == {None, "luminous"}):
                return None
            value: Any = values.pop() if len(values) == 1 else None
            claim = replace(claim, **{part: value})
    if claim.hours is None and any(entry.years is not None for entry in candidates):
        return None
    return claim if claim.hours is None or claim.hours > LEAST_DECLARED_H else None


def _filled(claim: Stated) -> Stated:
    return replace(claim, level=claim.level or Claim.level, b=claim.b or Claim.b)


def _offers(stated: Sequence[Stated], candidates: list[Stated]) -> list[Stated]:
    """The claims that the file may mean."""
    offers = []
    for claim in candidates:
        if claim.years is not None:
            texts = {use: f"{claim.years:g} years at {use:,} h a year" for use in _USES_H}
            offers += [replace(claim, hours=round(claim.years * use), text=text) for use, text in texts.items()]
        elif claim.hours is not None and claim.hours <= LEAST_DECLARED_H:
            offers.append(replace(claim, hours=claim.hours * 1000))
        elif claim.hours is not None or claim.level is not None:
            offers.append(claim)
    if any(claim.hint for claim in stated):
        offers += _offers([], _candidates([claim for claim in stated if not claim.hint]))
    if any(claim.unknown for claim in stated):
        offers += [replace(claim, level=level) for claim in offers if claim.level is None for level in (80.0, 90.0)]
    return [claim for claim in offers if claim.hours is None or LEAST_DECLARED_H < claim.hours < 1e9]


def _words(claim: Stated, to_failure: bool) -> str:
    """A claim in words that read back as the same claim."""
    whole = Claim(claim.hours or 0, claim.level or Claim.level, claim.b or Claim.b, claim.quantity or "luminous")
    if claim.hours is None:
        return whole.symbol
    text = f"B{whole.b:g} {claim.hours:,.10g} h" if to_failure else str(whole)
    return f"{text} ({claim.text})" if claim.years is not None else text


def _quoted(stated: Sequence[Stated]) -> str:
    texts = dict.fromkeys(claim.text if len(claim.text) <= 100 else claim.text[:100] + "…" for claim in stated)
    return formatting.listing([f'"{text}"' for text in texts])
