"""Can we stop now? And if not, how much longer is the test likely to take?"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from lampcore.core import formatting
from lampcore.core.checks import Check
from lampcore.features.switching import amounts
from lampcore.features.switching.model.distribution import Distribution, remaining_time
from lampcore.features.switching.model.life import RAPID_CYCLE_H
from lampcore.features.switching.verdicts import DECLARED_LIFE


@dataclass(frozen=True)
class Stopping:
    """`remaining_h` is the median time on the rack until the last lamp fails, where a fit can tell."""

    can_stop: bool
    answer: str
    remaining_h: float | None = None


def stopping(test: Distribution, unit: str, checks: Sequence[Check], hours_per_unit: float) -> Stopping:
    """A test can stop once any rule has failed or all have passed. `hours_per_unit` turns its mean into a life."""
    if not test.running:
        return Stopping(
            True, "The test is finished: " + ("every lamp has failed." if test.lamps else "its mean is in.")
        )
    rack_h = RAPID_CYCLE_H if unit == "cycles" else 1.0
    remaining = remaining_time(test)
    remaining_h = None if remaining is None else remaining * rack_h
    rest = ""
    if remaining_h:
        rest = f" Running to the last failure would take about {amounts.duration(max(remaining_h, 1))} more."
    failed = [check.title.lower() for check in checks if check.verdict == "fail"]
    undecided = [check for check in checks if check.verdict == "inconclusive"]
    titles = formatting.listing([check.title.lower() for check in undecided])
    if failed:
        still = f" The verdict on {titles} would stay inconclusive." if undecided else ""
        answer = f"Yes. The batch fails on {formatting.listing(failed)} even at its upper bound.{still}{rest}"
        return Stopping(True, answer, remaining_h)
    if not undecided:
        return Stopping(True, f"Yes. The batch passes even at its lower bound.{rest}", remaining_h)
    targets = [c.required / (hours_per_unit if c.rule == DECLARED_LIFE else 1) for c in undecided if c.required]
    if not targets:
        return Stopping(False, f"Enter the declared life to find out: there is nothing to judge by.{rest}", remaining_h)
    to_go = (max(targets) - test.mean_so_far) * test.lamps / test.running
    if to_go <= 0:
        outlook = "The lamps have already averaged enough, so the finished test will pass, perhaps marginally."
    else:
        outlook = (
            f"If no more lamps fail, their average reaches the requirement in another "
            f"{amounts.writer(unit)(math.ceil(to_go))} ({amounts.duration(to_go * rack_h)})."
        )
    return Stopping(False, f"Not yet. The verdict on {titles} is still open. {outlook}{rest}", remaining_h)
