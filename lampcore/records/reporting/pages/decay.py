"""The report on the stored flux test that a link names."""

from dataclasses import replace

from lampcore.core.report import Report
from lampcore.core.rule_sets import RULES
from lampcore.core.settings import Settings, address
from lampcore.features.conformity import report as conformity
from lampcore.records.decay import analyse_record
from lampcore.records.linked import linked_batch
from lampcore.records.reporting.pages.forecast_view import with_open_tab
from lampcore.store import Store


def report(store: Store, settings: Settings) -> Report:
    """It has the same verdicts as the page."""
    record = linked_batch(store, settings, "decay")
    analysis = analyse_record(store, record, settings)
    rules = analysis.rules
    content = conformity.report(analysis, settings)
    # The rules stand last in the link, after the settings of the analysis.
    params = dict(sorted(settings.used.items(), key=lambda item: item[0] == RULES.key))
    whole = replace(
        content,
        records=[used.pin for used in (record, *rules)],
        link=address("conformity" if rules else "forecast", params),
    )
    return with_open_tab(store, analysis, settings, whole)
