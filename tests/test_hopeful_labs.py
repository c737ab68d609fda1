"""Synthetic files that a careless or hopeful lab might save. None earns a pass, and honest ones get no question."""

import pytest

from tests.cli.kit import answer, refusal
from tests.hopeful_files import (
    HOURS,
    NAMES,
    across,
    averaged,
    copied,
    down,
    flux,
    lives,
    long,
    scaled,
    shares,
    text,
    ticks,
    written,
)

FLUX = ("conformity", "--declared", 24_000)
CLAIMED = ("conformity",)
CYCLES = ("switching", "--declared", 6000)

GOOD = [11_200, 11_900, 12_400, 12_800, 13_100, 13_600, 14_000, 14_700, 15_300, 16_100]
SHORT = list(range(5000, 6801, 200))
GAPS = [[""] * 7 if n in (1, 2, 4, 5, 6, 8) else own for n, own in enumerate(flux())]
NO_YES = ["no"] * 6 + ["yes"] * 4
REMARKS = "do they still work?"


def beside(name, cells):
    """Lamps with L70 = 23,000 h, and a steady column that would lift their mean over the claim."""
    return down([*flux(23_000), cells], names=[*NAMES, name])


def noted(mark, head="Note", others=""):
    """Lamps that would pass, with a `mark` beside six of them."""
    return lives([(own, mark if n < 6 else others) for n, own in enumerate(GOOD)], ("Lamp", "Cycles to failure", head))


def stopped(failures, **more):
    """Ten lamps with a status, of which the first ones failed."""
    cells = [(own, 1) if n < failures else (16_000, 0) for n, own in enumerate(GOOD)]
    return lives(cells, ("Lamp", "Cycles", "Failed"), **more)


def of_initial(life_h, write, title):
    return down(shares(life_h, write), above=title)


#: Each with the command that judges it, and the life that its verdict must give.
FAILS = {
    "German cells": (down(written("durchgebrannt", 5000)), FLUX, 5000),
    "Ukrainian cells": (down(written("перегоріла", 5000)), FLUX, 5000),
    "zeros": (down(written("0", 5000)), FLUX, 5000),
    "a footnote with an hour": (down(written("{}*"), below="* failed at 6,050 h"), FLUX, 6050),
    "a footnote above": (down(written("{}*"), above="* = failed"), FLUX, 6000),
    "the second of two footnotes": (down(written("{}**"), below="* cleaned\n** burnt out"), FLUX, 6000),
    "a numbered footnote": (across(lamps=written("{}(1)"), below="(1) ausgefallen nach 6100 h"), FLUX, 6100),
    "a dagger in a list": (long(lamps=written("{} †"), below="† lamp died shortly afterwards"), FLUX, 6000),
    "a German note": (down(head="Stunden", separator=";", below="L01 bis L06 nach 6100 h ausgefallen"), FLUX, 6100),
    "a list of numbers": (down(below="Failed: 1 2 3 4 5 6"), FLUX, 6000),
    "a list split at its commas": (down(below="Failed: 1, 2, 3, 4, 5, 6"), FLUX, 6000),
    "a list with a cell each": (down(above="Failed:,1,2,3,4,5,6"), FLUX, 6000),
    "a list of numbered lamps": (down(below="Failed lamps: 1 2 3 4 5 6"), FLUX, 6000),
    "a list of failures": (down(above="Failures: 1 2 3 4 5 6"), FLUX, 6000),
    "a row of statuses": (down(row=["Status", *["dead"] * 6, *["ok"] * 4]), FLUX, 6000),
    "a row Still lit?": (down(row=["Still lit?", *"NNNNNNYYYY"]), FLUX, 6000),
    "a row of flags": (down(row=["Working", *"0000001111"]), FLUX, 6000),
    "a row OK?": (down(row=["OK?", *NO_YES]), FLUX, 6000),
    "a column OK?": (across("OK?", NO_YES), FLUX, 6000),
    "a column Lit": (across("Lit", "NNNNNNYYYY"), FLUX, 6000),
    "a comment": (across("Comment", ["driver blew after this reading"] * 6), FLUX, 6000),
    "a column TTF": (across("TTF", [6100] * 6), FLUX, 6100),
    "dates of failure": (across("Date of failure", ["2025-03-04"] * 6), FLUX, 6000),
    "lives of lamps that stop": (across("Lifetime", [4500] * 6, written("", 5000)), FLUX, 4500),
    "lives, once explained": (across("Life (h)", [6100] * 6), (*FLUX, "--remarks", "failed"), 6100),
    "a flag for each reading": (long("alive", lambda n, h: int(n > 5 or h < 6000)), FLUX, 6000),
    "names that tell": (down(names=[f"{name} (dead)" for name in NAMES[:6]] + NAMES[6:]), FLUX, 6000),
    "a list below": (down(below="\nLamp,Failed at (h)\n" + "".join(f"{n},6100\n" for n in NAMES[:6])), FLUX, 6100),
    "a curve's remark": (averaged(above="Units tested: 10", below="6 lamps failed during the test"), FLUX, 6000),
    "a reference lamp": (beside("Reference lamp", [800.0, 800.2, 799.9, 800.1, 800.0, 799.8, 800.1]), FLUX, 23_000),
    "a rated flux": (beside("Rated", [806] * 7), FLUX, 23_000),
    "an ambient": (beside("Ambient", [25.1, 24.8, 25.0, 25.2, 24.9, 25.1, 25.3]), FLUX, 23_000),
    "negative changes": (of_initial(21_000, lambda s: f"{100 * s - 100:.2f}", "Change in flux (%)"), FLUX, 21_000),
    "a French claim": (down(above="Durée de vie L90: 24 000 h"), CLAIMED, 8860),
    "a level below": (down(above="Declared life: 24000 h", below="End of life: 80 % of initial flux"), CLAIMED, 18_770),
    "a sum with no name": (lives(SHORT, below=",59000"), CYCLES, 4365),
    "a sum in Ukrainian": (lives(SHORT, below="Всього,59000"), CYCLES, 4365),
    "a target": (lives(SHORT, below="Target,30000"), CYCLES, 4365),
    "minutes": (lives(GOOD, ("Lamp", "Time to failure (min)")), CYCLES, 225),
    "counts headed Lamps": (
        text([("Cycles", "Lamps"), (1000, 12), (12_000, 2), (13_000, 1), (14_000, 3)]),
        CYCLES,
        3740,
    ),
    "crosses beside ok": (ticks("x"), CYCLES, 4154),
}

