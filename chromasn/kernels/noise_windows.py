"""Choose peak-free stretches of a trace, and measure the noise in them. Times are minutes."""

from __future__ import annotations

import math

import numpy as np

from chromasn.kernels.compiler import Array, Record, Records, helper, kernel, summing
from chromasn.kernels.records import STRETCHES

LEAST_POINTS = 5  # in a stretch; a line through fewer would take most of the noise with it
PIECES = 8  # a window grows by this share at a time, and passes over shorter gaps while it can
SMALL_PIECES = 24  # or by this share, where the gaps are short
WHOLE, ROUNDING = 0.9999, 1e-6  # shares of a span and of a step that allow for rounding
LINE_POINTS = 3  # a line through fewer leaves no residual
SQUARES = 0.8  # the variance of x² over the square of its mean, for evenly spread x
SEGMENT_POINTS = 7  # the least in an ASTM segment


@kernel
def fill_windows(
    time: Array, signal: Array, gaps: Array, centres: Array, spans: Array, rows: Records
) -> None:
    """The noise in a span of the `gaps` (rows of start and end) nearest to each centre."""
    least = LEAST_POINTS * (time[-1] - time[0]) / (time.size - 1)
    for i in range(centres.size):
        if spans[i] == 0:
            continue
        span = max(spans[i], 2 * least)
        for pieces in (PIECES, SMALL_PIECES):
            _choose(rows[i], gaps, centres[i], span, max(span / pieces, least), least)
            if rows[i].span >= span / 2:
                break
        _scatter(rows[i], time, signal)


@helper
def _after(values: Array, value: float) -> int:
    """The number of the rising `values` that are below `value`."""
    low, high = 0, values.size
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if values[middle] < value else (low, middle)
    return low


@helper
def _choose(
    row: Record, gaps: Array, centre: float, span: float, piece: float, least: float
) -> None:
    """Take peak-free baseline piece by piece, on whichever side it is nearer to the centre."""
    right = _after(gaps[:, 1], centre)
    left = right if right < len(gaps) and gaps[right, 0] < centre else right - 1
    early = late = centre  # how far the window has grown
    row.count, row.span = 0, 0.0
    while row.span < WHOLE * span and row.count < STRETCHES:
        while left >= 0 and (gaps[left, 1] - gaps[left, 0] < piece or gaps[left, 0] >= early):
            left -= 1
        while right < len(gaps) and (
            gaps[right, 1] - gaps[right, 0] < piece or gaps[right, 1] <= late
        ):
            right += 1
        before = min(early, gaps[left, 1]) if left >= 0 else -math.inf
        after = max(late, gaps[right, 0]) if right < len(gaps) else math.inf
        length = min(piece, span - row.span)
        if centre - before < after - centre:
            early = max(before - (length if before == early else max(length, least)), gaps[left, 0])
            _join(row, early, before)
        elif after < math.inf:
            late = min(after + (length if after == late else max(length, least)), gaps[right, 1])
            _join(row, after, late)
        else:
            break


@helper
def _join(row: Record, start: float, end: float) -> None:
    """Add a piece at either end of the window."""
    row.span += end - start
    times, used = row.stretches, 2 * row.count
    if used and end == times[0]:
        times[0] = start
    elif used and start == times[used - 1]:
        times[used - 1] = end
    else:
        while used > 0 and times[used - 2] > start:
            times[used], times[used + 1] = times[used - 2], times[used - 1]
            used -= 2
        times[used], times[used + 1], row.count = start, end, row.count + 1


@helper
def _points(time: Array, start: float, end: float) -> slice:
    """The points from start to end, whatever rounding did to either."""
    slack = ROUNDING * (time[1] - time[0])
    return slice(_place(time, start - slack), _place(time, end + slack))


@helper
def _place(time: Array, value: float) -> int:
    """As `_after`, without a search where the times are even."""
    guess = int((value - time[0]) / (time[-1] - time[0]) * (time.size - 1)) + 1
    fits = 0 < guess < time.size and time[guess - 1] < value <= time[guess]
    return guess if fits else _after(time, value)


@helper
def _bits(value: float) -> np.int64:
    return np.float64(value).view(np.int64)


@summing
def _residuals(time: Array, signal: Array) -> tuple[float, float, float, float, float]:
    """The slope of the least-squares line, and of its residuals the lowest, the highest, the sum
    of squares and the part of that sum which a parabola would take away."""
    size, middle, origin = time.size, (time[0] + time[-1]) / 2, signal[0]
    sum_x = sum_y = xx = xy = 0.0
    for i in range(size):
        x, y = time[i] - middle, signal[i] - origin
        sum_x, sum_y, xx, xy = sum_x + x, sum_y + y, xx + x * x, xy + x * y
    slope = (xy - sum_x * sum_y / size) / (xx - sum_x * sum_x / size)
    level = (sum_y - slope * sum_x) / size
    squares = bend = 0.0
    below = above = np.int64(0)  # positive floats rank as their bits do, and these vectorise
    for i in range(size):
        x = time[i] - middle
        y = signal[i] - origin - level - slope * x
        below, above = max(below, _bits(-y)), max(above, _bits(y))
        squares, bend = squares + y * y, bend + y * x * x
    low, high = -float(np.int64(below).view(np.float64)), float(np.int64(above).view(np.float64))
    return slope, low, high, squares, bend**2 / (SQUARES * xx**2 / size)


@helper
def _scatter(row: Record, time: Array, signal: Array) -> None:
    """Pool the residuals from a line through each stretch."""
    lowest = highest = total = bent = 0.0
    points = lines = 0
    for k in range(row.count):
        part = _points(time, row.stretches[2 * k], row.stretches[2 * k + 1])
        size = part.stop - part.start
        if size >= LINE_POINTS:
            slope, low, high, squares, bend = _residuals(time[part], signal[part])
            lowest, highest = min(lowest, low), max(highest, high)
            total, bent = total + squares, bent + bend
            row.drift += slope * size
            points, lines = points + size, lines + 1
    row.points, row.peak_to_peak = points, highest - lowest
    if points:
        row.rms, row.drift = math.sqrt(total / (points - 2 * lines)), row.drift / points
        row.curved = bent / total if total else 0.0


@kernel
def segment_noise(time: Array, signal: Array, rows: Records, length: float) -> float:
    """The mean range of whole segments of this length, each less its own line; NaN for none."""
    row, total, count = rows[0], 0.0, 0
    for k in range(row.count):
        part = _points(time, row.stretches[2 * k], row.stretches[2 * k + 1])
        step = (time[part.stop - 1] - time[part.start]) / max(part.stop - part.start - 1, 1)
        size = max(int(length / step + 0.5), SEGMENT_POINTS) if step > 0 else time.size
        for first in range(part.start, part.stop - size + 1, size):
            _, low, high, _, _ = _residuals(
                time[first : first + size], signal[first : first + size]
            )
            total, count = total + high - low, count + 1
    return total / count if count else math.nan
