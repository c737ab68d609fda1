"""From a product's tests and their settings to its life in service."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from lampcore.core.batches import Claim, DecayBatch, DecayDetails, RefusedBatch
from lampcore.core.checks import Check
from lampcore.core.decision_rules import chosen_decision_rule
from lampcore.core.errors import InputError
from lampcore.core.settings import Settings
from lampcore.features.decay.settings import DECLARED, FROM, LEVEL, METHOD, UNITS, UNTIL, declared_b, declared_level
from lampcore.features.product import cautions
from lampcore.features.product.choices import choice_warnings
from lampcore.features.product.model.conditions import EDITIONS, Conditions, conditions_of
from lampcore.features.product.model.heat import HeatLimit, heat_limit, sweep_temps_c
from lampcore.features.product.model.interpolation import InSitu, in_situ
from lampcore.features.product.settings import AT, CURRENT, EDITION, PACKAGE, TEMP
from lampcore.features.product.verdict import Judge


@dataclass(frozen=True, eq=False)
class ProductAnalysis:
    """Without a `result`, `no_result` says why; the tests are still there, to show the range that they cover."""

    conditions: Conditions
    #: As asked for.
    temp_c: float
    current_ma: float | None
    package_w: float | None
    #: The hour at which the projected flux is asked for.
    at_h: float | None
    result: InSitu | None
    no_result: str
    #: None without a claim. It works at the claim's level, so the level asked for never changes a verdict.
    judge: Judge | None
    warnings: tuple[str, ...]

    @property
    def claim(self) -> Claim | None:
        """The claim that is judged."""
        return self.judge.claim if self.judge else None

    @property
    def declared_h(self) -> float | None:
        """The declared life, if it refers to the level of the result."""
        return self.claim.hours if self.claim and self.claim.level == self.conditions.level else None

    @cached_property
    def check(self) -> Check | None:
        """`declared-life` in the luminaire."""
        return self.check_at(self.temp_c)

    @property
    def checks(self) -> tuple[Check, ...]:
        """`check`, if there is one."""
        return (self.check,) if self.check else ()

    @cached_property
    def sweep(self) -> list[InSitu | None]:
        """The results from the coolest test to the hottest, at the luminaire's current; None where there is none."""
        return [self._result_at(self.conditions, temp_c) for temp_c in sweep_temps_c(self.conditions.temps_c)]

    @cached_property
    def verdicts(self) -> list[tuple[float, Check | None]]:
        """Each temperature of `sweep` with its verdict."""
        return [(temp_c, self.check_at(temp_c)) for temp_c in sweep_temps_c(self.conditions.temps_c)]

    @cached_property
    def heat_limit(self) -> HeatLimit | None:
        """The temperatures that pass at the luminaire's current; None if none does."""
        swept = [(temp_c, _passes(check)) for temp_c, check in self.verdicts]
        return heat_limit(swept, lambda temp_c: _passes(self.check_at(temp_c)))

    def check_at(self, temp_c: float) -> Check | None:
        """The verdict at any temperature and the luminaire's current; None without a claim or a result."""
        result = self._result_at(self.judge.conditions, temp_c) if self.judge else None
        return self.judge.check(result) if self.judge and result else None

    def required_result(self) -> InSitu:
        """The result, or a refusal that says why there is none."""
        if self.result is None:
            raise InputError(self.no_result)
        return self.result

    def _result_at(self, conditions: Conditions, temp_c: float) -> InSitu | None:
        with suppress(InputError):
            return in_situ(conditions, temp_c, self.current_ma, self.package_w)
        return None