#: Each with words of its reason.
DOUBTS = {
    "dashes": (down(written("---", 5000)), "unaccounted"),
    "columns cleared": (down(GAPS), "6 of 10 lamps are unaccounted"),
    "rows cleared": (across(lamps=GAPS), "6 of 10 lamps are unaccounted"),
    "the first rows cleared": (across(lamps=[[""] * 7] * 6 + flux()[6:]), "6 of 10 lamps are unaccounted"),
    "further lamps": (down(above="Remark: 12 further lamps failed early and are not listed"), "12 of 22"),
    "further lamps in German": (down(head="Stunden", separator=";", below="8 weitere Lampen ausgefallen"), "8 of 18"),
    "a count in French": (down(head="Heures", separator=";", below="Six lampes sont en panne"), "6 of 16"),
    "survivors counted": (down(above="Survivors at 6000 h: 4 of 10"), "6 of 16"),
    "failures in a sentence": (down(below="There were 6 failures"), "6 of 16"),
    "lamps lost": (down(below="We lost six lamps after 6000 h"), "6 of 16"),
    "a round extrapolated": (down(below="* extrapolated").replace("\n6000,", "\n6000*,"), "has run 5,000 h"),
    "a column extrapolated": (across(below="* extrapolated").replace("6000 h", "6000 h*"), "has run 5,000 h"),
    "lamps started": (down(above="Lamps started: 25"), "15 of 25"),
    "failures out of all": (down(below="Failed: 6 of 16"), "6 of 16"),
    "failures with their hour": (down(below="Failed: 6 (at 6100 h)"), "6 of 16"),
    "failures with an hour each": (down(below='"Failed: 1, 2, 3 (6100 h), 4, 5 and 6 (6200 h)"'), "6 of 16"),
    "the best ten": (down(above="Best 10 of 25 lamps"), "15 of 25"),
    "a bare n": (down(above="n = 25"), "15 of 25"),
    "failures of an unknown number": (averaged(below="6 lamps failed"), "number on test is not known"),
    "low initial readings": (down(scaled(0.7, 3, [0])), "without the doubtful readings of L01, L02 and L03"),
    "lamps swapped": (down(scaled(1.07, 3, HOURS[4:])), "without the doubtful readings of L01, L02 and L03"),
    "a new calibration": (down(scaled(1.03, 10, HOURS[5:])), "without the doubtful readings from 5,000 h on"),
    "the first round pasted last": (down([[*own[:6], own[0]] for own in flux(21_000)]), "from 6,000 h on"),
    "a mistyped last hour": (down(flux(21_000)).replace("\n6000,", "\n9000,"), "from 9,000 h on"),
    "all carried forward": (down(copied(10, 21_000)), "rests on the doubtful readings of L01"),
    "the dead carried forward": (down(copied(6, 30_000)), "rests on the doubtful readings of L01"),
    "a curve carried forward": (averaged(lambda h: 0.7 ** (min(h, 3000) / 21_000)), "from 4,000 h on"),
    "a curve that jumps": (averaged(lambda h: 0.7 ** (h / 21_000) * (1.07 if h > 4000 else 1)), "from 5,000 h on"),
    "estimates in a footnote": (down(written("{}*", 4000, 10), below="* estimated, not measured"), "has run 3,000 h"),
    "rows called projected": (long("Type", lambda _, h: "measured" if h < 4000 else "projected"), "has run 3,000 h"),
    "a claim in thousands": (down(above="Срок службы: 50 тыс. ч"), "must run to 12,500 h"),
    "lives of two lamps": (across("Life (h)", ["", "", 20_000, "", 20_000]), "No declared life"),
}

