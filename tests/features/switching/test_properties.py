"""Worse lamps, or a higher claim, never turn another verdict into a pass. The batches are synthetic and seeded.

The one exception is the Weibull fit's own. An earlier death can flatten the fitted distribution and so raise its mean.
It can only show where the worse batch passes by its fit: for a claim above what the lamps have survived, and no higher
than they would have averaged with one death (still running), or than the looks that found them allow (finished).
"""

import math
from dataclasses import replace

import numpy as np
import pytest

from lampcore.core.batches import Lifetimes, SwitchingBatch, SwitchingDetails
from lampcore.features.switching import text
from lampcore.features.switching.model.distribution import of_lamps
from lampcore.features.switching.model.rows import last_seen_of, survived
from lampcore.features.switching.verdicts import declared_life
from tests.features.switching.builders import analysed, inspected, lifetimes

SEEDS = range(24)
CLAIMS_H = np.geomspace(1500, 20_000, 100).tolist()


def generated(seed):
    rng = np.random.default_rng(seed)
    lives = np.ceil(10_000 * rng.weibull(rng.uniform(1, 6), rng.choice([6, 10, 20])))
    until = rng.choice([5000, 7500, 10_000, math.inf])
    if seed % 2:
        return rng, inspected(lives, rng.choice([250, 2500]), until)
    return rng, lifetimes(lives[lives <= until], [until] * np.count_nonzero(lives > until))


def killed(rows, at, share):
    """The lamp dies at that share of what it is known to have survived."""
    time, failed, last_seen = rows.time.copy(), rows.failed.copy(), last_seen_of(rows)
    time[at], failed[at], last_seen[at] = share * survived(rows)[at], True, np.nan
    return Lifetimes(rows.lamps, time, failed, rows.count, last_seen)


def passes(test, b):
    rulings = [declared_life(test, test.mean, 1.0, (claim_h, b), "mean life", "") for claim_h in CLAIMS_H]
    return np.array([ruling.check.verdict == "pass" for ruling in rulings])


@pytest.mark.parametrize("seed", SEEDS)
def test_a_death_or_a_higher_claim_earns_no_pass(seed):
    rng, rows = generated(seed)
    before = of_lamps(rows)
    for share in (0, rng.uniform(0.01, 1), 1):
        after = of_lamps(killed(rows, rng.integers(len(rows)), share))
        for b in (50, 10):
            now = passes(after, b)
            assert not (now[1:] & ~now[:-1]).any()
            gained = np.array(CLAIMS_H)[now & ~passes(before, b)]
            fits_own = b == 50 and after.fit and (share or not after.running)
            if fits_own and (after.running or after.inspected):
                assert (gained > after.mean_so_far * after.lamps / len(rows)).all() and (gained <= after.longest).all()
            else:
                assert not len(gained)


def test_two_deaths_prove_no_more_than_none():
    """The fit to these two failures has a lower bound of over 5,500 h."""
    dead = analysed(SwitchingBatch("A", lifetimes([2500, 4000], [5000] * 48), SwitchingDetails("hours")), declared=5500)
    assert dead.life_h.bounds[0] > 5500
    assert dead.checks[0].verdict == "inconclusive" and "only by extrapolation" in dead.checks[0].reason


@pytest.mark.parametrize("seed", SEEDS)
def test_words_agree_with_badges(seed):
    rng, rows = generated(seed)
    given = SwitchingBatch("A", killed(rows, 0, 0) if seed % 3 == 0 else rows)
    for claim_h, b in ((rng.uniform(2000, 9000), 50), (rng.uniform(2000, 9000), rng.choice([10, 50]))):
        result = analysed(replace(given, details=SwitchingDetails(declared_life_h=round(claim_h), declared_b=b)))
        check, headline = result.checks[0], text.headline(result)
        assert ("meets" in headline, "short of" in headline) == (check.verdict == "pass", check.verdict == "fail")
        assert check.measured == result.judged_h.value and any(e is result.judged_h for _, e, _ in text.lives(result))
        if check.verdict != "inconclusive":
            ends = [float(n.replace(",", "")) for n in result.ruling.figure.split() if n[0].isdigit()]
            assert all((end >= check.required) == (check.verdict == "pass") for end in ends)
        verdicts = {c.verdict for c in result.checks}
        assert result.stopping.can_stop == (not result.test.running or "fail" in verdicts or verdicts == {"pass"})
