"""The report on the stored flux test that a link names."""

from dataclasses import replace

from lampcore.core.report import Report
from lampcore.core.settings import Settings, address
from lampcore.features.conformity import report as conformity
from lampcore.features.conformity.settings import RULES
from lampcore.records.decay import analyse
from lampcore.records.forecast_view import with_open_tab
from lampcore.records.linked import linked_batch
from lampcore.records.own_rules import linked_rules
from lampcore.store import Store


def report(store: Store, settings: Settings) -> Report:
    """The lab's own rules are judged only if the link names them."""
    record = linked_batch(store, settings, "decay")
    rules = linked_rules(store, settings) if settings.given(RULES) else []
    analysis = analyse(record, settings, rules)
    content = conformity.report(analysis, settings)
    # The rules stand last in the link, after the settings of the analysis.
    params = dict(sorted(settings.used.items(), key=lambda item: item[0] == RULES.key))
    whole = replace(
        content,
        records=[used.pin for used in (record, *rules)],
        link=address("conformity" if rules else "forecast", params),
    )
    return with_open_tab(store, analysis, settings, whole)