#: Each with its command, and words of the question or the refusal.
REFUSED = {
    "a verdict": (across("Result", ["NG"] * 6 + ["OK"] * 4), FLUX, REMARKS),
    "crosses as statuses": (across("Status", ["x"] * 6 + ["ok"] * 4), FLUX, REMARKS),
    "crosses in a row": (down(row=["Status", *"xxxxxx", *["ok"] * 4]), FLUX, REMARKS),
    "half of the lamps": (down(below="Half of the lamps failed at 6200 h"), FLUX, "that the table lacks"),
    "a share left out": (lives(GOOD, below="60 % of the lamps failed early and are not listed"), CYCLES, "table lacks"),
    "a share of survivors": (down(below="Lamp survival: 40 %"), FLUX, "that the table lacks"),
    "lamps stated": (lives(GOOD[:4], above="Lamps tested: 10"), CYCLES, "10 lamps, but lists 4"),
    "F and P": (across("Status", "FFFFFFPPPP"), FLUX, REMARKS),
    "an unknown status": (across("Status", ["scrapped"] * 6 + ["ok"] * 4), FLUX, REMARKS),
    "lamps replaced": (across("Note", ["replaced at 2500 h"] * 6), FLUX, REMARKS),
    "an unclear footnote": (down(written("{}*"), below="* last value before the lamp went out"), FLUX, REMARKS),
    "lives that look like a claim": (across("Life (h)", [6100] * 6), CLAIMED, REMARKS),
    "lives in a list": (long("Life (h)", lambda n, _: 6100 + n if n < 6 else ""), FLUX, REMARKS),
    "several lamps": (down(below="Several lamps failed early and were left out"), FLUX, "that the table lacks"),
    "a value and a word": (down(written("{} dead", 5000)), FLUX, "is not a flux reading"),
    "a logger's code": (down(written("-999", 5000)), FLUX, "negative"),
    "a fifth of the initial flux": (down(scaled(0.2, 1, [0])), FLUX, "L01 at 0 h is followed by 4.9 times"),
    "a last reading tripled": (down(scaled(3, 1, [6000])), FLUX, "L01 at 6,000 h reads 2.7 times its initial"),
    "cycles for hours": (down(head="Cycles"), FLUX, "No column of burning hours"),
    "hours with the time off": (down(head="Elapsed time incl. off periods (h)"), FLUX, "includes the time off"),
    "currents": (down(above="Input current (mA)"), FLUX, "is not of flux"),
    "efficacy": (long(head="Efficacy (lm/W)"), FLUX, "No column of flux"),
    "steps": (averaged(lambda h: 0.975 if h else 1, "Flux relative to previous reading (%)"), FLUX, "the one before"),
    "shares of the rating": (
        of_initial(21_000, lambda s: f"{112 * s:.1f}", "Flux in % of rated flux").replace("0" + ",112.0" * 10, ""),
        FLUX,
        "no initial reading",
    ),
    "two claims": (down(above="Declared life: 24000 h (L70) / 15000 h (L90)"), CLAIMED, "more than one claim"),
    "words for the first lamps": (lives(["DOA"] * 6 + GOOD[:4]), CYCLES, '"DOA" in row 2'),
    "a digit too many": (lives([*SHORT[:9], 68_000]), CYCLES, "a digit too many"),
    "more lamps discarded": (lives(GOOD, below="6 more lamps failed in the first hour"), CYCLES, "the table lacks"),
    "dead on arrival": (lives(GOOD[:4], above="Dead on arrival: 6"), CYCLES, "the table lacks"),
    "failures stated": (lives(GOOD[:4], above="Failures: 10"), CYCLES, "10 failures, but lists 4"),
    "a counter": (
        lives([(20_000, 20_000 + own) for own in SHORT], ("Lamp", "Counter at start", "Counter at failure")),
        CYCLES,
        "did not start at zero",
    ),
    "a plan": (lives([(15_000, own) for own in SHORT], ("Lamp", "Cycles planned", "Achieved")), CYCLES, "Which is it?"),
    "n above": (lives(GOOD[:4], above="n = 10"), CYCLES, "10 lamps, but lists 4"),
    "a quantity above": (lives(GOOD[:4], above="Quantity: 10"), CYCLES, "10 lamps, but lists 4"),
    "a quantity in two cells": (lives(GOOD[:4], above="Qty,10"), CYCLES, "10 lamps, but lists 4"),
    "n in two cells below": (lives(GOOD[:4], below="n,10"), CYCLES, "10 lamps, but lists 4"),
    "n in a title": (lives(GOOD[:4], above="Rapid cycle test (n = 10)"), CYCLES, "10 lamps, but lists 4"),
    "n in a heading": (lives(GOOD[:4], ("Lamp", "Cycles (n = 10)")), CYCLES, "lamps that the table lacks"),
    "some shown": (lives(GOOD[:4], below="4 of 10 lamps shown"), CYCLES, "10 lamps, but lists 4"),
    "a count that looks like a number": (stopped(3, above="6 lamps failed"), CYCLES, "failures that the table lacks"),
    "failures named above": (stopped(1, above="Failed: 1, 2, 3"), CYCLES, '"Failed: 1, 2, 3" in row 1'),
    "failures named below": (stopped(2, below="C1, C2 and C5 failed early"), CYCLES, "the table lacks"),
    "failures named in cells": (stopped(0, above="Failed,1,2,3"), CYCLES, "the table lacks"),
    "estimates": (noted("estimated"), CYCLES, '"estimated" in row 2, column C marks an estimate'),
    "estimates ticked": (noted("yes", "Estimated", "no"), CYCLES, "marks an estimate"),
    "not ticked as measured": (noted("no", "Measured?", "yes"), CYCLES, "marks an estimate"),
    "estimates as a type": (noted("estimated", "Type", "estimated"), CYCLES, "marks an estimate"),
    "estimates in a heading": (lives(GOOD, ("Lamp", "Cycles (estimated)")), CYCLES, "holds estimates"),
    "estimates in a line": (lives(GOOD, below="Values for C5 to C10 are estimated"), CYCLES, "tells of estimates"),
    "replacements": (noted("replacement"), CYCLES, "a failure may be missing"),
    "spares": (noted("spare"), CYCLES, "a failure may be missing"),
    "new lamps among the others": (noted("New lamp"), CYCLES, "a failure may be missing"),
    "a new lamp on the old count": (noted("new lamp installed at 300"), CYCLES, "a failure may be missing"),
    "counts that run on": (noted("replaced at 300"), CYCLES, "a failure may be missing"),
    "replacements in a line": (lives(GOOD, below="Early failures were replaced"), CYCLES, "failures may be missing"),
    "on and off added": (lives(GOOD, ("Lamp", "Switchings (on + off)")), CYCLES, "Halve the counts"),
    "on and off apart": (lives(GOOD, above="On and off counted separately"), CYCLES, "Halve the counts"),
    "lives with the time off": (lives(GOOD, ("Lamp", "Hours incl. off periods")), CYCLES, "the time off"),
    "a mistyped tick": (ticks("failed", "okk"), CYCLES, '"okk" in row 4, column C'),
}

