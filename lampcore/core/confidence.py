"""The confidence of every statistical interval."""

from functools import lru_cache

CONFIDENCE = 0.9


@lru_cache(maxsize=8)
def student_t(degrees: float) -> float:
    """The standard errors that a 90 % interval reaches on each side: Student's t at 95 %, for 1 or more `degrees`."""
    from scipy.special import stdtrit

    return float(stdtrit(degrees, (1 + CONFIDENCE) / 2))
