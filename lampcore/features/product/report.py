"""The report on a product's life in a luminaire."""

from lampcore.core.report import Chart, Report, Section
from lampcore.core.table import Table, facts
from lampcore.features.product import tables, text
from lampcore.features.product.analyse import ProductAnalysis
from lampcore.features.product.charts.arrhenius import arrhenius_chart, decaying
from lampcore.features.product.charts.curves import curves_chart
from lampcore.features.product.charts.life import life_chart
from lampcore.features.product.model.conditions import condition_name

_FORMULA = (
    "Each test's mean flux is fitted by ln Φ = ln B − α·t. The constants α and B are interpolated linearly in drive "
    "current, and then in case temperature, where α follows Arrhenius's law. The life to the level p is ln(B/p) / α."
)


def report(product: ProductAnalysis) -> Report:
    """Raises InputError where there is no result at the luminaire's temperature and current."""
    result, conditions = product.required_result(), product.conditions
    outcome: list[str | Chart] = [
        Chart(life_chart(product), "The life at the luminaire's current, against its case temperature."),
        text.in_situ_basis(result),
        text.BETWEEN_TESTS,
    ]
    if product.at_h is not None:
        outcome.append(text.flux_sentence(result, product.at_h))
    curves = Chart(curves_chart(conditions), "Each test's measured mean is solid, and its projection dashed.")
    working: list[str | Chart | Table] = [_FORMULA, tables.interpolation_table(result)]
    if decaying(conditions):
        working.append(Chart(arrhenius_chart(conditions, result), text.ARRHENIUS))
    note = text.verdict_note(product)
    return Report(
        title="Life in service",
        subject=text.product_name(conditions),
        answer=f"{text.headline(product)} {text.heat_sentence(product)}".strip(),
        checks=product.checks,
        warnings=[note, *product.warnings] if note else product.warnings,
        method=f"{result.method.title}. Rules from {result.method.source}. lampcore claims no certification.",
        sections=[
            Section("Life in service", outcome),
            Section("Inputs", [_settings_table(product)]),
            Section("Tests", [curves, tables.conditions_table(product)]),
            Section("Working", working),
        ],
        data=[tables.sweep_table(product), tables.curves_table(conditions)],
        claim=str(product.claim or ""),
    )


def _settings_table(product: ProductAnalysis) -> Table:
    return facts(
        "Settings of the analysis",
        [
            ("In the luminaire", condition_name(product.temp_c, product.current_ma)),
            ("Package's rated power", None if product.package_w is None else f"{product.package_w:g} W"),
            ("Level", f"{product.conditions.level:g} % of the initial flux"),
            ("Declared life that is checked", str(product.claim or "not given")),
        ],
    )