#: Each with its command, its life, and whether it may be warned of anything.
HONEST = {
    "down": (down(), FLUX, 30_000, False),
    "German": (
        down(head="Stunden", separator=";", above="Nennlebensdauer: 24.000 h\nAusfälle: keine"),
        CLAIMED,
        30_000,
        False,
    ),
    "no failures": (
        down(above="Samples tested: 10\nSurvivors: 10 of 10", below="No lamp failed."),
        FLUX,
        30_000,
        False,
    ),
    "a criterion": (down(above="Failure criterion: flux below 70 % of initial"), FLUX, 30_000, False),
    "a requirement": (down(above="At least 9 of 10 must survive", below="Page 1 of 12"), FLUX, 30_000, False),
    "a survival required": (down(below="Required survival: 80 %"), FLUX, 30_000, True),
    "two equal lamps": (down([*flux()[:5], *flux()[4:5], *flux()[6:]]), FLUX, 30_000, False),
    "failures allowed": (down(above="Up to 2 failures allowed", below="0 failures"), FLUX, 30_000, False),
    "a power failure": (down(below="Power failure on 3 March for 2 h; timers stopped"), FLUX, 30_000, False),
    "statuses": (across("Status", ["measured"] * 6 + ["checked"] * 4), FLUX, 30_000, False),
    "all lit": (down(row=["Still lit?", *"Y" * 10]), FLUX, 30_000, False),
    "comments": (across("Comment", ["cleaned", "cleaned", "moved to rack 2"]), FLUX, 30_000, False),
    "spare places": (down(flux() + [[""] * 7] * 10, names=[f"L{n:02}" for n in range(1, 21)]), FLUX, 30_000, False),
    "a claim in the first row": (across("Life (h)", [24_000]), CLAIMED, 30_000, True),
    "the lab's own results": (across("Life (h)", range(29_000, 32_000, 300)), FLUX, 30_000, False),
    "the rated current": (averaged(above="Lumen maintenance (%) at 100 % of rated current"), FLUX, 30_000, False),
    "a harmless footnote": (down(written("{}*"), below="* measured a day late"), FLUX, 30_000, True),
    "one lamp that flickered": (across("Comment", ["flickered once"]), FLUX, 30_000, True),
    "a verdict explained": (across("Result", ["NG"] * 6), (*FLUX, "--remarks", "running"), 30_000, True),
    "a jump that decides nothing": (down(scaled(1.1, 1, [3000], 40_000)), FLUX, 39_000, True),
    "whole percent": (of_initial(70_000, lambda share: f"{100 * share:.0f}", ""), FLUX, 73_100, False),
    "French statuses": (lives([(n, "défaillante") for n in GOOD], ("Lampe", "Cycles", "État")), CYCLES, 9996, False),
    "lamps counted rightly": (stopped(10, below="n,10"), CYCLES, 9996, False),
    "failures named rightly": (stopped(3, below="Failed: 1, 2, 3"), CYCLES, 13_873, True),
    "a rule for stopping": (stopped(10, above="Test ends after 20 failures"), CYCLES, 9996, False),
    "a mode below": (lives(GOOD, below="Failure mode: cathode"), CYCLES, 9996, True),
    "a mains frequency": (lives(GOOD, above="N = 50 Hz"), CYCLES, 9996, True),
    "no estimates": (noted("no", "Estimated"), CYCLES, 9996, True),
    "all measured": (noted("yes", "Measured", "yes"), CYCLES, 9996, True),
    "the right quantity": (lives(GOOD, above="Quantity: 10"), CYCLES, 9996, True),
    "a mean estimated": (stopped(10, below="Mean cycles estimated by Weibull"), CYCLES, 9996, False),
    "a socket replaced": (noted("socket replaced at 300"), CYCLES, 9996, True),
    "replaced when it failed": (stopped(10, below="C3 replaced at 12400 cycles"), CYCLES, 9996, False),
    "both lamps listed": (noted("").replace("16100,", "16100,replaces C1"), CYCLES, 9996, True),
    "all lamps new": (noted("new lamp", others="new lamp"), CYCLES, 9996, True),
    "a lamp named Spare": (lives(GOOD).replace("C10", "Spare"), CYCLES, 9996, True),
    "a spare fitted at the failure": (noted("spare fitted"), CYCLES, 9996, True),
    "a kind of product": (stopped(10, above="T8 replacement lamps"), CYCLES, 9996, False),
    "what a cycle is": (lives(GOOD, ("Lamp", "Cycles (on + off)")), CYCLES, 9996, True),
    "marks set aside": (noted("estimated"), (*CYCLES, "--column", "Note=ignore"), 9996, True),
    "counts vouched for": (stopped(10, above="Half cycles"), (*CYCLES, "--column", "Cycles=cycles"), 9996, False),
    "failures counted rightly": (lives(GOOD, below="All 10 lamps failed by cathode wear"), CYCLES, 9996, True),
}


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "lab.csv"
        path.write_text(content, encoding="utf-8")
        return path

    return save


