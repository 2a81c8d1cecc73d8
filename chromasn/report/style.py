"""The look that all plots share."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

INK = "#1f2933"
BLUE = "#0b62a4"
ORANGE = "#d9730d"
GREEN = "#1a7f4b"
RED = "#c0272d"
GREY = "#8793a0"


def new_figure(width: float = 8, height: float = 4) -> Figure:
    """A figure that needs no screen and leaves pyplot's state alone."""
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), dpi=120, layout="constrained")


def log_axis(axis: Axis) -> None:
    """Label a logarithmic axis with plain numbers. Call it once the data are drawn."""
    from matplotlib import ticker

    low, high = sorted(axis.get_view_interval())
    if high < 5 * low:
        axis.set_major_locator(ticker.MaxNLocator(5))
    else:
        axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,)))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_locator(ticker.NullLocator())


def literal(text: str) -> str:
    """Users' text as it is: matplotlib would typeset what stands between dollar signs."""
    return "".join(c if c.isprintable() or c == "\n" else " " for c in text).replace("$", r"\$")