def analyse(
    batches: Sequence[DecayBatch | RefusedBatch],
    settings: Settings,
    own: DecayBatch | None = None,
    *,
    start_at_a_test: bool = False,
) -> ProductAnalysis:
    """Interpolate between one product's tests. Raises InputError if they state no conditions.

    Args:
        batches: The tests.
        settings: What is left out of the edition and the claim is as the batches agree. The guard band applies
            if any of them asks for it.
        own: The batch from which the product is looked at. It alone then gives the default edition and claim, and a
            count of lamps in the settings is not applied here.
        start_at_a_test: A temperature or current that is left out is that of `default_place`, and not refused.
    """
    stated = [own.details] if own else [batch.details for batch in batches if isinstance(batch, DecayBatch)]
    claims = _claims(stated)
    agreed = _agreed(claims)
    claim_level = declared_level(settings, agreed)
    level = settings.get(LEVEL, claim_level)
    claim = replace(
        agreed,
        declared_life_h=settings.get(DECLARED, agreed.declared_life_h),
        declared_level=claim_level,
        declared_b=declared_b(settings, agreed),
    ).claim

    edition = settings.get(EDITION, default_edition(stated, settings))
    units = None if own else settings.get(UNITS)
    at_level = partial(conditions_of, batches, edition, units=units, until_h=settings.get(UNTIL))
    conditions = at_level(level)
    guarded = any(details.decision_rule == "guard-band" for details in stated)
    rule = chosen_decision_rule(settings, "guard-band" if guarded else None)
    judge = Judge(conditions if level == claim_level else at_level(claim_level), claim, rule) if claim else None

    start_c, start_ma = default_place(conditions, own) if start_at_a_test else (None, None)
    temp_c, current_ma = settings.get(TEMP, start_c), settings.get(CURRENT, start_ma)
    package_w, at_h = settings.get(PACKAGE), settings.get(AT)
    if temp_c is None:
        raise InputError("Give the LED's case temperature in the luminaire.")
    try:
        result, no_result = in_situ(conditions, temp_c, current_ma, package_w), ""
    except InputError as refusal:
        result, no_result = None, str(refusal)

    warnings = list(cautions.in_situ_warnings(result) if result else cautions.conditions_warnings(conditions))
    milder = judge.milder_failures(result) if judge and result else []
    if milder:
        warnings.insert(0, cautions.milder_failures(milder))
    if judge:
        warnings = [*choice_warnings(judge, temp_c, current_ma, package_w), *warnings]
    if settings.given(FROM):
        warnings.append("“Fit from” is not used here: each test has TM-21's window.")
    if len(claims) > 1 and not settings.given(DECLARED):
        warnings.append("The batches state different claims, so none is held against the result. Give the one to use.")
    elif len({(each.declared_level, each.declared_b) for each in claims}) > 1 and claim:
        warnings.append(f"The batches' claims differ in their level or share. The one that is judged is {claim}.")
    return ProductAnalysis(conditions, temp_c, current_ma, package_w, at_h, result, no_result, judge, tuple(warnings))


def default_edition(stated: Sequence[DecayDetails], settings: Settings) -> str:
    """The method that is set, else the one that the batches state, if that is one edition of TM-21."""
    methods = [settings.get(METHOD)] if settings.given(METHOD) else [details.method for details in stated]
    editions = [edition for edition in EDITIONS if edition in methods]
    return editions[0] if len(editions) == 1 else EDITION.default


def default_place(conditions: Conditions, own: DecayBatch | None) -> tuple[float, float | None]:
    """The temperature and current to start from: the batch's own, or without one those of the hardest test."""
    condition = conditions.tested[-1]
    if own:
        stated = {(c.batch.details.case_temp_c, c.batch.details.current_ma): c for c in conditions.tested}
        condition = stated.get((own.details.case_temp_c, own.details.current_ma), conditions.tested[0])
    return condition.temp_c, condition.current_ma


def _passes(check: Check | None) -> bool:
    return check is not None and check.verdict == "pass"


def _claims(stated: Sequence[DecayDetails]) -> set[DecayDetails]:
    """The different claims, as details that hold nothing else. Where no batch declares a life, a level is a claim."""
    claiming = [details for details in stated if details.declared_life_h is not None] or stated
    return {
        DecayDetails(
            declared_life_h=details.declared_life_h,
            declared_level=details.declared_level,
            declared_b=details.declared_b,
            declared_quantity=details.declared_quantity or details.quantity or "luminous",
        )
        for details in claiming
    }


def _agreed(claims: set[DecayDetails]) -> DecayDetails:
    """Each part of a claim that they all share. The hours count only if the rest is shared too."""
    if len(claims) == 1:
        return next(iter(claims))
    shared: dict[str, Any] = {}
    for part in ("declared_level", "declared_b", "declared_quantity"):
        values = {getattr(claim, part) for claim in claims}
        if len(values) == 1:
            shared[part] = values.pop()
    return DecayDetails(**shared)