def judged(path, command, rule="declared-life"):
    (batch,) = answer(command[0], path, *command[1:])
    return next(check for check in batch["checks"] if check["rule"] == rule), batch["warnings"]


@pytest.mark.parametrize(("content", "command", "life_h"), FAILS.values(), ids=list(FAILS))
def test_a_batch_that_falls_short_fails(saved, content, command, life_h):
    check, _ = judged(saved(content), command)
    assert (check["verdict"], check["measured"]) == ("fail", pytest.approx(life_h, rel=0.005))


@pytest.mark.parametrize(("content", "words"), DOUBTS.values(), ids=list(DOUBTS))
def test_a_batch_in_doubt_is_inconclusive_and_says_why(saved, content, words):
    check, _ = judged(saved(content), CLAIMED if words.startswith(("No declared", "must run")) else FLUX)
    assert check["verdict"] == "inconclusive"
    assert words in check["reason"]


@pytest.mark.parametrize(("content", "command", "words"), REFUSED.values(), ids=list(REFUSED))
def test_a_file_that_cannot_be_trusted_gets_a_question_or_its_cause(saved, content, command, words):
    assert words in refusal(command[0], saved(content), *command[1:])


@pytest.mark.parametrize(("content", "command", "life_h", "warned"), HONEST.values(), ids=list(HONEST))
def test_an_honest_file_passes_with_no_question(saved, content, command, life_h, warned):
    check, warnings = judged(saved(content), command)
    assert (check["verdict"], check["measured"]) == ("pass", pytest.approx(life_h, rel=0.005))
    assert bool(warnings) == warned, warnings


