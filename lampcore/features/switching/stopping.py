"""Can we stop now? And if not, how much longer is the test likely to take?"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from lampcore.core import formatting
from lampcore.features.switching import amounts
from lampcore.features.switching.model.distribution import Distribution, remaining_time
from lampcore.features.switching.verdicts import Ruling


@dataclass(frozen=True)
class Stopping:
    """`remaining_h` is the median time on the rack until the last lamp fails, where a fit can tell."""

    can_stop: bool
    answer: str
    remaining_h: float | None = None


def stopping(test: Distribution, unit: str, rulings: Sequence[Ruling], rack_h: float) -> Stopping:
    """A test can stop once any rule has failed or all have passed. One of its units takes `rack_h` on the rack."""
    passed, failed, undecided = (
        [ruling for ruling in rulings if ruling.check.verdict == verdict]
        for verdict in ("pass", "fail", "inconclusive")
    )
    if not test.lamps:
        return Stopping(True, "The test is finished: its mean is in.")
    if not test.running and len(test.unrecorded):
        answer = f"Nothing is recorded for {amounts.name_lamps(test.unrecorded)}. Every other lamp has failed."
        return Stopping(bool(failed) or not undecided, answer)
    if not test.running:
        return Stopping(True, "The test is finished: every lamp has failed.")
    remaining = remaining_time(test)
    remaining_h = None if remaining is None else remaining * rack_h
    rest = ""
    if remaining_h:
        rest = f" Running to the last failure would take about {amounts.duration(max(remaining_h, 1))} more."
    if failed and all(ruling.only_guarded for ruling in failed):
        answer = f"Not yet. Only the guard band fails the batch, and running on may narrow its interval.{rest}"
        return Stopping(False, answer, remaining_h)
    if failed:
        failed = [ruling for ruling in failed if not ruling.only_guarded]
        still = f" The verdict on {_titles(undecided)} would stay inconclusive." if undecided else ""
        how = "whatever the running lamps do" if all(r.certain for r in failed) else "even at its upper bound"
        return Stopping(True, f"Yes. The batch fails on {_titles(failed)} {how}.{still}{rest}", remaining_h)
    if not undecided:
        how = "whatever the running lamps do" if any(r.check.marginal for r in passed) else "even at its lower bound"
        return Stopping(True, f"Yes. The batch passes {how}.{rest}", remaining_h)
    if all(ruling.check.no_claim for ruling in undecided):
        return Stopping(False, f"Enter the declared life to find out: there is nothing to judge by.{rest}", remaining_h)
    further = [ruling.to_go for ruling in undecided if ruling.to_go is not None]
    outlook = "Running longer will not settle it."
    if len(further) == len(undecided):
        outlook = (
            f"If no more lamps fail, they reach the requirement in another "
            f"{amounts.writer(unit)(math.ceil(max(further)))} ({amounts.duration(max(further) * rack_h)})."
        )
    return Stopping(False, f"Not yet. The verdict on {_titles(undecided)} is still open. {outlook}{rest}", remaining_h)


def _in_sentence(title: str) -> str:
    return title if title[:2].isupper() else title.lower()


def _titles(rulings: Sequence[Ruling]) -> str:
    return formatting.listing([_in_sentence(ruling.check.title) for ruling in rulings])
