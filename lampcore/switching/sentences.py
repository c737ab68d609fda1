"""An assessment in words, the same on the page, in the command and in the report."""

from lampcore import text
from lampcore.switching import wording
from lampcore.switching.assessment import Assessment
from lampcore.switching.calibration import PATENT, Calibration, trials
from lampcore.switching.estimate import Estimate
from lampcore.switching.savings import Savings


def headline(result: Assessment) -> str:
    """`Mean life is 11,100 h, short of the declared 12,000 h.`"""
    check, running = result.checks[0], result.test.running
    subject = "Mean life" + " by the published estimate" * (result.judged_h is result.published_h)
    shown = check.comparison.partition(", against")[0]
    about = "about " if running and not result.test.at_least else ""
    if check.required is None:
        return f"{subject} is {about}{shown}."
    relation = {"pass": "which meets", "fail": "short of"}.get(check.verdict, "but it is too early to judge")
    return f"{subject} is {about}{shown}, {relation} the declared {text.hours(check.required)}."


def progress(result: Assessment) -> str:
    """`5 of 10 lamps failed, 5 still running`."""
    test = result.test
    if not test.lamps:
        return "only the batch's mean is known"
    dead = f", {test.dead_on_arrival:,} more dead on arrival" * bool(test.dead_on_arrival)
    running = f", {test.running:,} still running" * bool(test.running)
    return f"{test.failures:,} of {text.count(test.lamps, 'lamp')} failed{running}{dead}"


def interval(result: Assessment, estimate: Estimate, write: wording.Writer) -> str:
    """An estimate's interval with its kind, or why it has none."""
    if estimate.interval is None:
        return "no interval: the scatter is unknown"
    if result.test.running and result.test.weibull is None:
        return "from what the lamps have survived"
    return f"90 % interval: {wording.span(estimate.interval, write)}"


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
    """`0.96 h per start (Patent default, from 3 pairs)`."""
    pairs = f", from {text.count(len(calibration.pairs), 'pair')}" * bool(calibration.pairs)
    design = " of 20 W lamps without cathode preheating" * (calibration == PATENT)
    return f"{calibration.hours_per_start:.4g} h per start ({calibration.name}{pairs}{design})"


def evidence(calibration: Calibration = PATENT) -> str:
    """How each formula does on the batches whose life was measured. Needs two pairs or more."""
    tried = trials(calibration)
    least, most = min(t.published_error for t in tried), max(t.published_error for t in tried)
    if least > 0:
        published = f"is {100 * least:.0f} to {text.percent(most, 0)} too long"
    else:
        published = f"is out by up to {text.percent(max(-least, most), 0)}"
    worst = text.percent(max(abs(t.balanced_error) for t in tried))
    whose = "the patent's" if calibration == PATENT else "this calibration's"
    thin = f" {len(tried)} batches are thin evidence." * (len(tried) < 5)
    return (
        f"On {whose} {len(tried)} batches whose life was also measured, the published estimate {published}; the "
        f"balanced one, calibrated on the other batches each time, is within {worst}.{thin}"
    )


def savings_text(saved: Savings) -> str:
    """The time saved, and the energy if it is known."""
    outcome = f"{wording.duration(abs(saved.saved_h))} {'saved' if saved.saved_h >= 0 else 'lost'}"
    who = "The average lamp ran" if saved.per_lamp else "The rapid test has run"
    sentence = (
        f"{who} {wording.duration(saved.rapid_h)}; the same wear takes {wording.duration(saved.standard_h)} "
        f"in a standard test: {outcome}."
    )
    if saved.rapid_kwh is None or saved.standard_kwh is None:
        return sentence
    return (
        f"{sentence} {'Each lamp' if saved.per_lamp else 'The lamps'} drew {wording.energy(saved.rapid_kwh)} in "
        f"place of {wording.energy(saved.standard_kwh)}: {wording.energy(saved.standard_kwh - saved.rapid_kwh)} saved."
    )