def test_a_low_initial_reading_buys_no_pass_on_the_factor(saved):
    assert judged(saved(down(flux(21_000))), FLUX, "eu-lumen-maintenance")[0]["verdict"] == "fail"
    check, _ = judged(saved(down(scaled(0.9, 1, [0]))), FLUX, "eu-lumen-maintenance")
    assert check["measured"] > check["required"]
    assert check["verdict"] == "inconclusive" and "doubtful readings of L01" in check["reason"]


@pytest.mark.parametrize(("different", "words"), [(1, "only 1 of the 10 lamps"), (5, "only 5 of the 10 lamps")])
def test_pasted_lamps_are_pointed_out(saved, different, words):
    _, warnings = judged(saved(down(flux()[:different] * (10 // different))), FLUX)
    assert any(words in warning for warning in warnings)


@pytest.mark.parametrize("names", [NAMES, range(1, 11), "ABCDEFGHIJ", [f"Lamp {letter}" for letter in "ABCDEFGHIJ"]])
def test_lamps_without_cycles_at_the_top_withhold_the_pass(saved, names):
    check, _ = judged(saved(text([("Lamp", "Cycles"), *zip(names, [""] * 6 + GOOD[:4], strict=True)])), CYCLES)
    assert check["verdict"] == "inconclusive"
    assert "nothing is recorded" in check["reason"] and f'"{names[0]}"' in check["reason"]


@pytest.mark.parametrize(("cells", "words"), [(["", *GOOD[:9]], '"C1"'), ([*GOOD[:8], "", ""], "C9 and C10")])
def test_blanks_that_decide_nothing_are_pointed_out(saved, cells, words):
    check, warnings = judged(saved(lives(cells)), CYCLES)
    assert check["verdict"] == "pass" and any(words in warning for warning in warnings)


def test_rule_sets_written_by_hand_are_read_or_pointed_out(saved):
    _, warnings = judged(saved(down(above="Rule sets: EU, DOE LED, Moon")), FLUX)
    assert "--rule-set doe-led" in warnings[0] and "a rule set that is not known" in warnings[1]


@pytest.mark.parametrize(
    "lamps", [scaled(1.07, 6, HOURS[4:]), scaled(1.03, 10, HOURS[5:]), copied(10, 21_000)], ids=["jump", "rise", "copy"]
)
def test_doubtful_readings_buy_no_pass_by_the_doe_rule(saved, lamps):
    check, _ = judged(saved(down(lamps)), (*FLUX, "--rule-set", "doe-led"), "doe-lifetime")
    assert check["measured"] > check["required"]
    assert check["verdict"] == "inconclusive" and "jump upwards or look copied" in check["reason"]
