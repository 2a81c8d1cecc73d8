"""Each injection's S/N, and how sure it is."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from chromasn.calibration.arrays import Interval
from chromasn.method.settings import NoiseRule
from chromasn.processing.noise import CONVENTIONS
from chromasn.processing.peak_free import as_blank
from chromasn.processing.targeted.signal_to_noise_interval import noise_rsd, ratio_interval
from chromasn.study import flags
from chromasn.study.measuring.integration_rule import Rule
from chromasn.study.measuring.results import Injection
from chromasn.study.sequence.series import Entry

HEIGHT_SD = 0.6  # a fitted height scatters this much less than the area, which has more noise in it


def rated(injection: Injection, entry: Entry, rule: Rule, noise_rule: NoiseRule) -> Injection:
    return all_rated({entry: injection}, rule, noise_rule)[entry]


def all_rated(
    injections: Mapping[Entry, Injection], rule: Rule, noise_rule: NoiseRule
) -> dict[Entry, Injection]:
    """With their noise and S/N: from each one's blank, or failing that its own baseline."""
    heights, measure = CONVENTIONS[noise_rule.convention]
    found: dict[Entry, Injection] = {}
    for in_blanks in True, False:
        sharing = defaultdict(list)
        for entry in injections:
            if entry not in found and (source := entry.blank if in_blanks else entry):
                sharing[source].append(entry)
        for source, entries in sharing.items():
            times = np.array([injections[entry].retention_time for entry in entries], float)
            result, widths = source.result, np.full(times.size, rule.outline.width)
            peak_free = as_blank(result) if source.row.role == "blank" else result._peak_free
            noises = peak_free.divisors(times, widths, noise_rule, measure)
            for entry, (noise, (window, marks)) in zip(entries, noises, strict=True):
                if window:
                    one, own = (
                        injections[entry],
                        [flags.OWN_NOISE] * bool(entry.blank and not in_blanks),
                    )
                    ratio = heights * one.height / noise if noise else None
                    rsd = noise_rsd(result.trace, window, noise_rule.convention) if ratio else None
                    found[entry] = replace(
                        one,
                        noise=noise,
                        noise_window=window,
                        signal_to_noise=ratio,
                        signal_to_noise_interval=_interval(one, ratio, rsd, rule),
                        blank=source.row.file if in_blanks else None,
                        noise_run=source.number,
                        flags=(*one.flags, *own, *marks),
                    )
    return {
        entry: found.get(entry)
        or replace(one, signal_to_noise=None, flags=(*one.flags, flags.NO_RATIO))
        for entry, one in injections.items()
    }


def _interval(
    one: Injection, ratio: float | None, rsd: float | None, rule: Rule
) -> Interval | None:
    if not ratio or rsd is None:
        return None
    sd = HEIGHT_SD * (one.area_sd or 0) / rule.outline.area * ratio / one.height
    return ratio_interval(ratio, rsd, sd)
