"""What the pictures of limits share. Margins are fixed, which halves the time to draw."""

from __future__ import annotations

from typing import TYPE_CHECKING

from chromasn.report.style import literal, log_axis, new_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

WIDTH = 8  # inches, as are the margins
BELOW, ABOVE, RIGHT = 0.55, 0.4, 0.15
TEXT = 9  # points


def canvas(height: float, left: float = 0.9, gap: float = 0.3) -> Figure:
    figure = new_figure(WIDTH, height)
    figure.set_layout_engine(None)
    figure.subplots_adjust(
        left / WIDTH, BELOW / height, 1 - RIGHT / WIDTH, 1 - ABOVE / height, gap, gap
    )
    return figure


def labelled(name: str, unit: str) -> str:
    return literal(f"{name} ({unit})" if unit else name)


def finish(axes: Axes, x: str = "", y: str = "", ticks: int = 5) -> None:
    """Label a panel, once its data are drawn."""
    axes.set_xlabel(x, fontsize=TEXT)
    axes.set_ylabel(y, fontsize=TEXT)
    axes.tick_params(labelsize=TEXT - 1)
    axes.spines[["top", "right"]].set_visible(False)
    for axis in (axes.xaxis, axes.yaxis):
        if axis.get_scale() == "log":
            log_axis(axis)
        elif ticks:
            axis.get_major_locator().set_params(nbins=ticks)  # type: ignore[call-arg]


def legend_above(axes: Axes) -> None:
    """One row across the top, where it hides no data."""
    handles, labels = axes.get_legend_handles_labels()
    axes.figure.legend(
        handles,
        labels,
        loc="upper right",
        ncols=len(labels),
        frameon=False,
        fontsize=TEXT - 1,
        columnspacing=1.2,
        handlelength=1.6,
    )
