"""`lampcore colour`."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from lampcore.cli import common
from lampcore.cli.read_options import read_options
from lampcore.cli.setting_flags import setting_flags
from lampcore.core.batches import DecayBatch
from lampcore.core.errors import InputError
from lampcore.core.settings import Settings
from lampcore.features.colour import text
from lampcore.features.colour.analyse import ColourAnalysis, analyse
from lampcore.features.decay.settings import UNTIL
from lampcore.readers import ReadOptions


@click.command()
@common.file_argument
@setting_flags(UNTIL)
@common.json_option
@read_options
def command(file: Path, settings: Settings, as_json: bool, options: ReadOptions) -> None:
    """The colour shift, CCT and efficacy of each batch in FILE."""
    read = common.read_flux(file, options, settings)

    def answer(batch: DecayBatch) -> ColourAnalysis:
        colour = analyse(batch, settings)
        if not text.sentences(colour):
            raise InputError(" ".join([*colour.warnings, text.NO_COLOUR]))
        return replace(colour, warnings=(*read.warnings, *colour.warnings))

    common.print_batches(common.each_batch(read.batches, answer), as_json, _json, _lines)


def _json(colour: ColourAnalysis) -> dict[str, Any]:
    shift = colour.shift
    others = {
        "cct_k": colour.cct_k,
        "power_w": colour.power_w,
        "efficacy_lm_per_w" if colour.in_lumens else "efficacy_percent": colour.efficacy,
    }
    return {
        "batch": colour.batch,
        "hours": shift.hours if shift else [],
        "mean_shift": shift.mean if shift else [],
        "largest_shift": shift.largest if shift else [],
        **{key: {"hours": track.hours, "mean": track.mean} for key, track in others.items() if track},
        "warnings": colour.warnings,
    }


def _lines(colour: ColourAnalysis) -> list[str]:
    return [colour.batch, *text.sentences(colour), *common.warning_lines(colour.warnings)]
