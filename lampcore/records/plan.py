"""The maintenance plan of a link."""

from dataclasses import dataclass

from lampcore.core.settings import Settings
from lampcore.features.maintenance import settings as link
from lampcore.features.maintenance import text
from lampcore.features.maintenance.analyse import MaintenancePlan, analyse
from lampcore.features.maintenance.rate_source import Measurements
from lampcore.records.linked import linked_batch
from lampcore.store import Record, SavedSettings, Store, Summary


@dataclass(frozen=True, eq=False)
class LinkedPlan:
    """A plan, the stored batch that it rests on, and every setting behind it."""

    plan: MaintenancePlan
    batch: Record | None
    params: dict[str, str]


def linked_plan(store: Store, params: dict[str, str], uploaded: Measurements | None = None) -> LinkedPlan:
    """Solve what the link asks for. `uploaded` is the file that it names, where that is at hand."""
    settings = Settings(params)
    batch, measurements = None, uploaded
    if settings.get(link.SOURCE, link.default_source(settings)) == "batch":
        # A link lists its settings in the order in which they are first read.
        settings.get(link.FITTED_DISTRIBUTION)
        batch = linked_batch(store, settings, "decay")
        measurements = Measurements(batch.decay, f"{batch.revision.name}, revision {batch.revision.number}")
    plan = analyse(measurements, settings)
    if plan.installation.floor_holds == link.HOLDS.default:
        # Plans saved by 0.1.0 lack this setting, and must still count as unchanged.
        del settings.used[link.HOLDS.key]
    return LinkedPlan(plan, batch, settings.used)


def summarise(store: Store, saved: SavedSettings) -> Summary:
    """The plan's row on the Overview."""
    return Summary("Plan", text.summary(linked_plan(store, saved.params).plan))
