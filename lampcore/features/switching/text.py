"""An assessment in words, the same on the page, in the command and in the report."""

from collections.abc import Sequence

from lampcore.core import formatting
from lampcore.features.switching import amounts
from lampcore.features.switching.analyse import Assessment
from lampcore.features.switching.model.calibration import PATENT, Calibration, trials
from lampcore.features.switching.model.conversion import Habit, Savings
from lampcore.features.switching.model.estimate import Estimate
from lampcore.features.switching.settings import ESTIMATE
from lampcore.features.switching.verdicts import half_never_lit

#: What the Methods page calls the balanced and the published estimate.
IN_NORMAL_USE, IGNORING_STARTS = ESTIMATE.options["balanced"], ESTIMATE.options["published"]
PROBABILITY_PLOT = (
    "On Weibull paper the fit is a straight line. Failures that bend away from it suggest more than one cause."
)


def subject(result: Assessment) -> str:
    """What the claim is held against: `Mean life`, or `B10 life`."""
    return f"B{result.batch.details.declared_b:g} life" if result.judges_share else "Mean life"


def headline(result: Assessment) -> str:
    """`Mean life is 11,100 h, short of the declared 12,000 h.`"""
    test, check, start = result.test, result.ruling.check, subject(result)
    if check.summary:
        return check.summary
    if result.formula == "published":
        start += " ignoring starts"
    if test.dead_on_arrival:
        start += f", {amounts.counting_dead(test.dead_on_arrival)},"
    if check.required is None:
        return f"{start} is {result.ruling.figure}."
    declared = f"the declared {formatting.hours(check.required)}"
    if _fails_on_arrival(result):
        return f"{result.ruling.figure}, so the batch falls short of {declared}."
    undecided = "; the test cannot settle" if result.ruling.to_go is None else "; too early to judge"
    relation = {"pass": ", which meets", "fail": ", short of"}.get(check.verdict, undecided)
    return f"{start} is {result.ruling.figure}{relation} {declared}."


def summary(result: Assessment) -> str:
    """`Mean life about 10,200 h, 5 lamps running`, for a list of batches."""
    test, words = result.test, result.ruling.figure
    if not _fails_on_arrival(result):
        words = f"{subject(result)} {words}"
        if test.dead_on_arrival:
            words += f", {amounts.counting_dead(test.dead_on_arrival)}"
    if test.running:
        words += f", {formatting.count(test.running, 'lamp')} running"
    return words


def basis(result: Assessment) -> str:
    """The lamps, the regime and the calibration behind the headline."""
    using = "Standard regime, in hours"
    if result.calibration:
        using = f"{regime_text(result)}. Using {calibration_text(result.calibration)}"
    return f"{formatting.capital(progress(result))}. {using}."


def regime_text(result: Assessment) -> str:
    """`5 min on, 5 min off`, saying what nobody stated."""
    details = result.batch.details
    if result.regime is None:
        return "Standard: 8 starts a day"
    if details.on_minutes is None:
        return f"Taken as {amounts.regime(result.regime)}"
    return f"{details.on_minutes:g} min on" if details.off_minutes is None else amounts.regime(result.regime)


def method(result: Assessment) -> str:
    """The method with its source, for a report."""
    test = result.test
    if not test.running and not test.inspected:
        mean = "The mean is the arithmetic mean of the lamps."
    elif test.weibull is None:
        mean = "The lamps allow no Weibull fit, so what they have survived bounds the mean."
    else:
        fit = "Weibull fit to the spans between looks" if test.inspected else "right-censored Weibull fit"
        mean = (
            f"The mean is that of a {fit} by maximum likelihood, with 90 % likelihood-ratio bounds "
            "corrected for small samples."
        )
    if result.judges_share:
        mean += f" The claim is of the {subject(result)}, and is judged by counting the lamps that failed."
    if result.regime is None:
        return f"Test to failure in the standard regime. {mean}"
    judged = IGNORING_STARTS if result.formula == "published" else f"{IN_NORMAL_USE}, at 8 starts a day"
    kind = "Rapid switching test" if result.regime.rapid else "Switching test"
    return (
        f"{kind} ({regime_text(result).lower()}), after a Ukrainian utility model for compact fluorescent lamps, "
        f"and judged by the {judged.lower()}. {mean}"
    )


