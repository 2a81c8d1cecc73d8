"""Turn the kernels' rows into peaks, with S/N and the pharmacopoeias' suitability figures."""

from __future__ import annotations

from math import isnan

from chromasn.kernels import records
from chromasn.kernels.compiler import Records
from chromasn.processing import flags
from chromasn.processing.automatic import Grid
from chromasn.processing.method import Method
from chromasn.processing.noise import Noise, Quiet
from chromasn.processing.result import Peak

LEAST_POINTS = 4  # across the half height; with fewer, a fitted height is off by over 1 %
WORDS = {
    records.FUSED: flags.FUSED,
    records.SKIMMED: flags.SKIMMED,
    records.SHOULDER: flags.SHOULDER,
    records.CLIPPED: flags.CLIPPED,
    records.CUT_OFF: flags.CUT_OFF,
    records.BESIDE_DIP: flags.BESIDE_DIP,
}
COLUMNS = "start", "end", "height", "area", "area_sd", "width", "front", "rear", "width_base"


def describe(rows: Records, grid: Grid, quiet: Quiet, method: Method) -> tuple[Peak, ...]:
    zero, step, convention = float(grid.time[0]), grid.step, method.noise.convention
    hold_up = method.integration.hold_up_time
    times = zero + step * rows["apex"]
    noises = quiet.noises(times, step * rows["width"], method.noise, "ASTM" in convention)
    baselines = (rows["baseline"] + grid.origin).tolist()
    peaks: list[Peak] = []
    for time, noise, baseline, bits, to_valley, row in zip(
        times.tolist(),
        noises,
        baselines,
        rows["flags"].tolist(),
        rows["valley"].tolist(),
        zip(*(rows[column].tolist() for column in COLUMNS), strict=True),
        strict=True,
    ):
        start, end, height, area, area_sd, points, front, rear, base = row
        marks = [word for bit, word in WORDS.items() if bits & bit] if bits else []
        if points < LEAST_POINTS:
            marks.append(f"{flags.UNDERSAMPLED}: {points:.1f} points across the half height")
        measured = isinstance(noise, Noise)
        marks += noise.flags if isinstance(noise, Noise) else [noise]
        width = _known(step * (front[2] + rear[2]))
        before = peaks[-1] if peaks else None
        peaks.append(
            Peak(
                retention_time=time,
                start=zero + step * start,
                end=zero + step * end,
                height=height,
                area=60 * step * area,
                area_sd=60 * step * area_sd if noise != flags.NO_NOISE else None,
                width_half=width,
                signal_to_noise=noise.ratio(height, convention) if measured else None,
                noise=noise.divisor(convention) if measured else None,
                noise_window=noise.window if measured else (),
                flags=tuple(marks),
                width_base=_known(step * base),
                plates=5.54 * (time / width) ** 2 if width else None,
                tailing=_known((front[0] + rear[0]) / (2 * front[0])),
                asymmetry=_known(rear[1] / front[1]),
                resolution=1.18 * (time - before.retention_time) / (width + before.width_half)
                if width and before and before.width_half
                else None,
                peak_to_valley=height / to_valley
                if bits & records.FUSED and to_valley > 0
                else None,
                retention_factor=(time - hold_up) / hold_up if hold_up else None,
                baseline=tuple(baseline),
            )
        )
    return tuple(peaks)


def _known(value: float) -> float | None:
    return None if isnan(value) else value
