"""How often a running test's outlook was borne out, on the real LED curves of ../shared/data/lm80/curves.csv.

Each curve of 9,000 h or more is cut short, and its outlook then is held against the verdict at its end. The declared
life is the longest that the whole test can show, so that every curve ends in a pass or a fail. Most of the curves'
unit counts are placeholders, so all are taken to be of 20 lamps.
"""

from collections import Counter

from lampcore.core.settings import Settings
from lampcore.features.decay.model.methods import METHODS
from lampcore.features.decay.settings import DECLARED, DECLARED_LEVEL, METHOD, UNITS, UNTIL
from lampcore.features.test_plan.analyse import analyse
from tests.support import SHARED_DATA
from tests.support_in_situ import lm80_batches

LAMPS = 20
LEVELS = (70, 80, 90)
OUTLOOKS = ("unlikely", "open", "likely")


def outcomes(batches, method, cut_h):
    """How many cases had each (outlook at the cut, verdict at the end)."""
    counts = Counter()
    for batch in batches:
        test_h = batch.readings.hours.max()
        declared_h = METHODS[method].multiplier(LAMPS) * test_h
        for level in LEVELS if test_h >= 9000 else ():
            claim = {DECLARED: declared_h, DECLARED_LEVEL: level, METHOD: method, UNITS: LAMPS}
            verdict = analyse(batch, Settings.of(claim)).check.verdict
            early = analyse(batch, Settings.of(claim | {UNTIL: cut_h + 100}))
            counts[early.outlook, verdict] += 1
    return counts


def main():
    batches = [batch for group in lm80_batches(SHARED_DATA).values() for batch in group]
    print(f"{sum(batch.readings.hours.max() >= 9000 for batch in batches)} curves; passed in the end, of those called:")
    print("method     cut at  " + "".join(f"{outlook:>14}" for outlook in OUTLOOKS))
    for method in ("iec62612", "tm21"):
        for cut_h in (3000, 4000, 6000):
            counts = outcomes(batches, method, cut_h)
            cells = [f"{counts[o, 'pass']} of {counts[o, 'pass'] + counts[o, 'fail']}" for o in OUTLOOKS]
            print(f"{method:<10} {cut_h:,} h " + "".join(f"{cell:>14}" for cell in cells))


if __name__ == "__main__":
    main()
