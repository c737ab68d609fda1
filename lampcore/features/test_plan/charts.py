"""The life that a test can show, against its length."""

from plotly.graph_objects import Figure

from lampcore.core import formatting, theme
from lampcore.features.test_plan.model.test_progress import Progress


def plan_chart(progress: Progress) -> Figure:
    """A line for each number of lamps, which meets the declared life at the hours needed."""
    plan, method = progress.plan, progress.plan.method
    end_h = 1.15 * max(plan.options[-1].test_h, progress.test_h, progress.needed_h or 0)
    hours = [method.shortest_test_h, end_h]
    traces = []
    for option, colour, dash in zip(plan.options, (theme.BLUE, theme.GREEN), ("dash", "dot"), strict=False):
        if option.lamps_required:
            who = f"{option.lamps} lamps or more"
        else:
            who = "Limit" if method.multipliers else "Advisable"
        lives_h = [option.multiplier * at_h for at_h in hours]
        traces.append(theme.line(f"{who}: {option.multiplier:g} × the test", hours, lives_h, colour, dash))
    shapes = [
        theme.shade("Too short to report", 0, method.shortest_test_h),
        *theme.declared(plan.declared_h, "y"),
        theme.rule(f"Run so far: {formatting.hours(progress.test_h)}", theme.GREY, x=progress.test_h, dash="solid"),
    ]
    if progress.hours_left and progress.needed_h:
        marker = {"color": theme.ORANGE, "symbol": "diamond", "size": 12}
        name = f"Needed: {formatting.hours(progress.needed_h)}"
        traces.append(theme.points(name, [progress.needed_h], [plan.declared_h], theme.ORANGE, marker=marker))
    x = theme.hours_axis("Length of the test (h)", range=[0, end_h])
    y = theme.hours_axis("Longest life it can show (h)", range=[0, plan.options[0].multiplier * end_h])
    return theme.figure(traces, x, y, 340, shapes=shapes, showlegend=True)
