"""The pictures of one analyte's calibration and limits."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from chromasn.calibration.arrays import NotApplicable
from chromasn.errors import InputError, suggest
from chromasn.limits import Limits, Reliability
from chromasn.report.limit_plots import calibration_line, comparison, detection, profiles
from chromasn.report.picture import Picture

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class LimitPictures:
    """Each is made when it is asked for, if the data allow it."""

    def __init__(
        self,
        limits: Limits,
        unit: str = "",
        response_unit: str = "",
        reliability: Mapping[str, Reliability] | None = None,
    ) -> None:
        self.drawings: dict[str, Callable[[], Picture]] = {
            "estimates": partial(comparison.estimates, limits, unit),
            "calibration": partial(calibration_line.line, limits, unit, response_unit),
            "residuals": partial(calibration_line.residuals, limits, unit, response_unit),
            "rsd-profile": partial(profiles.rsd_profile, limits, unit),
            "signal-to-noise": partial(profiles.signal_to_noise, limits, unit),
            "blanks": partial(detection.blanks, limits, unit),
            "detection-rate": partial(detection.detection_rate, limits, unit),
            "reliability": partial(comparison.reliability, limits, unit, reliability or {}),
        }

    def __call__(self, *names: str) -> list[Picture]:
        pictures = []
        for name in names:
            with suppress(NotApplicable):
                pictures.append(self.drawings[name]())
        return pictures


def limit_figure(limits: Limits, name: str, unit: str) -> Figure:
    from chromasn.report.layout.picture_figure import picture_figure

    pictures = LimitPictures(limits, unit)
    if name not in (names := [one for one in pictures.drawings if one != "reliability"]):
        raise InputError(f"There is no picture {name!r}", suggest(name, names))
    if not (drawn := pictures(name)):
        raise InputError(f"These data are too few to draw {name!r}")
    return picture_figure(drawn[0])
