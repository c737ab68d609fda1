"""The report on the flashtube design of a link."""

from dataclasses import replace

from lampcore.core.report import Report
from lampcore.core.settings import Settings, address
from lampcore.features.flashtube.analyse import analyse
from lampcore.features.flashtube.report import report as design_report
from lampcore.features.flashtube.settings import params_of
from lampcore.records.linked import saved_as
from lampcore.store import Store


def report(store: Store, settings: Settings) -> Report:
    """It names the saved design for as long as the link leaves that unchanged."""
    result = analyse(None, settings)
    saved = saved_as(store, settings, params_of(result.design))
    content = design_report(result, settings, saved.revision.name if saved else None)
    return replace(content, records=[saved.pin] if saved else [], link=address("flashtube", settings.complete))
