"""A method's `[acceptance]`: what a run must achieve."""

from __future__ import annotations

import math
from dataclasses import dataclass

from chromasn.errors import InputError
from chromasn.method.checked_values import Range

# A key that only qualifies another would be without effect on its own.
QUALIFIES = {
    "recovery_at_lowest": ("recovery", "accuracy"),
    "recovery_passing": ("recovery",),
    "recovery_passing_per_level": ("recovery",),
    "max_precision_at_lowest": ("max_repeatability", "max_intermediate_precision"),
    "max_read_back_at_lowest": ("max_read_back",),
    "read_back_passing": ("max_read_back",),
}


@dataclass(frozen=True, kw_only=True)
class Acceptance:
    """What every analyte must achieve to pass. Only the criteria that are set are judged."""

    target_lod: float | None = None  # amounts
    target_loq: float | None = None
    max_rsd: float | None = None  # per cent; this and the S/N are judged at the LOQ
    least_signal_to_noise: float | None = None
    least_r_squared: float | None = None
    max_tailing: float | None = None  # this and the next two are judged at the top level
    least_plates: float | None = None
    least_resolution: float | None = None
    standardisation: float | None = None  # per cent between any two levels' response factors
    # The rest are in per cent, but for the levels. "At lowest" is at the lowest standard's amount.
    recovery: Range | None = None  # of each check standard; confirming takes 80 to 120 if unset
    recovery_at_lowest: Range | None = None  # for the accuracy too
    recovery_passing: float | None = None  # of each day's check standards; all, if unset
    recovery_passing_per_level: float | None = None
    accuracy: Range | None = None  # the mean recovery of each level of check standards
    max_repeatability: float | None = None  # RSDs of each such level
    max_intermediate_precision: float | None = None
    max_precision_at_lowest: float | None = None
    max_read_back: float | None = None  # a standard's error, read from its own curve
    max_read_back_at_lowest: float | None = None
    read_back_passing: float | None = None  # of each day's standards; all, if unset
    least_levels: int | None = None  # of each day's standards, that read back well
    max_carry_over: float | None = None  # of the lowest standard's response
    max_drift: float | None = None  # of the response, over one day's run

    def __post_init__(self) -> None:
        for key, value in vars(self).items():
            if value is not None:
                _check(key, value)
                needed = QUALIFIES.get(key, (key,))
                if all(getattr(self, other) is None for other in needed):
                    raise InputError(f"{key} has no effect alone", f"Add {' or '.join(needed)}")
        if (self.least_r_squared or 0) > 1:
            raise InputError(
                f"least_r_squared is {self.least_r_squared}", "Give a fraction, such as 0.99"
            )


def _check(key: str, value: float | Range) -> None:
    if isinstance(value, tuple | list):
        if not 0 <= value[0] < 100 < value[1]:
            cause = f"{key} is {value[0]:g} to {value[1]:g}"
            raise InputError(cause, "Give per cent, as [80, 120]")
    elif not 0 < value < math.inf:
        raise InputError(f"{key} is {value}", "Give a number above 0, or leave it out")
    elif "passing" in key and not 1 < value <= 100:
        raise InputError(f"{key} is {value:g}", "Give per cent, such as 75")
