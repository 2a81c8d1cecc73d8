"""Why a baseline cannot stand for the noise."""

from __future__ import annotations

import numpy as np

from chromasn.display import figure
from chromasn.limits import Finding
from chromasn.processing.peak_free import LEAST_WIDTHS
from chromasn.processing.result import Result
from chromasn.processing.targeted.baseline_windows import FARTHEST, SLICES, Place, cut
from chromasn.processing.targeted.like_places import SPANS
from chromasn.processing.targeted.sliding import STRIDE
from chromasn.study.measuring.responses import Measured

LEAST_FREE_WIDTHS = 10  # of places, and about 20 with their flanks; fewer leave the SD in doubt
LOPSIDED = 5  # noise reaches about as far down as up
LOPSIDED_PLACES = 40  # fewer could be lopsided by chance
FLAT_RUN = 50  # points; any real detector's last digit flickers within them
ROUNDING = 1e-9  # of the signal


def refusal(measured: Measured) -> str:
    """Why these baselines cannot stand for the noise, and the remedy; empty if they can."""
    if finding := unusable_blank(measured):
        return f"{finding.evidence} {finding.advice}"
    if not _has(measured, "blank") and _fault(measured, "standard"):
        return (
            "Needs a blank, as the standards show too little baseline noise: "
            "add one to the sheet with the amount 0."
        )
    return ""


def unusable_blank(measured: Measured) -> Finding | None:
    if not (_has(measured, "blank") and (fault := _fault(measured, "blank"))):
        return None
    cause, remedy = fault
    return Finding("unusable-blank", f"{cause}, so there is no limit from baseline noise.", remedy)


def _has(measured: Measured, role: str) -> bool:
    return any(entry.is_used(role) for entry in measured.series)


def _fault(measured: Measured, role: str) -> tuple[str, str] | None:
    blanks = [entry.result for entry in measured.series if entry.is_used(role)]
    noise, width = measured.rule.noise, measured.rule.outline.width
    needed = LEAST_FREE_WIDTHS * width
    if all(_is_flat(blank) for blank in blanks) or (noise and not noise.sd):
        cause = "The blank has no noise: it is flat, calculated or rounded too coarsely"
        return cause, "Export the raw signal with all its digits."
    if _is_crowded(measured, role):
        return "The blank is full of peaks, with no baseline between them", "Inject a cleaner one."
    if noise and noise.minutes >= needed:
        return None
    whole = needed + 2 * LEAST_WIDTHS * width
    length = sum(float(np.ptp(blank.trace.time)) for blank in blanks)
    if length < 1.25 * whole or not measured.used("blank"):
        first, last = blanks[0].trace.time[[0, -1]]
        return (
            f"The blank is too short ({first:.3g} to {last:.3g} min)",
            f"Record about {figure(1.25 * whole, 2)} min around the analyte, or several blanks.",
        )
    return (
        f"The blank is full of peaks ({figure(noise.minutes if noise else 0, 2)} min are free, "
        f"and {figure(needed, 2)} are needed)",
        "Inject a cleaner blank, or several.",
    )


def _is_crowded(measured: Measured, role: str) -> bool:
    """Whether what passes for noise is peaks too close to tell apart: they only point up.

    They do no harm if another run has them too, as they then cancel.
    """
    rule = measured.rule
    runs = list(zip(measured.series, rule.course.apexes.tolist(), strict=True))

    def reach(role: str) -> tuple[float, float]:
        result, apex = next((entry.result, at) for entry, at in runs if entry.is_used(role))
        return _reach(result, rule.place, apex)

    down, up = reach(role)
    if not up > LOPSIDED * down:
        return False
    is_paired = rule.noise is not None and rule.noise.repeating is not None
    return not is_paired or up > LOPSIDED * reach("standard")[1]


def _reach(result: Result, place: Place, apex: float) -> tuple[float, float]:
    """How far the baseline commonly lies below and above its surroundings; NaN if unknown."""
    windows = cut(result, place, apex, SPANS, STRIDE)
    around = windows.means[windows.empty, FARTHEST - SLICES : SLICES - FARTHEST]
    excess = around[:, around.shape[1] // 2] - np.median(around, axis=1)
    if np.isfinite(excess).sum() < LOPSIDED_PLACES:
        return np.nan, np.nan
    low, high = np.nanquantile(excess, [0.15, 0.85]).tolist()
    return max(-low, result._peak_free.floor), high


def _is_flat(result: Result) -> bool:
    """Whether most of the baseline has no noise, being calculated or rounded too coarsely."""
    signal = result.trace.signal
    blocks = signal[: signal.size // FLAT_RUN * FLAT_RUN].reshape(-1, FLAT_RUN)
    roughness = np.abs(np.diff(blocks, 3)).max(axis=1)
    return bool(roughness.size) and bool(np.median(roughness) <= ROUNDING * np.abs(signal).max())
