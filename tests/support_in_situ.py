"""Test conditions for the in-situ and planning tests. `python -m tests.support_in_situ` rewrites the example file."""

import csv
import math
from collections import defaultdict

import numpy as np

from tests.support import ROOT, curve_batch, simulated_flux

EXAMPLE = ROOT / "data" / "synthetic-led-module.csv"
EXAMPLE_ENERGY_EV = 0.30
HOURS = np.arange(0, 10_001, 1000.0)


def true_alpha_per_h(temp_c, current_ma):
    """The law behind the synthetic module: Arrhenius in temperature, proportional to current."""
    return 7e-6 * current_ma / 700 * math.exp(EXAMPLE_ENERGY_EV / 8.617333262e-5 * (1 / 358.15 - 1 / (temp_c + 273.15)))


def exact_condition(temp_c, current_ma, alpha_per_h=None, b=0.99, hours=HOURS, **details):
    """A synthetic averaged curve of 20 lamps that is exactly exponential after its initial reading."""
    alpha_per_h = true_alpha_per_h(temp_c, current_ma) if alpha_per_h is None else alpha_per_h
    factors = np.where(hours > 0, b * np.exp(-alpha_per_h * hours), 1.0)
    details = {"name": f"{temp_c} C {current_ma} mA", "units_tested": 20, **details}
    return curve_batch(hours, factors, case_temp_c=temp_c, current_ma=current_ma, **details)


def lm80_batches(shared_data):
    """The curves of lm80/curves.csv by data set, read without the product's readers."""
    rows = defaultdict(list)
    with (shared_data / "lm80" / "curves.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            rows[row["dataset"], row["condition"]].append(row)
    batches = defaultdict(list)
    for (dataset, condition), curve in rows.items():
        first = curve[0]
        batch = curve_batch(
            [row["hours"] for row in curve],
            [row["flux_rel"] for row in curve],
            name=f"{dataset} {condition}",
            case_temp_c=float(first["case_temp_c"]),
            current_ma=float(first["current_ma"]) if first["current_ma"] else None,
            units_tested=int(first["units_tested"]),
            failures=int(first["failures"]),
        )
        batches[dataset].append(batch)
    return batches


def write_example():
    rng = np.random.default_rng(21)
    lines = ["batch,product,case_temp_c,current_ma,lamp," + ",".join(f"{hour:.0f} h" for hour in HOURS)]
    for temp_c in (55, 85, 105):
        for current_ma in (500, 700):
            name = f"Synthetic LED module {temp_c} °C {current_ma} mA"
            flux = simulated_flux(rng, HOURS, 20, true_alpha_per_h(temp_c, current_ma), 0.1, 0.001, 0.0003)
            for lamp, row in enumerate(flux * current_ma / 700, 1):
                values = ",".join(f"{value:.1f}" for value in row)
                lines.append(f"{name},Synthetic LED module,{temp_c},{current_ma},M{lamp:02},{values}")
    EXAMPLE.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    write_example()
