"""The pictures of one analyte's calibration and limits."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial

from chromasn.limits import Limits, Reliability
from chromasn.limits.arrays import NotApplicable
from chromasn.report.document import Picture
from chromasn.report.limit_plots import calibration, comparison, profiles


def limit_pictures(
    limits: Limits,
    unit: str = "",
    response_unit: str = "",
    reliability: Mapping[str, Reliability] | None = None,
) -> dict[str, Picture]:
    """Every picture that the data allow, by a name that can be a file's."""
    drawings: dict[str, Callable[[], Picture]] = {
        "estimates": partial(comparison.estimates, limits, unit),
        "calibration": partial(calibration.line, limits, unit, response_unit),
        "residuals": partial(calibration.residuals, limits, unit, response_unit),
        "rsd-profile": partial(profiles.rsd_profile, limits, unit),
        "signal-to-noise": partial(profiles.signal_to_noise, limits, unit),
        "reliability": partial(comparison.reliability, limits, unit, reliability or {}),
    }
    pictures = {}
    for name, draw in drawings.items():
        with suppress(NotApplicable):
            pictures[name] = draw()
    return pictures
