"""The sets of rules that a batch can be judged by, and which of them apply to it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from lampcore.core import formatting
from lampcore.core.checks import Check, DecisionRule, Unit, Verdict
from lampcore.core.pins import pin_list
from lampcore.core.settings import Choices, Settings


@dataclass(frozen=True)
class RuleSet:
    """A published set. `rules` maps each rule's key to its title."""

    key: str
    title: str
    source: str
    #: The edition or date of the text, as far as it is known, and how much of it was read.
    edition: str
    rules: Mapping[str, str]
    decision_rule: DecisionRule = "inherent"

    @property
    def citation(self) -> str:
        """The source with its edition."""
        return f"{self.source}; {self.edition}"

    def check(
        self,
        rule: str,
        verdict: Verdict,
        reason: str,
        measured: float | None = None,
        required: float | None = None,
        comparison: str = "",
        unit: Unit = "",
        no_claim: bool = False,
    ) -> Check:
        """A verdict by one of its rules."""
        return Check(
            rule=rule,
            title=self.rules[rule],
            verdict=verdict,
            measured=measured,
            required=required,
            comparison=comparison,
            reason=reason,
            source=self.source,
            rule_set=self.title,
            decision_rule=self.decision_rule,
            unit=unit,
            no_claim=no_claim,
        )

    def not_applicable(self, reason: str, *rules: str) -> tuple[Check, ...]:
        """The verdicts of these rules, or of all, on a test that they are not for."""
        return tuple(self.check(rule, "not-applicable", reason) for rule in rules or self.rules)


EU = RuleSet(
    "eu",
    "EU",
    "Regulation (EU) 2019/2020, Annexes II, IV and V",
    "the legal text of 2019, whose rules on these the amendment 2021/341 left alone",
    {"eu-lumen-maintenance": "EU lumen maintenance", "eu-survival": "EU survival"},
)
IEC = RuleSet(
    "iec",
    "IEC",
    "IEC 62612, from secondary sources",
    "the standard's own text was not read, so its edition is not known",
    {"iec-maintenance-code": "IEC maintenance code"},
)
DOE_LED = RuleSet(
    "doe-led",
    "US DOE, LED lamps",
    "10 CFR 430 subpart B appendix BB, and 10 CFR 429.56",
    "the legal text, read in a copy without its equations, whose date is not recorded",
    {"doe-lifetime": "DOE lifetime"},
)
DOE_CFL = RuleSet(
    "doe-cfl",
    "US DOE, CFLs",
    "10 CFR 430 subpart B appendix W, 10 CFR 429.35 and 430.32(dd)(2)",
    "the legal text with the limit that applies from 25 July 2028, read in a copy whose date is not recorded",
    {
        "doe-cfl-maintenance-1000h": "DOE maintenance at 1,000 h",
        "doe-cfl-maintenance-40": "DOE maintenance at 40 % of life",
        "doe-cfl-lifetime": "DOE CFL lifetime",
        "doe-cfl-rapid-cycle": "DOE rapid cycle",
    },
)
DLC = RuleSet(
    "dlc",
    "DLC",
    "DesignLights Consortium, Technical Requirements V4.2",
    "version 4.2 was read, and no later one",
    {"dlc-standard": "DLC Standard", "dlc-premium": "DLC Premium"},
    decision_rule="simple",
)

#: In the order in which their checks are given.
SETS = {one.key: one for one in (EU, IEC, DOE_LED, DOE_CFL, DLC)}
DEFAULT_SETS = (EU.key, IEC.key)
#: In place of sets: the declared life alone.
NO_SETS = "none"
#: In a link, in place of sets: the batch's own, and else the lab's usual ones of the day.
USUAL_SETS = "usual"
OWN_PREFIX = "own-"
MOST_RULES = 40


def own_set_key(name: str) -> str:
    """The key of one of the lab's own sets: `own-customer-a` for “Customer A”."""
    return OWN_PREFIX + "-".join(re.findall(r"\w+", name.casefold()))


def is_set_key(key: str) -> bool:
    """Whether a batch can store this among its sets."""
    return key in SETS or key == NO_SETS or (key != OWN_PREFIX and key == own_set_key(key.removeprefix(OWN_PREFIX)))


class _SetKeys(Choices[tuple[str, ...]]):
    """The lab's own sets are not known here, so any key of their form is taken."""

    def parse(self, written: str) -> Any:
        keys = tuple(dict.fromkeys(written.split(",")))
        if keys != (USUAL_SETS,) and not all(map(is_set_key, keys)):
            raise ValueError(f"one or more of {', '.join(self.options)}, or of the lab's own sets")
        return keys


RULE_SETS = _SetKeys(
    "rule_sets",
    "Rule sets",
    DEFAULT_SETS,
    options={key: one.title for key, one in SETS.items()},
    help="The rules of the markets that the lamps are sold in. The declared life is always judged.",
    flag="--rule-set",
)
RULES = pin_list("rules", "Rules shown", MOST_RULES, "The link keeps the rules that are chosen here.")


def chosen_sets(settings: Settings, stored: Sequence[str], usual: Sequence[str] = ()) -> tuple[str, ...]:
    """The sets that apply: those of the settings, else the batch's `stored` ones, else the default ones.

    The lab's `usual` sets come before the default ones only where the settings ask for them, so that changing them
    changes no link. The complete link names the sets that were found.
    """
    own = tuple(filter(is_set_key, stored))
    if not settings.given(RULE_SETS):
        return own or DEFAULT_SETS
    keys = settings.get(RULE_SETS)
    if keys == (USUAL_SETS,):
        keys = own or tuple(usual) or DEFAULT_SETS
        settings.show(RULE_SETS, keys)
    return keys


def sets_named(text: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The keys in a file's list of sets, such as `EU, DOE LED`, and its words that are none."""
    joined = re.sub(r"(?<![\w-])(?:us )?doe[ ,_]+(led|cfl)(?:s| lamps)?\b", r"doe-\1", text.casefold())
    words = dict.fromkeys(word for word in re.split(r"[\s,;/+&]+", joined) if word not in ("", "and"))
    return tuple(filter(is_set_key, words)), tuple(word for word in words if not is_set_key(word))


def set_title(key: str) -> str:
    """A set's name. That of one of the lab's own is made from its key."""
    if key in SETS:
        return SETS[key].title
    if key == NO_SETS:
        return "Declared life only"
    return key.removeprefix(OWN_PREFIX).replace("-", " ").title()


def sets_title(keys: Iterable[str]) -> str:
    """Such as `EU and DLC`."""
    return formatting.listing([set_title(key) for key in keys], most=20)
