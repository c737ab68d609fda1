"""An assessment in words, the same on the page, in the command and in the report."""

import math
from collections.abc import Sequence

from lampcore.core import formatting
from lampcore.features.switching import amounts
from lampcore.features.switching.analyse import Assessment
from lampcore.features.switching.model.calibration import PATENT, Calibration, trials
from lampcore.features.switching.model.conversion import Habit, Savings
from lampcore.features.switching.model.estimate import Estimate
from lampcore.features.switching.verdicts import DECLARED_LIFE

PROBABILITY_PLOT = (
    "On Weibull paper the fit is a straight line. Failures that bend away from it suggest more than one cause."
)


def life(result: Assessment) -> str:
    """The life that is judged: `11,100 h`, `about 11,100 h` from an unfinished test, or `at least 5,100 h`."""
    test, declared_h = result.test, result.batch.details.declared_life_h or math.inf
    quoted = result.judged_h.quoted(test.at_least)
    if test.at_least:
        return f"at least {amounts.life_against(amounts.rounded_down(quoted, declared_h), declared_h)}"
    shown = amounts.life_against(quoted, declared_h)
    return f"about {shown}" if test.running else shown


def headline(result: Assessment) -> str:
    """`Mean life is 11,100 h, short of the declared 12,000 h.`"""
    check = result.check(DECLARED_LIFE)
    start = "Mean life by the published estimate" if result.judged_h is result.published_h else "Mean life"
    if check.required is None:
        return f"{start} is {life(result)}."
    relation = {"pass": ", which meets", "fail": ", short of"}.get(check.verdict, "; too early to judge")
    shown = life(result)
    if result.test.at_least and check.verdict == "fail":
        shown = f"at most {amounts.life_against(result.judged_h.bounds[1], check.required)}"
    return f"{start} is {shown}{relation} the declared {formatting.hours(check.required)}."


def summary(result: Assessment) -> str:
    """`Mean life about 10,200 h, 5 lamps running`, for a list of batches."""
    words = f"Mean life {life(result)}"
    if result.test.running:
        words += f", {formatting.count(result.test.running, 'lamp')} running"
    return words


def basis(result: Assessment) -> str:
    """The lamps and the calibration behind the headline."""
    using = f"Using {calibration_text(result.calibration)}" if result.calibration else "Standard regime, in hours"
    return f"{formatting.capital(progress(result))}. {using}."


def method(result: Assessment) -> str:
    """The method with its source, for a report."""
    if not result.test.running:
        mean = "The mean is the arithmetic mean of the lamps."
    elif result.test.weibull is None:
        mean = "The lamps allow no Weibull fit, so what they have survived bounds the mean."
    else:
        mean = (
            "The mean is that of a right-censored Weibull fit by maximum likelihood, with 90 % likelihood-ratio bounds "
            "corrected for small samples."
        )
    if result.calibration is None:
        return f"Test to failure in the standard regime. {mean}"
    return (
        "Rapid switching test (1 min on, 3 min off), after a Ukrainian utility model for compact fluorescent lamps "
        f'("the patent"), judged by the {result.formula} estimate. {mean}'
    )


def figures(result: Assessment) -> list[tuple[str, Estimate, amounts.Writer]]:
    """The main figures: each one's title, and what writes it."""
    if result.published_h is None:
        return [("Mean life", result.life_h, formatting.hours)]
    return [
        ("Balanced life", result.life_h, formatting.hours),
        ("Published life", result.published_h, formatting.hours),
        ("Mean cycles", result.test.mean, amounts.cycles),
    ]


def progress(result: Assessment) -> str:
    """`5 of 10 lamps failed, 5 still running`."""
    test = result.test
    if not test.lamps:
        return "only the batch's mean is known"
    dead = f", {test.dead_on_arrival:,} more dead on arrival" if test.dead_on_arrival else ""
    running = f", {test.running:,} still running" if test.running else ""
    return f"{test.failures:,} of {formatting.count(test.lamps, 'lamp')} failed{running}{dead}"


