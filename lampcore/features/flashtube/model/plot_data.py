"""The data of the three figures of [Kunizhev]."""

from dataclasses import dataclass

import numpy as np

from lampcore.core.batches import Floats
from lampcore.features.flashtube.model import load
from lampcore.features.flashtube.model.design import CHOICES, Design
from lampcore.features.flashtube.model.operation import operate


@dataclass(frozen=True)
class FactorFigure:
    """The full model's rate per pulse for each cooling, or for each seal. `own` indexes the design's."""

    choice: str
    options: list[str]
    factors: list[float]
    rates: list[float]
    own: int


def life_curve() -> tuple[Floats, Floats]:
    """Figure 1: load factors from where the life falls below a million pulses, and the pulses to failure."""
    load_factors = np.arange(20, 101) / 100
    return load_factors, load.explosion_life(load_factors)


def factor_figure(design: Design, choice: str) -> FactorFigure:
    """Figure 2 for `cooling`, and figure 3 for `seal`."""
    options = CHOICES[choice]
    rates = operate(design, {choice: np.arange(len(options))}).rates["full"]
    own = int(operate(design).cooling) if choice == "cooling" else list(options).index(design.seal)
    return FactorFigure(choice, list(options.values()), list(map(design.panel.factor, options)), rates.tolist(), own)
