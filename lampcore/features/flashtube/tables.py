"""Flashtube results as tables."""

import itertools
from collections.abc import Sequence
from typing import Any

from lampcore.core.batches import RefusedBatch
from lampcore.core.table import Column, Table, facts
from lampcore.features.flashtube import amounts, text
from lampcore.features.flashtube.analyse import Assessment, current_pulse
from lampcore.features.flashtube.checks import BACKWARDS, PAPER
from lampcore.features.flashtube.model import load
from lampcore.features.flashtube.model.design import CHOICES, COOLINGS, EXAMPLE, MODELS, QUANTITIES, REQUIRED, Design
from lampcore.features.flashtube.model.panel import ITEMS, Panel
from lampcore.features.flashtube.model.plot_data import FactorFigure, life_curve
from lampcore.features.flashtube.model.presets import tube_of
from lampcore.features.flashtube.model.sensitivity import MEASURES, VARIABLES, Grid, Tornado

_RATE = Column(MEASURES["rate"], ".2e")
_LOADS = (Column("Load factor", ".4f"), Column("Peak current (A)", ",.0f"), Column("Wall loading (W/cm²)", ",.1f"))


def inputs_table(design: Design) -> Table:
    """Every input that is given."""
    values = vars(design)
    numbers = [(q.label, q.show(values[name], 12)) for name, q in QUANTITIES.items() if values[name] is not None]
    choices = [(name.capitalize(), options.get(values[name], "As needed")) for name, options in CHOICES.items()]
    tube = tube_of(values)
    return facts("Inputs", [("Preset tube", tube.name if tube else None), *choices, *numbers])


def models_table(result: Assessment, rounded: bool = True) -> Table:
    """Each model's rate and life: in words, or for files as unrounded numbers."""
    columns = [Column("Model"), _RATE, Column(MEASURES["pulses"], ",.0f")]
    columns += [Column(MEASURES["hours"], ",.0f"), Column(f"Survives {result.design.pulses:,.0f} pulses", ".2%")]
    if result.design.observed:
        columns.append(Column("Error against observed", "+.1%"))
    rows = []
    for e in result.estimates.values():
        cells: list[Any] = [e.rate, e.mean_pulses, e.mean_hours, e.survival, e.ratio and e.ratio - 1]
        if rounded or e.bound:
            error = amounts.error(e.ratio) if e.ratio else "not known"
            error = "rescaled to match" if e.rescaled else error
            cells = [e.rate_text, e.pulses_text, e.hours_text, e.survival_text, error]
        rows.append([e.name, *cells][: len(columns)])
    return Table("The five models", columns, rows, text.SOURCES if rounded else BACKWARDS)


def circuit_table(result: Assessment) -> Table:
    """The parts to build the discharge circuit with."""
    design, source = result.design, "datasheet" if result.design.impedance else "calculated"
    return facts(
        "Discharge circuit",
        [
            ("Capacitor C", amounts.with_prefix(result.capacitance_f, "F")),
            ("Inductor L", amounts.with_prefix(result.inductance_h, "H")),
            ("Charging voltage V₀", f"{amounts.rounded(result.voltage_v, 4)} V"),
            ("Damping; 0.8 is ideal", amounts.rounded(result.damping)),
            ("Peak current, calculated", f"{amounts.rounded(result.circuit_peak_a, 4)} A"),
            ("Peak current, given and used", f"{design.peak_current_a:,g} A" if design.peak_current_a else None),
            (f"Tube impedance K₀, {source}", f"{amounts.rounded(result.impedance, 5)} Ω·√A"),
            ("Time constant T, a third of the pulse", f"{amounts.rounded(design.pulse_us / 3, 4)} µs"),
        ],
    )


