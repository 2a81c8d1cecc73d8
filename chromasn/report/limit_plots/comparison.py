"""The estimators side by side: their intervals, and their spread over repeated studies."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from matplotlib.lines import Line2D

from chromasn.calibration.arrays import Interval, require
from chromasn.display import figure
from chromasn.limits import Limits, Reliability, fitted_curves
from chromasn.report.document import Picture
from chromasn.report.limit_plots.frame import ABOVE, TEXT, canvas, finish, labelled, legend_above
from chromasn.report.style import BLUE, GREY, INK, ORANGE

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

ROW = 0.2  # inches
MARKS = 12  # on the scales of RSD and S/N
# Each limit's colour, marker, and shift from the middle of its row.
LOOKS = {"LOD": (BLUE, "o", -0.16), "LOQ": (ORANGE, "s", 0.16)}


def estimates(limits: Limits, unit: str) -> Picture:
    found = [estimate for estimate in limits.straight.estimates.values() if estimate.applies]
    require(len(found), "")
    axes = _rows(len(found))
    _bars(axes, "LOD", [one.lod for one in found], [one.lod_interval for one in found])
    _bars(axes, "LOQ", [one.loq for one in found], [one.loq_interval for one in found])
    best = limits.reported
    for name, limit in [("LOD", best.lod), ("LOQ", best.loq)]:
        if limit:
            axes.axvline(limit, color=LOOKS[name][0], lw=0.8, ls="--", label=f"Reported {name}")
    note = "Bars are 95 % intervals; one that runs off to the left reaches zero."
    if limits.without_top:
        note += " The bent top is left out; crosses show the limits with it."
        for name in LOOKS:
            _crosses(axes, name, [getattr(limits[one.id], name.lower()) for one in found])
    lowest = limits.calibration.amount[limits.calibration.amount > 0][0]
    axes.axvline(lowest, color=GREY, lw=0.8, ls=":", label="Lowest standard")
    if _meanings(axes, limits.straight):
        note += " The scales above give the RSD and the S/N that the fitted curves expect there."
    note = f"{note} {limits.cautions()}".strip()
    return _picture(axes, [one.id for one in found], unit, "All estimates", note)


def _meanings(axes: Axes, limits: Limits) -> bool:
    """Read each amount as an RSD and an S/N, as Vial and Jardy's figures 6 and 7 do."""
    amounts = np.geomspace(*axes.get_xlim(), 2 * MARKS + 1)[1::2]
    scales = {}
    if limits["rsd-profile"].applies:
        scales["RSD (%)"] = fitted_curves.rsd_curve(limits.calibration, amounts)[2]
    if limits["signal-to-noise"].applies:
        scales["S/N"] = fitted_curves.ratio_on_line(limits.calibration, amounts)
    for row, (name, values) in enumerate(scales.items()):
        style: dict[str, Any] = {"textcoords": "offset points", "size": TEXT - 1, "color": INK}
        axes.annotate(name, (0, 1), (-4, 4 + 11 * row), "axes fraction", ha="right", **style)
        for amount, value in zip(amounts[values > 0], values[values > 0], strict=True):
            place = ("data", "axes fraction")
            axes.annotate(
                figure(value, 2), (amount, 1), (0, 4 + 11 * row), place, ha="center", **style
            )
    height = axes.figure.bbox.height / axes.figure.dpi
    axes.figure.subplots_adjust(top=1 - (ABOVE + 0.12 * len(scales)) / height)
    return bool(scales)


def reliability(limits: Limits, unit: str, repeats: Mapping[str, Reliability]) -> Picture:
    names = [name for name, one in repeats.items() if one.lod_spread or one.loq_spread]
    require(len(names), "")
    found, rows = [limits[name] for name in names], [repeats[name] for name in names]
    axes = _rows(len(names))
    _bars(axes, "LOD", [one.lod for one in found], [row.lod_spread for row in rows])
    _bars(axes, "LOQ", [one.loq for one in found], [row.loq_spread for row in rows])
    _crosses(axes, "LOD", [row.lod_without_top for row in rows], "Without the top level")
    _crosses(axes, "LOQ", [row.loq_without_top for row in rows])
    note = (
        "Bars hold 95 % of simulated repeats of this study. A reliable estimator has a short bar, "
        "and does not move when the top level is dropped."
    )
    return _picture(axes, names, unit, "Reliability of the estimators", note)


def _rows(count: int) -> Axes:
    return canvas(1.1 + ROW * count, left=1.45).add_subplot(xscale="log")


def _bars(
    axes: Axes, name: str, limits: Sequence[float | None], spans: Sequence[Interval | None]
) -> None:
    colour, marker, shift = LOOKS[name]
    rows = np.arange(len(limits)) + shift
    low, high = np.transpose([span or (np.nan, np.nan) for span in spans])
    axes.hlines(rows, np.where(low > 0, low, high), high, color=colour, lw=1.2)
    for row, end in zip(rows[low == 0], high[low == 0], strict=True):
        # Zero has no place on this axis, so the bar is kept out of its range.
        axes.add_artist(Line2D([end * 1e-12, end], [row, row], color=colour, lw=1.2))
    axes.plot(np.array(limits, dtype=float), rows, marker, color=colour, ms=4, label=name)


def _crosses(axes: Axes, name: str, limits: Sequence[float | None], label: str = "") -> None:
    rows = np.arange(len(limits)) + LOOKS[name][2]
    axes.plot(np.array(limits, dtype=float), rows, "x", color=INK, ms=4, mew=0.7, label=label)


def _picture(axes: Axes, names: list[str], unit: str, title: str, note: str) -> Picture:
    for row in range(1, len(names), 2):
        axes.axhspan(row - 0.5, row + 0.5, color=GREY, alpha=0.1, lw=0)
    axes.set_yticks(range(len(names)), names)
    axes.set_ylim(len(names) - 0.5, -0.5)
    axes.tick_params(axis="y", length=0)
    finish(axes, labelled("Amount", unit), ticks=0)
    legend_above(axes)
    return Picture(title, cast("Figure", axes.figure), note)
