"""From a product's tests and their settings to its life in service."""

from collections.abc import Sequence
from dataclasses import dataclass

from lampcore.core.batches import DecayBatch, DecayDetails, RefusedBatch
from lampcore.core.errors import InputError
from lampcore.core.settings import Settings
from lampcore.features.decay.settings import DECLARED, FROM, LEVEL, METHOD, UNITS, UNTIL, declared_level
from lampcore.features.product import text
from lampcore.features.product.model.conditions import EDITIONS, Conditions, conditions_of
from lampcore.features.product.model.interpolation import InSitu, in_situ
from lampcore.features.product.settings import AT, CURRENT, EDITION, PACKAGE, TEMP


@dataclass(frozen=True, eq=False)
class ProductAnalysis:
    """Without a `result`, `no_result` says why; the tests are still there, to show the range that they cover."""

    conditions: Conditions
    result: InSitu | None
    no_result: str
    #: The declared life, if it refers to the level of the result.
    declared_h: float | None
    #: The hour at which the projected flux is asked for.
    at_h: float | None
    warnings: tuple[str, ...]

    def required_result(self) -> InSitu:
        """The result, or a refusal that says why there is none."""
        if self.result is None:
            raise InputError(self.no_result)
        return self.result


def analyse(
    batches: Sequence[DecayBatch | RefusedBatch], settings: Settings, own: DecayBatch | None = None
) -> ProductAnalysis:
    """Interpolate between one product's tests. Raises InputError if they state no conditions.

    `own` is the batch from which the product is looked at. It gives the default edition, claim, temperature and
    current, and a count of lamps in the settings is then its alone. Without it, the edition and the claim are those
    on which the batches agree.
    """
    stated = [own.details] if own else [batch.details for batch in batches if isinstance(batch, DecayBatch)]
    claims = _claims(stated)
    agreed = _agreed(claims)
    claim_level = declared_level(settings, agreed)
    level = settings.get(LEVEL, claim_level)
    declared_h = settings.get(DECLARED, agreed.declared_life_h) if level == claim_level else None

    edition = settings.get(EDITION, default_edition(stated, settings))
    units = None if own else settings.get(UNITS)
    conditions = conditions_of(batches, edition, level, units=units, until_h=settings.get(UNTIL))

    own_temp_c, own_current_ma = default_place(conditions, own) if own else (None, None)
    temp_c, current_ma = settings.get(TEMP, own_temp_c), settings.get(CURRENT, own_current_ma)
    package_w, at_h = settings.get(PACKAGE), settings.get(AT)
    if temp_c is None:
        raise InputError("Give the LED's case temperature in the luminaire.")
    try:
        result = in_situ(conditions, temp_c, current_ma, package_w)
    except InputError as refusal:
        return ProductAnalysis(conditions, None, str(refusal), declared_h, at_h, text.conditions_warnings(conditions))

    warnings = list(text.in_situ_warnings(result))
    if settings.given(FROM):
        warnings.append("“Fit from” is not used here: each test has TM-21's window.")
    if len(claims) > 1 and not settings.given(DECLARED):
        warnings.append("The batches state different claims, so none is held against the result. Give the one to use.")
    return ProductAnalysis(conditions, result, "", declared_h, at_h, tuple(warnings))


def default_edition(stated: Sequence[DecayDetails], settings: Settings) -> str:
    """The method that is set, else the one that the batches state, if that is one edition of TM-21."""
    methods = [settings.get(METHOD)] if settings.given(METHOD) else [details.method for details in stated]
    editions = [edition for edition in EDITIONS if edition in methods]
    return editions[0] if len(editions) == 1 else EDITION.default


def default_place(conditions: Conditions, own: DecayBatch) -> tuple[float, float | None]:
    """The temperature and current to start from: the batch's own, if it is one of the conditions."""
    stated = {(c.batch.details.case_temp_c, c.batch.details.current_ma): c for c in conditions.tested}
    condition = stated.get((own.details.case_temp_c, own.details.current_ma), conditions.tested[0])
    return condition.temp_c, condition.current_ma


def _claims(stated: Sequence[DecayDetails]) -> set[tuple[float | None, float]]:
    """The different claims, as (hours, level). Where no batch declares a life, a level alone counts as a claim."""
    claiming = [details for details in stated if details.declared_life_h is not None] or stated
    return {(details.declared_life_h, details.declared_level) for details in claiming}


def _agreed(claims: set[tuple[float | None, float]]) -> DecayDetails:
    """As much as the claims share: all, the level alone, or nothing."""
    if len({level for _, level in claims}) != 1:
        return DecayDetails()
    (life_h, level), *others = claims
    return DecayDetails(declared_life_h=None if others else life_h, declared_level=level)
