"""Each lamp's own life."""

from lampcore.core.table import Column, Table
from lampcore.features.decay.model.lamp_lives import Basis, LampLife, LampLives
from lampcore.features.decay.model.projection import Forecast

_BASES: dict[Basis, str] = {
    "projected": "projected",
    "measured": "measured",
    "no-decay": "no decay seen",
    "failed": "failed: its death, or the level if that came first",
    "too-few-readings": "too few readings",
}


def lives_table(lives: LampLives, result: Forecast) -> Table:
    """The lamps in the batch's order, each with the constants of its own fit."""

    def row(lamp: LampLife, fate: str) -> tuple[str | float | None, ...]:
        beyond = lamp.basis == "projected" and result.limit_h is not None and (lamp.life_h or 0) > result.limit_h
        life_h = None if lamp.basis == "no-decay" else lamp.life_h
        basis = _BASES[lamp.basis]
        if beyond:
            basis += ", past the limit"
        if fate in ("withdrawn", "unaccounted"):
            basis += f"; {fate}"
        return lamp.lamp, life_h, basis, lamp.alpha_per_h, lamp.b

    columns = (
        Column("Lamp"),
        Column(f"Own {result.symbol} (h)", ",.0f"),
        Column("Basis"),
        Column("Decay rate α (per h)", ".3e"),
        Column("Initial constant B", ".4f"),
    )
    return Table("Each lamp's life", columns, list(map(row, lives.lamps, result.curve.fates.fate)))
