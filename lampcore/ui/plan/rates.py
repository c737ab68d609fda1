"""The Lamp life tab, which also works where no plan is possible."""

import streamlit as st

from lampcore.features.maintenance import settings as link
from lampcore.features.maintenance import text
from lampcore.features.maintenance.charts import rates as charts
from lampcore.features.maintenance.model.goodness import rank_distributions
from lampcore.features.maintenance.model.rates import LampRates
from lampcore.features.maintenance.model.survival import Ageing
from lampcore.features.maintenance.rate_source import RateSource
from lampcore.features.maintenance.tables import rates as tables
from lampcore.ui import show
from lampcore.ui.view import View


def rates_tab(view: View, source: RateSource, ageing: Ageing) -> None:
    """The distribution, and where it was fitted to lamps, how well it and its rivals fit them."""
    rates = source.rates
    show.text(text.lives(ageing))
    show.small(f"Decay rates: {text.origin(source)}. Burn-out: {text.describe_burn_out(ageing.burn_out)}.")
    if rates:
        _fit(view, rates, ageing)
        show.text("Lamps working, by age", bold=True)
    show.chart(charts.survival_chart(ageing), "Survival", lambda: tables.survival_table(ageing))
    if rates:
        show.table(tables.rates_table(rates, ageing))


def _fit(view: View, rates: LampRates, ageing: Ageing) -> None:
    distribution = ageing.distribution
    left, right = st.columns(2)
    with left:
        show.text("Histogram", bold=True)
        figure = charts.histogram_chart(rates, distribution)
        show.chart(figure, "Histogram of decay rates", lambda: tables.histogram_table(rates, distribution))
    with right:
        show.text("Q-Q plot: a good fit follows the line", bold=True)
        show.chart(charts.quantile_chart(rates, distribution), "Q-Q plot", lambda: tables.rates_table(rates, ageing))
    with st.spinner("Testing each distribution…"):
        ranking = rank_distributions(rates.rate_per_h)
    show.table(tables.ranking_table(ranking, ageing))
    best = ranking.fits[0].distribution
    if best != distribution:
        change = (link.FITTED_DISTRIBUTION, link.BEST, link.FITTED_FIELDS)
        st.button(f"Plan with the best-ranked: {best.title}", on_click=view.set, args=change)
    with st.expander("Parameters and test statistics"):
        show.table(tables.statistics_table(ranking), title=False)
