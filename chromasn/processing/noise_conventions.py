"""A run's noise, and its peaks' S/N, by every convention."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import get_args

import numpy as np

from chromasn.errors import InputError
from chromasn.method.settings import Convention, Method
from chromasn.processing.noise import Noise, measure_noise
from chromasn.processing.pipeline import process
from chromasn.processing.result import Peak, Result, Stretches
from chromasn.trace import Trace

CONVENTIONS: tuple[Convention, ...] = get_args(Convention)


@dataclass(frozen=True)
class Ratios:
    """One peak, as every convention rates it."""

    name: str | None
    retention_time: float
    height: float
    peak_to_peak: float | None
    signal_to_noise: dict[Convention, float | None]
    noise_window: Stretches
    flags: tuple[str, ...]


@dataclass(frozen=True)
class Survey:
    source: Trace  # the blank if there is one
    noise: Noise  # in the method's fixed window, or else the longest peak-free stretch
    peaks: tuple[Ratios, ...]
    warnings: tuple[str, ...]


def survey(trace: Trace, method: Method, blank: Trace | None = None) -> Survey:
    """Each S/N is the one that `process` gives when the method names that convention."""
    rule, source = method.noise, process(trace, method) if blank is None else process(blank)
    window = _longest_gap(source) if rule.start is None else (rule.start, rule.end)
    noise = measure_noise(source.trace, *window)
    ((start, end),), gaps = noise.window, source._peak_free.gaps
    warnings = []
    if rule.start is not None:
        rule = replace(rule, start=start, end=end)
        if not ((gaps[:, 0] <= start) & (end <= gaps[:, 1])).any():
            warnings.append(
                f"A peak lies within {start:g} to {end:g} min. It counts as noise in the figures "
                "for that window, but is left out of the noise for each peak's S/N."
            )
    result = process(trace, replace(method, noise=rule), blank)
    unfiltered = replace(method, integration=replace(method.integration, least_signal_to_noise=0))
    rated = {}
    for name in CONVENTIONS:
        one = process(trace, replace(unfiltered, noise=replace(rule, convention=name)), blank)
        rated[name] = {peak.retention_time: peak for peak in one.peaks}
    peaks = tuple(_ratios(peak, rated) for peak in result.peaks)
    said = dict.fromkeys([*result.warnings, *(blank.warnings if blank else ()), *warnings])
    return Survey(source.trace, noise, peaks, tuple(said))


def _ratios(peak: Peak, rated: dict[Convention, dict[float, Peak]]) -> Ratios:
    time = peak.retention_time
    ratios = {name: peaks[time].signal_to_noise for name, peaks in rated.items()}
    band = rated["2H/h"][time].noise
    return Ratios(peak.name, time, peak.height, band, ratios, peak.noise_window, peak.flags)


def _longest_gap(result: Result) -> tuple[float, float]:
    if not len(gaps := result._peak_free.gaps):
        raise InputError(
            "The run has no peak-free baseline",
            "Give a blank, or a window in which to measure noise",
            result.trace.metadata.get("file"),
        )
    start, end = gaps[np.argmax(gaps[:, 1] - gaps[:, 0])].tolist()
    return start, end