def working_table(result: Assessment) -> Table:
    """The steps from the inputs to the checks and the rates."""
    design, tube = result.design, tube_of(vars(result.design))
    source = "from the datasheet" if design.explosion_points else "estimated"
    ratings = f"{tube.convection_w:g} W by convection, {tube.forced_air_w:g} W with forced air" if tube else None
    return facts(
        "Working",
        [
            (f"Explosion energy, {source}", f"{amounts.rounded(result.explosion_energy_j, 5)} J"),
            ("Load factor: flash energy / explosion energy", amounts.rounded(result.load_factor, 5)),
            ("Mean power: flash energy × pulse rate", f"{amounts.rounded(design.energy_j * design.rate_hz, 5)} W"),
            ("The maker's power ratings", ratings),
            ("Wall loading: power / (π × arc × bore)", f"{amounts.rounded(result.wall_loading_w_cm2, 5)} W/cm²"),
            ("As published, without π; not used", f"{amounts.rounded(result.published_wall_loading_w_cm2, 5)} W/cm²"),
            ("Cooling needed", COOLINGS.get(result.cooling_needed or "", "None is enough")),
            ("Energy W in equations 2 and 13", f"{result.max_energy_j:,g} J"),
            ("Peak current in equation 13", f"{amounts.rounded(result.peak_current_a, 5)} A"),
            ("Handbook base rate, equation 2", f"{amounts.scientific(result.base_rate_handbook, 5)} per pulse"),
            ("Revised base rate, equation 13", f"{amounts.scientific(result.base_rate_revised, 5)} per pulse"),
            (
                f"Panel's factors for {COOLINGS[result.cooling].lower()} and a {design.seal} seal",
                " × ".join(
                    amounts.rounded(design.panel.factor(item), 5)
                    for item in ("cooling-importance", result.cooling, "seal-importance", design.seal)
                ),
            ),
            ("Operating rate, equation 14", f"{amounts.scientific(result.operating_rate, 5)} per pulse"),
            ("Factor that rescales the chosen model", amounts.rounded(result.scale, 5) if design.rescale else None),
        ],
        f"The equations are those of {PAPER}. {BACKWARDS}",
    )


def pulse_table(result: Assessment) -> Table:
    """The current through the tube."""
    columns = (Column("Time (µs)", ",.2f"), Column("Current (A)", ",.1f"))
    return Table("Current pulse", columns, list(zip(*current_pulse(result), strict=True)))


def tornado_table(tornado: Tornado) -> Table:
    """Both ends of each bar."""
    measure, style = MEASURES[tornado.measure], ".2e" if tornado.measure == "rate" else ",.0f"
    columns = [Column("Input"), Column("From"), Column("To"), Column(f"{measure}, from", style)]
    columns += [Column(f"{measure}, to", style), Column("Change per 1 % (%)", "+.3f")]
    rows = [(b.label, b.down.setting, b.up.setting, b.down.result, b.up.result, b.elasticity) for b in tornado.bars]
    note = "The last column is the percentage by which the result changes when the input rises by 1 %."
    return Table(f"Sensitivity: {MODELS[tornado.model]}", columns, rows, note)


def grid_table(grid: Grid) -> Table:
    """A row for each point of a sweep or a map."""
    places = itertools.product(*(axis.options or axis.values.tolist() for axis in grid.axes))
    arrays = (grid.result, grid.bound, grid.load_factor, grid.peak_current_a, grid.wall_loading_w_cm2)
    values = zip(*(array.T.ravel().tolist() for array in (*arrays, grid.within_limits)), strict=True)
    columns = [*(Column(VARIABLES[axis.variable]) for axis in grid.axes), Column(MEASURES[grid.measure], ".3e")]
    columns += [Column("Only known to last longer"), *_LOADS, Column("Within all limits")]
    rows = [(*place, *row) for place, row in zip(places, values, strict=True)]
    return Table(MODELS[grid.model], columns, rows, BACKWARDS if grid.model == "full" else "")


def life_curve_table() -> Table:
    """[Kunizhev, figure 1], with the maker's ranges where it states them."""
    columns = [Column("Load factor", ".2f"), Column("Pulses to failure", ",.0f")]
    columns += [Column("EG&G, least", ",.0f"), Column("EG&G, most", ",.0f")]
    rows = [(x, pulses, *load.LIFE_BANDS.get(x, (None, None))) for x, pulses in zip(*life_curve(), strict=True)]
    return Table("Pulses against load factor", columns, rows)


