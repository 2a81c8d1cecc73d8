"""Stand the peaks on a baseline from pybaselines."""

from __future__ import annotations

import threading
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from chromasn.errors import InputError
from chromasn.kernels.compiler import Array
from chromasn.method.settings import Integration
from chromasn.processing import flags
from chromasn.processing.editing.editable_peak import EditablePeak, groups, in_order
from chromasn.processing.editing.remeasure import Remeasurer

# A smoother that is too supple for the data rate cuts into peaks, and one that follows the bottom
# of the noise adds to them. Either is flagged beyond this share of the area and this many SDs.
DIFFERS, CHANCE = 0.05, 3
_CATCHING = threading.Lock()  # all threads share one filter of warnings


def rebased(
    run: Remeasurer, peaks: Sequence[EditablePeak], settings: Integration
) -> tuple[list[EditablePeak], Array]:
    """The same peaks and limits on the method's baseline, and that curve. Riders stay skimmed."""
    grid, name = run.grid, settings.baseline
    raw = grid.signal + grid.origin
    baseline, said = _named_baseline(grid.time, raw, name, settings.baseline_options)
    baseline = baseline - grid.origin
    kept, lost = [], []
    for group in groups(peaks):
        for old in group:
            if old.carriers(group):
                kept.append(old)
                continue
            new = run.measured(old.redrawn(old.start, baseline[old.start : old.end + 1]), group)
            change = new["area"] - old["area"]
            if min(new["area"], new["height"]) <= 0:
                lost.append(f"{run.time(old):.3f}")
            elif abs(change) > max(DIFFERS * old["area"], CHANCE * old["area_sd"]):
                mark = f"{flags.BASELINE_DIFFERS}: area {100 * change / old['area']:+.0f} %"
                kept.append(new.marked(mark))
            else:
                kept.append(new)
    if lost:
        said.append(f"The baseline {name} leaves no peak at {', '.join(lost)} min.")
    run.warnings.extend(said)
    return in_order(kept), baseline


def _named_baseline(
    time: Array, signal: Array, name: str, options: Mapping[str, Any]
) -> tuple[Array, list[str]]:
    """The baseline at each point, and what pybaselines had to say about it."""
    from pybaselines import Baseline

    remedy = "Check its options in the manual of pybaselines, or choose another baseline"
    with _CATCHING, warnings.catch_warnings(record=True) as caught, np.errstate(all="ignore"):
        warnings.simplefilter("always", UserWarning)
        try:
            baseline = np.asarray(getattr(Baseline(time), name)(signal, **options)[0], float)
        except Exception as error:  # a bad option can fail anywhere within the library
            raise InputError(f"The baseline {name} failed: {error}", remedy) from error
    if baseline.shape != signal.shape or not np.isfinite(baseline).all():
        raise InputError(f"The baseline {name} gave no usable result for this trace", remedy)
    said = (one.message for one in caught if issubclass(one.category, UserWarning))
    return baseline, list(dict.fromkeys(f"The baseline {name} warns: {text}" for text in said))
