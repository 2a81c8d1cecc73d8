"""Each injection's S/N, and how sure it is."""

from __future__ import annotations

from dataclasses import replace

from chromasn.method.settings import NoiseRule
from chromasn.processing.peak_free import noise_around
from chromasn.processing.targeted.signal_to_noise_interval import noise_rsd, ratio_interval
from chromasn.study import flags
from chromasn.study.measuring.integration_rule import Rule
from chromasn.study.measuring.results import Injection
from chromasn.study.sequence.series import Entry

HEIGHT_SD = 0.6  # a fitted height scatters this much less than the area, which has more noise in it


def rated(injection: Injection, entry: Entry, rule: Rule, noise_rule: NoiseRule) -> Injection:
    """The injection with its noise and S/N: from its blank, or failing that its own baseline."""
    marks, noise = list(injection.flags), None
    for source in filter(None, (entry.blank, entry)):
        blank = source.result if source.row.role == "blank" else None
        time, width = injection.retention_time, rule.outline.width
        if noise := noise_around(entry.result, time, width, noise_rule, blank):
            break
    if noise is None:
        return replace(injection, signal_to_noise=None, flags=(*marks, flags.NO_RATIO))
    if entry.blank and source is entry:
        marks.append(flags.OWN_NOISE)
    return replace(
        injection,
        noise=noise.divisor(noise_rule.convention),
        noise_window=noise.window,
        signal_to_noise=noise.ratio(injection.height, noise_rule.convention),
        blank=None if source is entry else source.row.file,
        noise_run=source.number,
        flags=(*marks, *noise.flags),
    )


def with_interval(injection: Injection, entry: Entry, rule: Rule) -> Injection:
    ratio, convention = injection.signal_to_noise, entry.result.method.noise.convention
    source = entry.blank if entry.blank and injection.blank else entry
    if (
        not ratio
        or (rsd := noise_rsd(source.result.trace, injection.noise_window, convention)) is None
    ):
        return injection
    sd = HEIGHT_SD * (injection.area_sd or 0) / rule.outline.area * ratio / injection.height
    return replace(injection, signal_to_noise_interval=ratio_interval(ratio, rsd, sd))
