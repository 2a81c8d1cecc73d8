"""Peak tables as a chemist reads them."""

from __future__ import annotations

from collections.abc import Iterator

from chromasn.batch.peak_tables import PeakTable
from chromasn.display import ABSENT, figure, text_table
from chromasn.processing import flags
from chromasn.processing.result import Peak, Stretches, peak_table
from chromasn.report.batch.records import View, paired

SUITABILITY = {
    "width_base": "Base width (min)",
    "plates": "Plates",
    "tailing": "Tailing",
    "asymmetry": "Asymmetry",
    "resolution": "Resolution",
    "peak_to_valley": "Peak/valley",
    "retention_factor": "k",
}


def text_result(table: PeakTable, view: View) -> str:
    if table.peaks is None:
        return ""
    name = f"sample {table.sample_name}" if table.sample_name else ""
    parts = [" ".join(", ".join(filter(None, (table.file, table.channel, name))).split())]
    parts += [f"Warning: {warning}" for warning in table.warnings]
    parts.append(_peaks(table, table.peaks) if table.peaks else "No peaks")
    parts += table.notes
    if view.suitability and table.peaks:
        parts += ["", _suitability(table, table.peaks)]
    if view.compare:
        parts += ["", _comparison(table, view)]
    return "\n".join([*parts, ""])


def key(table: PeakTable, view: View) -> Iterator[str]:
    """What the figures and flags of this table mean."""
    if table.peaks:
        source = f"the blank {view.blank}" if view.blank else "the same run"
        yield f"S/N is {view.method.noise.convention}. Noise is from the baseline of {source}."
        yield "The area range covers noise, and the other defensible baselines and divisions."
    if view.compare and any(None in (one.height, one.area) for one in table.vendor_peaks):
        yield "A vendor's figure is left out where the file lacks it, or its unit is unknown."
    for word in dict.fromkeys(flags.word(f) for peak in table.peaks or () for f in peak.flags):
        yield f"{word}: {flags.MEANINGS[word]}"


def _peaks(table: PeakTable, peaks: tuple[Peak, ...]) -> str:
    headings, rows = peak_table(peaks, table.unit)
    headings[-1:-1] = "Noise", "Window (min)"
    for row, peak in zip(rows, peaks, strict=True):
        row[-1:-1] = figure(peak.noise), _window(peak.noise_window)
    return _table(table, headings, rows, "<".rjust(len(headings), ">"))


def _window(window: Stretches) -> str:
    """Its stretches; or their length, as the span from first to last would mislead."""
    if len(window) > 2:
        return f"{figure(sum(end - start for start, end in window))} in {len(window)} parts"
    return ", ".join(f"{start:.2f}-{end:.2f}" for start, end in window) or ABSENT


def _suitability(table: PeakTable, peaks: tuple[Peak, ...]) -> str:
    rows = [
        [peak.name or str(number), f"{peak.retention_time:.3f}"]
        + [figure(getattr(peak, name)) for name in SUITABILITY]
        for number, peak in enumerate(peaks, 1)
    ]
    return _table(table, ["Peak", "Time (min)", *SUITABILITY.values()], rows)


def _comparison(table: PeakTable, view: View) -> str:
    if not table.vendor_peaks:
        return "The file holds no vendor's peak table for this channel."
    unit, rows = table.unit or "signal", []
    for number, ours, theirs in paired(table, view):
        row = [(ours and ours.name) or str(number or ABSENT)]
        row += [f"{peak.retention_time:.3f}" if peak else ABSENT for peak in (ours, theirs)]
        for name in ("height", "area"):
            own, other = getattr(ours, name, None), getattr(theirs, name, None)
            gap = f"{100 * (own / other - 1):+.1f}" if own and other else ABSENT
            row += [figure(own, 4), figure(other, 4), gap]
        rows.append([*row, (theirs and theirs.name) or ""])
    headings = ["Peak", "Time (min)", "Vendor", f"Height ({unit})", "Vendor", "Diff. (%)"]
    headings += [f"Area ({unit}·s)", "Vendor", "Diff. (%)", "Vendor's name"]
    return _table(table, headings, rows, "<".rjust(len(headings), ">"))


def _table(table: PeakTable, headings: list[str], rows: list[list[str]], align: str = "") -> str:
    if (axis := table.time_unit) != "min":  # a volume, as in protein purification
        headings = [
            text.replace("Time", "Volume").replace("(min", f"({axis}").replace("·s", f"·{axis}/60")
            for text in headings
        ]
    return text_table(headings, rows, align)
