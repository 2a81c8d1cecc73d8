"""Give the method's names to peaks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from chromasn.method.edits import ManualPeak, by_rank
from chromasn.method.settings import NamedAnalyte
from chromasn.processing import flags
from chromasn.processing.result import Peak

WINDOW = (2, 0.02)  # widths, or this share of the retention time, where the method gives none
RIVAL = 0.1  # of the named peak's area; a smaller one would not be taken for it


def named(
    peaks: Sequence[Peak], analytes: Sequence[NamedAnalyte], drawn: Sequence[ManualPeak] = ()
) -> tuple[list[Peak], list[str]]:
    """Each name goes to the nearest peak in its window. Also gives a warning for each not found."""
    result, warnings = list(peaks), []
    given = {e.analyte.casefold(): drawn_by(e, peaks) for e in by_rank(drawn) if e.analyte}
    for analyte in analytes:
        if own := given.get(analyte.name.casefold()):
            result[peaks.index(own)] = replace(own, name=analyte.name)
            continue
        near = [i for i, peak in enumerate(peaks) if _could_be(peak, analyte, analytes)]
        near = [i for i in near if peaks[i] not in given.values()]
        if not near:
            warnings.append(f"{analyte.name} was not found at {analyte.retention_time:g} min.")
            continue
        i, *others = sorted(near, key=lambda i: _distance(peaks[i], analyte))
        rivals = [peaks[k] for k in others if abs(peaks[k].area) > RIVAL * abs(peaks[i].area)]
        marks = [f"{flags.RIVAL}: {peak.retention_time:.3f} min" for peak in rivals[:1]]
        result[i] = replace(peaks[i], name=analyte.name, flags=(*peaks[i].flags, *marks))
    return result, warnings


def drawn_by(edit: ManualPeak, peaks: Sequence[Peak]) -> Peak | None:
    """The manual peak, or its tallest part if it was split."""
    parts = (p for p in peaks if edit.start <= p.retention_time <= edit.end)
    return max((p for p in parts if flags.MANUAL in p.flags), key=lambda p: p.height, default=None)


def usual_window(width: float, time: float) -> float:
    return max(WINDOW[0] * width, WINDOW[1] * time)


def _distance(peak: Peak, analyte: NamedAnalyte) -> float:
    return abs(peak.retention_time - analyte.retention_time)


def _could_be(peak: Peak, analyte: NamedAnalyte, analytes: Sequence[NamedAnalyte]) -> bool:
    """Where windows overlap, a peak belongs to the analyte whose time is nearest."""

    def holds(one: NamedAnalyte) -> bool:
        usual = usual_window(peak.width_half or 0, one.retention_time)
        return _distance(peak, one) <= (one.window or usual)

    return holds(analyte) and analyte is min(
        filter(holds, analytes), key=lambda one: _distance(peak, one)
    )
