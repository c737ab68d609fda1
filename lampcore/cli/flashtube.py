"""`lampcore flashtube`."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import click

from lampcore.cli import common
from lampcore.cli.read_options import read_options
from lampcore.cli.setting_flags import setting_flags
from lampcore.core.batches import RefusedBatch
from lampcore.core.errors import InputError
from lampcore.core.settings import Field, Settings, address
from lampcore.features.flashtube import amounts, text
from lampcore.features.flashtube import settings as link
from lampcore.features.flashtube.analyse import Assessment, analyse, tornado_of
from lampcore.features.flashtube.model.design import REQUIRED, Design, NamedDesign
from lampcore.features.flashtube.model.panel import ITEMS
from lampcore.features.flashtube.model.presets import TUBES, design_from
from lampcore.features.flashtube.model.sensitivity import Tornado
from lampcore.readers import NO_OPTIONS, ReadOptions, read_path
from lampcore.readers.simple.flashtube import read_designs, read_panel

_RESULT_KEYS = (
    "capacitance_f", "inductance_h", "voltage_v", "peak_current_a", "load_factor", "wall_loading_w_cm2",
    "cooling_needed", "base_rate_handbook", "base_rate_revised", "operating_rate", "impedance", "explosion_energy_j",
    "cooling", "workable", "damping",
)  # fmt: skip
_ESTIMATE_KEYS = ("rate", "bound", "mean_pulses", "mean_hours", "survival")
#: A Windows console would print a question mark for each of these, and so lose an exponent or a sign.
_ASCII = str.maketrans(
    {"⁻": "-", "−": "-", "×": "x", "÷": "/", "µ": "u", "₀": "0", "Ω": "ohm", "·": " ", "√": "root "}
    | {raised: str(digit) for digit, raised in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
)


@dataclass(frozen=True)
class _Answer:
    name: str
    result: Assessment
    tornado: Tornado | None
    warnings: tuple[str, ...]


def _console(line: str) -> str:
    return re.sub(r" × 10(?=[⁻⁰¹²³⁴-⁹])", "e", line).translate(_ASCII)


def _as_flag(setting: Field[Any]) -> Field[Any]:
    """Its words in a console's characters. The example's values are no defaults here: those inputs must be given."""
    default = None if setting.key in REQUIRED else setting.default
    return replace(setting, label=_console(setting.label), help=_console(setting.help or ""), default=default)


_FLAGS = [_as_flag(setting) for setting in link.DESIGN.values() if setting is not link.PANEL]


@click.command()
@setting_flags(*_FLAGS, replace(_as_flag(link.SWING), label="Swing (%)", default=None), fixed_defaults=_FLAGS)
@click.option("--tube", metavar="NAME", help=f"A preset, with its size and datasheet: {', '.join(TUBES)}.")
@click.option("--panel", type=click.Path(path_type=Path), help="A table of expert scores, in place of the published.")
@click.option("--designs", type=click.Path(path_type=Path), help="A table of designs; flags fill its empty cells.")
@common.json_option
@read_options
def command(
    settings: Settings, tube: str | None, panel: Path | None, designs: Path | None, as_json: bool, options: ReadOptions
) -> None:
    """The failure rate, limits and circuit of a pump flashtube.

    Give --bore-mm and --arc-mm (or --tube), --energy-j (or --capacitance-uf and --voltage-v), --pulse-us and --rate-hz;
    or a table of --designs. The flags for reading a file apply to --designs, or without it to --panel.
    """
    if options.layout or options.time_unit or options.flux_unit:
        raise InputError("--layout, --time-unit and --flux-unit do not apply here. Put each unit in its heading.")
    inputs = link.given_inputs(settings)
    assumed: tuple[str, ...] = ()
    if panel:
        scores = read_panel(read_path(panel), panel.name, NO_OPTIONS if designs else options)
        inputs["panel"], assumed = scores.panel, scores.warnings

    def answer_or_refusal(row: NamedDesign | RefusedBatch) -> _Answer | RefusedBatch:
        try:
            return row if isinstance(row, RefusedBatch) else answer_for(row.name, row.design)
        except InputError as refusal:
            return RefusedBatch(row.name, str(refusal))

    def answer_for(name: str, design: Design) -> _Answer:
        result = analyse(design, settings)
        moved = tornado_of(result, settings) if settings.given(link.SWING) else None
        return _Answer(name, result, moved, (*assumed, *result.warnings))

    if designs:
        read = read_designs(read_path(designs), designs.name, options, inputs | {"tube": tube})
        assumed += read.warnings
        answers = [answer_or_refusal(row) for row in read.designs]
        if len(answers) == 1 and isinstance(answers[0], RefusedBatch):
            raise InputError(answers[0].reason)
        common.print_batches(answers, as_json, lambda answer: {"batch": answer.name} | _json(answer), _lines)
        return
    design = design_from(inputs, tube)
    answer = answer_for(_console(text.describe(design)), design)
    if as_json:
        common.print_json(_json(answer))
    else:
        common.print_lines(_lines(answer))


def _json(answer: _Answer) -> dict[str, Any]:
    result, design = answer.result, answer.result.design
    models = {
        model: {key: getattr(e, key) for key in _ESTIMATE_KEYS} | {"error": e.ratio and e.ratio - 1}
        for model, e in result.estimates.items()
    }
    sensitivity = [
        {"input": bar.variable, "rates": [bar.down.result, bar.up.result], "elasticity": bar.elasticity}
        for bar in (answer.tornado.bars if answer.tornado else ())
    ]
    return {key: getattr(result, key) for key in _RESULT_KEYS} | {
        "answer": text.headline(result),
        "model": design.model,
        "pulses": design.pulses,
        "energy_j": design.energy_j,
        "models": models,
        "observed_rate": design.observed,
        "observed_interval": design.observed_interval,
        "rescale_factor": result.scale if design.rescale else None,
        "panel_factors": {item: design.panel.factor(item) for item in ITEMS},
        "operating_rate_spread": [min(result.member_rates), max(result.member_rates)],
        **({"sensitivity": sensitivity} if answer.tornado else {}),
        "checks": [common.check_json(check) for check in result.checks],
        "link": address("flashtube", link.params_of(design)),
        "warnings": answer.warnings,
    }


def _lines(answer: _Answer) -> list[str]:
    result = answer.result
    lines = [text.headline(result), text.odds(result), text.rescaling(result), *map(common.check_line, result.checks)]
    lines.append(text.circuit(result))
    for e in result.estimates.values():
        error = f", {amounts.error(e.ratio)} against the observed rate" if e.ratio and not e.rescaled else ""
        lines.append(f"{e.name}: {e.rate_text} per pulse{error}")
    moved = answer.tornado
    if moved:
        lines.append(text.strongest(moved))
        for bar in moved.bars:
            ends = (f"{amounts.change(end.result / moved.base)} at {end.setting}" for end in (bar.down, bar.up))
            lines.append(f"  {bar.label}: {', '.join(ends)}")
    reasons = {check.reason for check in result.checks}
    lines += common.warning_lines(warning for warning in answer.warnings if warning not in reasons)
    return [answer.name, *map(_console, filter(None, lines))]
