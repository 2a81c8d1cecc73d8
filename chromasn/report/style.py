"""The look that all plots share."""

from __future__ import annotations

from matplotlib.figure import Figure

INK = "#1f2933"
BLUE = "#0b62a4"
ORANGE = "#d9730d"
GREEN = "#1a7f4b"
RED = "#c0272d"
GREY = "#8793a0"


def new_figure(width: float = 8, height: float = 4) -> Figure:
    """A figure that needs no screen and leaves pyplot's state alone."""
    return Figure(figsize=(width, height), dpi=120, layout="constrained")


def literal(text: str) -> str:
    """Users' text as it is: matplotlib would typeset what stands between dollar signs."""
    return text.replace("$", r"\$")
