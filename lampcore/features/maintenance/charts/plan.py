"""A maintenance plan's charts."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from plotly.graph_objects import Figure

from lampcore.core import theme
from lampcore.core.batches import Floats
from lampcore.features.maintenance import amounts
from lampcore.features.maintenance.analyse import MaintenancePlan
from lampcore.features.maintenance.model.installation import ALWAYS, Installation
from lampcore.features.maintenance.model.population import CDM_SHARE, Outcome
from lampcore.features.maintenance.studies import Study

_COLOURS = (theme.BLUE, theme.ORANGE, theme.GREEN, theme.GREY)
_DASHES = ("solid", "dash", "dot", "dashdot")
#: With more periods than this, markers would run together.
_MOST_MARKED = 40


def schedule_chart(plan: MaintenancePlan) -> Figure:
    """Working and replaced lamps over time. The line drops between rounds of replacement and jumps at each."""
    outcome, installation = plan.outcome, plan.installation
    years, hover = _years(installation), {"hovertemplate": "%{y:,.0f} lamps"}
    saw_years = np.append(0, np.repeat(years[1:], 2))
    saw = np.append(installation.lamps, np.column_stack([outcome.working_before, outcome.working]))
    bars = {"type": "bar", "name": "Replaced", "x": years[1:], "y": outcome.replacements}
    nothing = np.append(installation.lamps, plan.policy("nothing").outcome.working)
    marks = theme.points("Working", years[1:], outcome.working, theme.BLUE, showlegend=False, legendgroup="working")
    if installation.periods > _MOST_MARKED:
        marks["marker"]["size"] = 2
    traces = [
        theme.line("Working", saw_years, saw, theme.BLUE, width=2.5, hoverinfo="skip", legendgroup="working"),
        marks | hover,
        bars | {"marker": {"color": theme.ORANGE}, "width": 0.6 / installation.periods_per_year} | hover,
        theme.line("With no replacements", years, nothing, theme.GREY, "dash") | hover,
    ]
    lamps_axis = theme.axis("Lamps", range=[0, 1.05 * installation.lamps], tickformat=",~f")
    shapes = [_floor(installation, installation.lamps)]
    if plan.is_published_case or outcome.lowest_share < CDM_SHARE:
        limit = f"Carbon-credit limit, {amounts.share(CDM_SHARE)}"
        shapes.append(theme.rule(limit, theme.VERMILION, y=CDM_SHARE * installation.lamps))
    return theme.figure(traces, _years_axis(installation), lamps_axis, 360, shapes=shapes, hovermode="x unified")


def working_chart(outcomes: Sequence[tuple[str, Outcome]]) -> Figure:
    """The share working that the floor applies to, for up to four named outcomes."""
    installation = outcomes[0][1].installation
    mode = "lines+markers" if installation.periods <= _MOST_MARKED else "lines"
    traces = []
    for (name, outcome), colour, dash, symbol in zip(outcomes, _COLOURS, _DASHES, theme.SYMBOLS, strict=False):
        percent = np.append(100, 100 * outcome.held_to_floor / installation.lamps)
        trace = theme.points(name, _years(installation), percent, colour, symbol, mode=mode, hovertemplate="%{y:.1f} %")
        traces.append(trace | {"line": {"color": colour, "dash": dash, "width": 2}})
    when = "before" if installation.floor_holds == ALWAYS else "after"
    share_axis = theme.axis(f"Working {when} replacements (%)", range=[0, 105])
    return theme.figure(
        traces, _years_axis(installation), share_axis, 340, shapes=[_floor(installation, 100)], hovermode="x unified"
    )


def trade_off_chart(plan: MaintenancePlan, study: Study) -> Figure:
    """Energy saved against cost: the best plan at each weight, and the simple policies."""
    unit, size_kwh = amounts.energy_unit(plan.outcome.energy_saved_kwh)
    solved = [(case.value, case.outcome) for case in study.cases if case.outcome]
    values = f"cost %{{x:,.0f}}, saves %{{y:,.0f}} {unit}<extra></extra>"
    costs, savings = [best.cost for _, best in solved], [best.energy_saved_kwh / size_kwh for _, best in solved]
    tips = {"text": [f"Weight {weight:g}" for weight, _ in solved], "hovertemplate": f"%{{text}}: {values}"}
    traces = [theme.points("Best plan at each weight", costs, savings, theme.BLUE, mode="lines+markers") | tips]
    for policy, colour, symbol in zip(plan.all_policies, theme.PALETTE[1:], ("star", *theme.SYMBOLS[1:]), strict=False):
        outcome, title = policy.outcome, amounts.policy(policy)
        if outcome.holds_floor:
            point = theme.points(title, [outcome.cost], [outcome.energy_saved_kwh / size_kwh], colour)
            marker = {"color": colour, "symbol": symbol, "size": 15 if symbol == "star" else 10}
            traces.append(point | {"marker": marker, "hovertemplate": f"{title}: {values}"})
    cost_axis = theme.axis(
        theme.label(amounts.with_unit("Cost of replacements", plan.installation.currency)), tickformat=",~f"
    )
    return theme.figure(traces, cost_axis, theme.axis(f"Energy saved ({unit})", tickformat=",~f"), 360)


def sensitivity_chart(plan: MaintenancePlan, study: Study, setting: str) -> Figure:
    """The lamps to buy against one setting. A value with no possible plan has no point."""
    values = [case.value for case in study.cases]
    replaced = [case.outcome.replaced if case.outcome else None for case in study.cases]
    star = {"color": theme.ORANGE, "symbol": "star", "size": 15}
    traces = [
        theme.points("Best plan", values, replaced, theme.BLUE, mode="lines+markers"),
        theme.points("This plan", [study.own], [plan.outcome.replaced], theme.ORANGE, marker=star),
    ]
    lamps_axis = theme.axis("Lamps to buy", tickformat=",~f", rangemode="tozero")
    return theme.figure(traces, theme.axis(setting, tickformat=",~f"), lamps_axis, 300)


def _years(installation: Installation) -> Floats:
    return np.arange(installation.periods + 1) / installation.periods_per_year


def _years_axis(installation: Installation) -> dict[str, Any]:
    end = (installation.periods + 0.5) / installation.periods_per_year
    ticks = {"dtick": 1} if 2 <= installation.years <= 20 else {}
    return theme.axis("Years from installation", range=[0, end], hoverformat=".2~f", **ticks)


def _floor(installation: Installation, whole: float) -> dict[str, Any]:
    label = f"Floor, {amounts.share(installation.floor)}"
    return theme.rule(label, theme.PURPLE, y=installation.floor * whole, dash="dashdot")
