"""Whether the response drifts within a run."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from chromasn.calibration.arrays import Array, Interval
from chromasn.calibration.distributions import TAILS, t_quantile, t_tails

# Of the spread in order of injection, this share must be left once the levels are allowed for.
LEAST_CONTRAST = 0.1
ENOUGH_DF = 3


@dataclass(frozen=True)
class Trend:
    """The change of response from the first standard or check standard to the last, in per cent."""

    curve: str | None
    change: float
    interval: Interval | None  # 95 %; None if the injections are too few
    p: float | None


def find_trend(
    curve: str | None, order: Array, ratio: Array, weight: Array, level: Array, amount: Array
) -> Trend | None:
    """From each injection's `ratio` of found to nominal response. Each `level` may have its own.

    Where levels are not repeated, the standards (levels from 0 up) follow a parabola instead.
    In rising or falling order they cannot tell drift from a bend.
    """
    if not np.ptp(order):
        return None
    time, root = (order - order.min()) / np.ptp(order), np.sqrt(weight / weight.max())
    own = (level[:, None] == np.unique(level)).astype(float)
    is_standard, relative = level >= 0, amount / np.exp(np.mean(np.log(amount)))
    parabola = relative[:, None] ** np.array([-1, 0, 1]) * is_standard[:, None]
    spread = np.sum((root * (time - np.average(time, weights=root**2))) ** 2)
    steps = np.diff(level[np.argsort(order)][is_standard[np.argsort(order)]])
    is_mixed = steps.min(initial=0) < 0 < steps.max(initial=0)
    found = []
    for others in [own, np.hstack([parabola, own * ~is_standard[:, None]])][: 1 + is_mixed]:
        design, values = others * root[:, None], np.transpose([time * root, ratio * root])
        fitted, _, rank, _ = np.linalg.lstsq(design, values, rcond=1e-7)
        t, r = (values - design @ fitted).T
        if t @ t > LEAST_CONTRAST * spread:
            slope, df = t @ r / (t @ t), int(order.size - rank - 1)
            start = np.average(ratio - slope * time, weights=weight)
            sd = np.sqrt(np.sum((r - slope * t) ** 2) / (t @ t) / max(df, 1))
            found.append((min(df, ENOUGH_DF), 100 * slope / start, 100 * sd / start, df))
    if not found:
        return None
    _, change, sd, df = max(found, key=lambda one: one[0])
    if not (df and sd > 0):
        return Trend(curve, float(change), None, None)
    low, high = (change + t_quantile(TAILS, df) * sd).tolist()
    return Trend(curve, float(change), (low, high), float(t_tails(change / sd, df)))