def interval(result: Assessment, estimate: Estimate, write: amounts.Writer) -> str:
    """An estimate's interval with its kind, or why it has none."""
    if estimate.interval is None:
        return "no interval: the scatter is unknown"
    if result.test.running and result.test.weibull is None:
        return "from what the lamps have survived"
    if result.test.at_least:
        return "a lower bound, since wear has not shown yet"
    return f"90 % interval: {amounts.span(estimate.interval, write)}"


def interval_basis(result: Assessment) -> str:
    """What the intervals of the life allow for, and what they leave out."""
    lamps = result.test.mean.interval is not None
    if result.test.running and result.test.weibull is None:
        return "The lower bound counts each running lamp as failing now; the finished test cannot give less."
    if result.calibration is None:
        return "The interval allows for the scatter between lamps." if lamps else "The lamps' scatter is unknown."
    if result.calibration.interval and lamps:
        return "The life intervals allow for the scatter between lamps and between the calibration's batches."
    if result.calibration.interval:
        return (
            "The life intervals allow only for the scatter between the calibration's batches. "
            "The scatter between lamps is unknown, and would widen them."
        )
    if lamps:
        return "The life intervals allow for the scatter between lamps, but take the hours per start as exact."
    return "Neither the scatter between lamps nor that of the hours per start is known, so there is no interval."


def calibration_text(calibration: Calibration) -> str:
    """`0.21 h per start, from the 3 pairs of “Spiral 15 W”`."""
    if calibration == PATENT:
        origin = "the patent's value for 20 W lamps without cathode preheating"
    elif calibration.pairs:
        origin = f"from the {formatting.count(len(calibration.pairs), 'pair')} of “{calibration.name}”"
    else:
        origin = "as entered"
    return f"{calibration.hours_per_start:.4g} h per start, {origin}"


def evidence(calibration: Calibration = PATENT) -> str:
    """How each formula does on the batches whose life was measured. Needs two pairs or more."""
    tried = trials(calibration)
    least, most = min(t.published_error for t in tried), max(t.published_error for t in tried)
    if least > 0:
        published = f"is {100 * least:.0f} to {formatting.percent(most, 0)} too long"
    else:
        published = f"is out by up to {formatting.percent(max(-least, most), 0)}"
    worst = formatting.percent(max(abs(t.balanced_error) for t in tried))
    whose = "the patent's" if calibration == PATENT else "this calibration's"
    thin = " So few batches are thin evidence." if len(tried) < 5 else ""
    return (
        f"On {whose} {len(tried)} batches whose life was also measured, the published estimate {published}; the "
        f"balanced one, calibrated on the other batches each time, is within {worst}.{thin}"
    )


def habits_text(result: Assessment, habits: Sequence[Habit], hours_per_day: float) -> str:
    """The two ends of the chart of life against starts a day."""
    few, many = (
        amounts.figure(habit.life_h, amounts.life_against, result.test.at_least) for habit in (habits[0], habits[-1])
    )
    fewest = formatting.count(habits[0].starts_per_day, "start")
    most = habits[-1].starts_per_day
    return f"Lit {hours_per_day:g} h a day, these lamps last {few} with {fewest} a day, and {many} with {most}."


def savings_text(saved: Savings) -> str:
    """The time saved, and the energy if it is known."""
    outcome = f"{amounts.duration(abs(saved.saved_h))} {'saved' if saved.saved_h >= 0 else 'lost'}"
    who = "The average lamp ran" if saved.per_lamp else "The rapid test has run"
    sentence = (
        f"{who} {amounts.duration(saved.rapid_h)}; the same wear takes {amounts.duration(saved.standard_h)} "
        f"in a standard test: {outcome}."
    )
    if saved.rapid_kwh is None or saved.standard_kwh is None:
        return sentence
    return (
        f"{sentence} {'Each lamp' if saved.per_lamp else 'The lamps'} drew {amounts.energy(saved.rapid_kwh)} in "
        f"place of {amounts.energy(saved.standard_kwh)}: {amounts.energy(saved.standard_kwh - saved.rapid_kwh)} saved."
    )