def factor_table(figure: FactorFigure) -> Table:
    """[Kunizhev, figure 2 or 3]."""
    columns = (Column(figure.choice.capitalize()), Column("Panel's factor", ".2f"), _RATE)
    rows = list(zip(figure.options, figure.factors, figure.rates, strict=True))
    return Table(f"Rate against {figure.choice}", columns, rows, BACKWARDS)


def scores_table(panel: Panel) -> Table:
    """The scores, as `read_panel` reads them."""
    columns = [Column("Member"), *(Column(label, "g") for label in ITEMS.values())]
    return Table("Panel scores", columns, [(member.name, *member.scores) for member in panel.members])


def factors_table(panel: Panel) -> Table:
    """Each factor, and how far the members disagree on it."""
    columns = [Column("Item"), Column("Factor", ".3f"), Column("Standard deviation", ".3f")]
    columns += [Column("Lowest score", "g"), Column("Highest score", "g")]
    rows = [
        (label, panel.factor(item), panel.deviation(item), min(panel.scores(item)), max(panel.scores(item)))
        for item, label in ITEMS.items()
    ]
    return Table("Panel factors", columns, rows, "A factor is the mean score over 10.")


def members_table(result: Assessment) -> Table:
    """The full model's rate by each member's scores alone."""
    names = (member.name for member in result.design.panel.members)
    return Table("Rate by member", (Column("Member"), _RATE), list(zip(names, result.member_rates, strict=True)))


def designs_template() -> Table:
    """A file of designs to start from, as `read_designs` reads it."""
    names = (*REQUIRED, "operating_factor", "max_energy_j", "peak_current_a")
    columns = [Column(heading) for heading in ("Name", "Preset", *(QUANTITIES[name].heading for name in names))]
    rows = [
        ("Example, own tube", None, *(getattr(EXAMPLE, name) for name in names), "water", "rod"),
        ("Example, preset tube", "FXQ-1304-3", None, None, 60, 300, 5, 1, None, None, None, "ribbon"),
    ]
    return Table("Designs", [*columns, Column("Cooling"), Column("Seal")], rows)


def designs_table(results: Sequence[tuple[str, Assessment] | RefusedBatch], brief: bool = False) -> Table:
    """A row for each design of a file. `brief` rounds the lives, and keeps the columns that fit on a screen."""
    columns = [Column("Design"), Column("Limits"), Column("Model"), _RATE, Column(MEASURES["pulses"], ",.0f")]
    columns += [Column(MEASURES["hours"], ",.12g"), *_LOADS]
    if not brief:
        columns += [Column("Answer"), Column("Pulses to survive", ",.0f"), Column("Chance of surviving", ".2%")]
        columns += [Column(heading) for heading in ("Cooling", "C (F)", "L (H)", "V₀ (V)")]
        columns += [*(Column(f"{name} (per pulse)", ".2e") for name in MODELS.values()), Column("Warnings")]
    rows = []
    for found in results:
        row = [found.name, f"Refused. {found.reason}"] if isinstance(found, RefusedBatch) else _row(*found, brief)
        rows.append([*row, *[None] * (len(columns) - len(row))])
    return Table("Designs", columns, rows)


def _row(name: str, result: Assessment, brief: bool) -> list[Any]:
    failed = [check.title.lower() for check in result.checks if check.verdict == "fail"]
    marginal = " (marginal)" if any(check.marginal for check in result.checks) else ""
    limits = f"✗ Fail: {', '.join(failed)}" if failed else f"✓ Pass{marginal}"
    e = result.leading
    life: list[Any] = [e.rate, e.mean_pulses, e.mean_hours]
    if result.bursts or result.overheats:
        life = [None] * 3
    elif e.bound:
        life = [e.rate_text, e.pulses_text, e.hours_text]
    elif brief:
        life = [float(f"{value:.3g}") for value in life]
    row = [name, limits, e.name, *life, result.load_factor, result.peak_current_a, result.wall_loading_w_cm2]
    if brief:
        return row
    row += [text.headline(result), result.design.pulses, None if result.overheats else e.survival]
    row += [COOLINGS[result.cooling], result.capacitance_f, result.inductance_h, result.voltage_v]
    return [*row, *(e.rate_text if e.bound else e.rate for e in result.estimates.values()), " ".join(result.warnings)]
