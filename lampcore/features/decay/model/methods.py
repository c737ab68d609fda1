"""The projection methods. Each one's constants stand here, once.

Those of `iec62612` are from [Baghirov], those of TM-21 from [PNNL], and those of `uv` from [Semenov]. The first is
the authors' own method: the standard in its key projects no life.
"""

from dataclasses import dataclass

from lampcore.core.batches import DecayDetails, Floats, LampType
from lampcore.core.errors import InputError

#: How far a reading may be from its nominal hour.
TOLERANCE_H = 48.0
#: The fewest readings that a line is fitted to: two fix it, and the third shows its error.
FEWEST_POINTS = 3
#: The shortest tail of a test that is fitted, by a method that fits the tail [PNNL].
_TAIL_H = 5000.0


@dataclass(frozen=True)
class Method:
    """The rules by which a standard turns a decay curve into a reportable life."""

    key: str
    title: str
    #: What the rules were taken from. None of the standards' own texts was at hand.
    source: str
    #: A reportable test runs this long, less `test_tolerance_h`.
    shortest_test_h: float
    test_tolerance_h: float
    #: The window never starts before this reading.
    earliest_fit_h: float
    #: Fit only the last 5,000 h, or the last half of a test longer than 10,000 h.
    fits_tail: bool
    #: (fewest surviving units, projection limit as a multiple of the test), largest first. Empty: no limit.
    multipliers: tuple[tuple[int, float], ...]
    #: A reading this long after the start of the tail counts as on it.
    boundary_tolerance_h: float = 0.0
    #: Between two readings of the fit window.
    longest_gap_h: float | None = None
    #: A slower decay is projected at this rate, from the last reading.
    least_alpha_per_h: float | None = None
    #: Write R for radiant and Q for photon flux in place of L.
    names_quantity: bool = False
    #: With no limit, warn of a projection beyond this multiple of the test.
    caution_multiplier: float | None = None

    @property
    def in_sentence(self) -> str:
        """The title as it stands within a sentence."""
        return f"the {self.title}" if self.title.endswith("method") else self.title

    @property
    def fewest_units(self) -> int:
        """The surviving units that a reportable result needs."""
        return self.multipliers[-1][0] if self.multipliers else 0

    def multiplier(self, units: int | None) -> float | None:
        """The projection limit as a multiple of the test's length; None if there is none for so many units."""
        return next((multiple for fewest, multiple in self.multipliers if (units or 0) >= fewest), None)

    def window_start(self, hours: Floats) -> int:
        """The index of the first reading of the fit window, given the test's sorted hours.

        The tail of a test of length D starts at the last reading at or before D - 5,000 h, or D / 2 if D is over
        10,048 h [PNNL]. No window starts before `earliest_fit_h`, less the tolerance.
        """
        earliest = int(hours.searchsorted(self.earliest_fit_h - TOLERANCE_H))
        test_h = hours[-1]
        boundary_h = test_h - _TAIL_H if test_h <= 2 * _TAIL_H + TOLERANCE_H else test_h / 2
        if not self.fits_tail or boundary_h + self.boundary_tolerance_h < hours[0]:
            return earliest
        last_before = hours[hours.searchsorted(boundary_h + self.boundary_tolerance_h, side="right") - 1]
        return max(earliest, int(hours.searchsorted(last_before)))


_TM21_MULTIPLIERS = ((20, 6.0), (10, 5.5))

METHODS: dict[str, Method] = {
    method.key: method
    for method in (
        Method(
            key="iec62612",
            title="LED lamp method",
            source="the LED lamp method of Baghirov and others",
            shortest_test_h=6000,
            test_tolerance_h=TOLERANCE_H,
            earliest_fit_h=1000,
            fits_tail=True,
            multipliers=((0, 4.0),),
        ),
        Method(
            key="tm21",
            title="IES TM-21-21",
            source="IES TM-21-21, as implemented in PNNL's calculator",
            shortest_test_h=6000,
            test_tolerance_h=TOLERANCE_H,
            earliest_fit_h=1000,
            fits_tail=True,
            multipliers=_TM21_MULTIPLIERS,
            longest_gap_h=1000 + TOLERANCE_H,
            least_alpha_per_h=2e-6,
            names_quantity=True,
        ),
        Method(
            key="tm21-2011",
            title="IES TM-21-11",
            source="IES TM-21-11, not checked against the standard's text",
            shortest_test_h=6000,
            test_tolerance_h=TOLERANCE_H,
            earliest_fit_h=1000,
            fits_tail=True,
            multipliers=_TM21_MULTIPLIERS,
            boundary_tolerance_h=TOLERANCE_H,
            names_quantity=True,
        ),
        Method(
            key="uv",
            title="UV lamp method",
            source="Semenov and others, on the useful life of ultraviolet lamps",
            shortest_test_h=2500,
            test_tolerance_h=0,
            earliest_fit_h=500,
            fits_tail=False,
            multipliers=(),
            caution_multiplier=4.0,
        ),
    )
}

DEFAULT_METHOD = "iec62612"


def method_named(key: str) -> Method:
    """Look a method up, refusing an unknown one."""
    if key not in METHODS:
        raise InputError(f"There is no method called “{key}”. Choose one of {', '.join(METHODS)}.")
    return METHODS[key]


def default_method(details: DecayDetails) -> str:
    """The batch's own method, else the one for its lamp type. CFLs are discharge lamps, like UV lamps."""
    return details.method or ("uv" if details.lamp_type in ("uv", "cfl") else DEFAULT_METHOD)


def lamp_type_of(details: DecayDetails, method: str) -> LampType:
    """The stated lamp type, else the one that the method is for."""
    return details.lamp_type or ("uv" if method == "uv" else "led")
