"""A chromatogram for print: the view that the page opens it on, as a picture."""

from __future__ import annotations

import numpy as np

from chromasn.report.document import Chart
from chromasn.report.layout.envelope import envelope
from chromasn.report.picture import Axis, Label, Layer, Panel, Picture

POINTS_A_WIDTH = 4  # points drawn for each point of width: finer than a printer


def chart_picture(chart: Chart, width: float, height: float) -> Picture:
    layers, labels, most = [], [], int(POINTS_A_WIDTH * width)
    for trace, colour, offset in chart.curves:
        kept = envelope(trace, chart.times, most)
        layers.append(Layer("trace", trace.time[kept], trace.signal[kept] - offset, colour))
    trace = chart.curves[0].trace
    for time, signal, colour, shape, label in chart.marks:
        if shape == "polygon":
            layers.append(Layer("area", time, signal, colour, opacity=0.25))
        else:
            layers.append(Layer("line", time, signal, colour))
        if shape == "baseline":
            above = envelope(trace, (time[0], time[-1]), most // 2)[-2:0:-1]
            outline = np.append(time, trace.time[above]), np.append(signal, trace.signal[above])
            layers.append(Layer("area", *outline, colour))
        labels += [Label(label, time[-1], signal[-1], colour)] * bool(label)
    x, y = Axis(chart.time_unit, span=chart.times), Axis(chart.signal_unit, span=chart.signals)
    return Picture("", "", height, [Panel(x, y, layers, labels)], width)