def lives(result: Assessment) -> list[tuple[str, Estimate, bool]]:
    """Each estimate of life with its name, and whether it is only a lower bound. The judged one is among them."""
    at_least, evidence = result.test.at_least, result.ruling.evidence
    named = [(IN_NORMAL_USE if result.calibration else "Measured", result.life_h, at_least)]
    if result.published_h:
        named.append((IGNORING_STARTS, result.published_h, at_least))
    if evidence and not any(estimate is evidence.estimate for _, estimate, _ in named):
        name = "Within the looks"
        if result.judges_share:
            name = f"{subject(result)}, counted"
        elif result.test.dead_on_arrival:
            name = "With the dead on arrival"
        named.append((name, evidence.estimate, evidence.at_least))
    return named


def _fails_on_arrival(result: Assessment) -> bool:
    return result.ruling.check.required is not None and not result.judges_share and half_never_lit(result.test)


def figures(result: Assessment) -> list[tuple[str, Estimate, amounts.Writer]]:
    """The main figures: each one's title, and what writes it."""
    if result.calibration is None:
        return [("Mean life", result.life_h, formatting.hours)]
    if result.published_h is None:
        return [(IN_NORMAL_USE, result.life_h, formatting.hours), ("Mean hours", result.test.mean, formatting.hours)]
    return [
        (IN_NORMAL_USE, result.life_h, formatting.hours),
        (IGNORING_STARTS, result.published_h, formatting.hours),
        ("Mean cycles", result.test.mean, amounts.cycles),
    ]


def progress(result: Assessment) -> str:
    """`5 of 10 lamps failed, 5 still running`."""
    test = result.test
    if not test.lamps:
        return "only the batch's mean is known"
    dead = f", {test.dead_on_arrival:,} more dead on arrival" if test.dead_on_arrival else ""
    looks = " between looks" if test.inspected else ""
    running = f", {test.running:,} still running" if test.running else ""
    blank = f", {test.unrecorded.count.sum():,} more with nothing recorded" if len(test.unrecorded) else ""
    return f"{test.failures:,} of {formatting.count(test.lamps, 'lamp')} failed{looks}{running}{dead}{blank}"


def interval(result: Assessment, estimate: Estimate, write: amounts.Writer) -> str:
    """An estimate's interval with its kind, or why it has none."""
    if estimate.interval is None:
        return "no interval: the scatter is unknown"
    if result.test.running and result.test.weibull is None:
        return "from what the lamps have survived"
    if estimate.value is None:
        return f"{amounts.span(estimate.interval, write)}, from the looks alone"
    if result.test.at_least:
        return "a lower bound, since wear has not shown yet"
    return f"90 % interval: {amounts.span(estimate.interval, write)}"


def interval_basis(result: Assessment) -> str:
    """What the intervals of the life allow for, and what they leave out."""
    lamps = result.test.mean.interval is not None
    if result.test.running and result.test.weibull is None:
        return "The lower bound counts each running lamp as failing now; the finished test cannot give less."
    if result.test.mean.value is None:
        return "The bounds put each failure at the look before it, and at the look that found it."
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
        origin = "the reference value for 20 W lamps without cathode preheating"
    elif calibration.pairs:
        origin = f"from the {formatting.count(len(calibration.pairs), 'pair')} of “{calibration.name}”"
    else:
        origin = "as entered"
    return f"{calibration.hours_per_start:.4g} h per start, {origin}"


def evidence(calibration: Calibration) -> str:
    """How each formula does on the batches whose life was measured. Needs two pairs or more."""
    tried = trials(calibration)
    least, most = min(t.published_error for t in tried), max(t.published_error for t in tried)
    if least > 0:
        published = f"is {100 * least:.0f} to {formatting.percent(most, 0)} too long"
    else:
        published = f"is out by up to {formatting.percent(max(-least, most), 0)}"
    worst = formatting.percent(max(abs(t.balanced_error) for t in tried))
    whose = f"the {len(tried)} reference" if calibration == PATENT else f"this calibration's {len(tried)}"
    thin = " So few batches are thin evidence." if len(tried) < 5 else ""
    return (
        f"On {whose} batches whose life was also measured, the life ignoring starts {published}; the "
        f"life in normal use, calibrated on the other batches each time, is within {worst}.{thin}"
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
