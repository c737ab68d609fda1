"""Places and builders that tests share. Every batch built here is synthetic."""

from dataclasses import asdict
from pathlib import Path

import numpy as np

from lampcore.core.batches import DecayBatch, DecayDetails, Readings
from lampcore.features.decay.model.curve import mean_curve
from lampcore.features.decay.model.methods import DEFAULT_METHOD, method_named
from lampcore.features.decay.model.projection import project

ROOT = Path(__file__).resolve().parent.parent
SHARED_DATA = ROOT.parent / "shared" / "data"
INPUTS = ROOT / "tests" / "fixtures" / "inputs"
CASES = ROOT / "tests" / "fixtures" / "cases"

#: Markdown, HTML, SQL, typst and spreadsheet syntax in one name, which must stay text everywhere.
HOSTILE_NAME = "=1+1 **b** ![i](x) <b>h</b> O'Neil\"; -- #panic() $x$ :red[r] Лампа"


def curve_batch(hours, factors, name="Curve", **details):
    """An averaged curve of fractions."""
    hours = np.array(hours, float)
    readings = Readings((), np.zeros(len(hours), np.int64), hours, np.array(factors, float), relative=True)
    return DecayBatch(name, readings, DecayDetails(**details))


def lamps_batch(hours, flux, name="Lamps", relative=False, **details):
    """Per-lamp readings from a lamps x rounds table; NaN marks a failure and None a reading not taken."""
    rows = [(i, h, f) for i, row in enumerate(flux) for h, f in zip(hours, row, strict=True) if f is not None]
    lamp, at, value = np.array(rows, float).T
    names = tuple(f"L{i + 1:02}" for i in range(len(flux)))
    return DecayBatch(name, Readings(names, lamp.astype(np.int64), at, value, relative), DecayDetails(**details))


def forecast(batch, method=DEFAULT_METHOD, level=70.0, *, units=None, from_h=None, until_h=None):
    """The arithmetic alone, by a method and to a level that owe nothing to the batch's details."""
    return project(batch, mean_curve(batch, until_h, units), method_named(method), level, from_h)


def simulated_flux(rng, hours, lamps=10, alpha_per_h=1.5e-5, spread=0.15, noise=0.002, shared_noise=0.0):
    """Lumens of lamps whose rates scatter by `spread`, with reading noise and an error shared by each round."""
    hours = np.asarray(hours, float)
    rates = alpha_per_h * (1 + spread * rng.standard_normal((lamps, 1)))
    errors = noise * rng.standard_normal((lamps, len(hours))) + shared_noise * rng.standard_normal(len(hours))
    return rng.normal(1000, 20, (lamps, 1)) * np.exp(-rates * hours + errors)


def validated(figure):
    """The figure after Plotly's own validation, which the product skips for speed."""
    from plotly.graph_objects import Figure

    return Figure(figure.to_dict())


def stored(store, batch, author="Tester"):
    """Save a batch or settings as a new record, and load it."""
    from lampcore.records.kinds import draft

    ((revision, _),) = store.create([draft(store, batch)], author, "Test")
    return store.load(revision.id)


def assert_same_content(first, second):
    """Two batches, or saved settings, are equal to the last bit."""
    np.testing.assert_equal(asdict(first), asdict(second))
