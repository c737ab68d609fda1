"""The tables of the decay rates behind a maintenance plan."""

import math

from lampcore.core import formatting
from lampcore.core.table import Column, Table
from lampcore.features.maintenance import amounts
from lampcore.features.maintenance.model import plot_data
from lampcore.features.maintenance.model.goodness import SIMULATIONS, TESTS, Ranking
from lampcore.features.maintenance.model.rate_distribution import RateDistribution
from lampcore.features.maintenance.model.rates import LampRates
from lampcore.features.maintenance.model.survival import Ageing


def ranking_table(ranking: Ranking, ageing: Ageing) -> Table:
    """The distributions, best first, with the B10 life that each leads to."""
    columns = [Column("Rank", ".0f"), Column("Distribution"), *(Column(f"{name} p", ".3f") for name in TESTS.values())]
    columns += [Column("At the 5 % level"), Column("A tenth dimmed by (h)", ",.0f")]
    rows = [
        (
            rank,
            _name(fit.distribution, ageing),
            *fit.p_values.values(),
            "✗ Rejected" if fit.rejected_by else "✓ Not rejected",
            Ageing(fit.distribution, ageing.level).life_h(0.1) or "never",
        )
        for rank, fit in enumerate(ranking.fits, 1)
    ]
    note = (
        f"Each p-value is the share of {SIMULATIONS} simulated batches that fit no better than this one. Higher is "
        "better, and 0.05 or less rejects the distribution. With few lamps the tests can seldom tell them apart."
    )
    return Table("Ranking of distributions", columns, rows, " ".join([note, *ranking.unfitted.values()]))


def statistics_table(ranking: Ranking) -> Table:
    """Each distribution's parameters and test statistics."""
    columns = [Column("Distribution"), Column("Parameters"), *(Column(name, ".3f") for name in TESTS.values())]
    rows = [
        (formatting.capital(fit.distribution.title), amounts.parameters(fit.distribution), *fit.statistics.values())
        for fit in ranking.fits
    ]
    return Table("Parameters and test statistics", columns, rows)


def rates_table(rates: LampRates, ageing: Ageing) -> Table:
    """Each lamp's rate, with the quantile that the Q-Q plot sets it against."""
    columns = [Column("Lamp"), Column("Decay rate (per h)", ".3e"), Column("R²", ".4f")]
    columns += [
        Column(f"Dims to {ageing.level:g} % at (h)", ",.0f"),
        Column("Rate expected at its rank (per h)", ".3e"),
    ]
    lives_h = [-math.log(ageing.level / 100) / rate if rate > 0 else None for rate in rates.rate_per_h]
    expected = plot_data.expected_rates(rates.rate_per_h, ageing.distribution)
    rows = list(zip(rates.lamps, rates.rate_per_h, rates.r_squared, lives_h, expected, strict=True))
    note = "Each lamp's flux is fitted with exp(−rate × hours). R² is 1 where that describes its readings perfectly."
    if rates.from_own_lives:
        note = "Each rate comes from the lamp's own life. R² is that of a steady decay from 100 %, which was not used."
    return Table("Each lamp's decay rate", columns, rows, note)


def histogram_table(rates: LampRates, distribution: RateDistribution) -> Table:
    """Lamps counted and expected in each bin."""
    edges, counted, expected = plot_data.histogram(rates.rate_per_h, distribution)
    columns = [Column("From (per h)", ".3e"), Column("To (per h)", ".3e"), Column("Lamps", ",.0f")]
    rows = list(zip(edges[:-1], edges[1:], counted, expected, strict=True))
    return Table("Histogram of decay rates", [*columns, Column("Expected", ",.2f")], rows)


def survival_table(ageing: Ageing) -> Table:
    """The share of new lamps that is still working at each age."""
    ages_h, shares = plot_data.survival_curve(ageing)
    columns = [Column("Burning time (h)", ",.0f"), Column("Working (%)", ".2f")]
    return Table("Survival", columns, list(zip(ages_h, 100 * shares, strict=True)))


def _name(distribution: RateDistribution, ageing: Ageing) -> str:
    name = formatting.capital(distribution.title)
    return f"{name} (in use)" if distribution == ageing.distribution else name
