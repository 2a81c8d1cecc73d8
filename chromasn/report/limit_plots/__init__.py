"""The pictures of one analyte's calibration and limits."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from chromasn.calibration.arrays import NotApplicable
from chromasn.errors import InputError, suggest
from chromasn.limits import Limits, Reliability
from chromasn.report.document import Picture
from chromasn.report.limit_plots import calibration_line, comparison, detection, profiles

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def limit_pictures(
    limits: Limits,
    unit: str = "",
    response_unit: str = "",
    reliability: Mapping[str, Reliability] | None = None,
) -> dict[str, Picture]:
    """Every picture that the data allow, by name."""
    pictures = {}
    for name, draw in _drawings(limits, unit, response_unit, reliability or {}).items():
        with suppress(NotApplicable):
            pictures[name] = draw()
    return pictures


def limit_figure(limits: Limits, name: str, unit: str) -> Figure:
    drawings = _drawings(limits, unit, "", {})
    del drawings["reliability"]
    if name not in drawings:
        raise InputError(f"There is no picture {name!r}", suggest(name, drawings))
    try:
        return drawings[name]().figure
    except NotApplicable:
        raise InputError(f"These data are too few to draw {name!r}") from None


def _drawings(
    limits: Limits, unit: str, response_unit: str, reliability: Mapping[str, Reliability]
) -> dict[str, Callable[[], Picture]]:
    return {
        "estimates": partial(comparison.estimates, limits, unit),
        "calibration": partial(calibration_line.line, limits, unit, response_unit),
        "residuals": partial(calibration_line.residuals, limits, unit, response_unit),
        "rsd-profile": partial(profiles.rsd_profile, limits, unit),
        "signal-to-noise": partial(profiles.signal_to_noise, limits, unit),
        "blanks": partial(detection.blanks, limits, unit),
        "detection-rate": partial(detection.detection_rate, limits, unit),
        "reliability": partial(comparison.reliability, limits, unit, reliability),
    }
