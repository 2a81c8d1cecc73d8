"""Stand the peaks on a baseline from pybaselines."""

from __future__ import annotations

from collections.abc import Sequence

from chromasn.kernels.compiler import Array
from chromasn.processing import flags
from chromasn.processing.controls.bench import Bench
from chromasn.processing.controls.drafts import Draft, groups, in_order
from chromasn.processing.controls.library import library_baseline
from chromasn.processing.method import Integration

# A smoother that is too supple for the data rate cuts into peaks, and one that follows the bottom
# of the noise adds to them. Either is flagged beyond this share of the area and this many SDs.
DIFFERS, CHANCE = 0.05, 3


def rebased(
    bench: Bench, drafts: Sequence[Draft], settings: Integration
) -> tuple[list[Draft], Array]:
    """The same peaks and limits on the method's baseline, and that curve. Riders stay skimmed."""
    grid, name = bench.grid, settings.baseline
    raw = grid.signal + grid.origin
    baseline, warnings = library_baseline(grid.time, raw, name, settings.baseline_options)
    baseline = baseline - grid.origin
    kept, lost = [], []
    for group in groups(drafts):
        for old in group:
            if old.carriers(group):
                kept.append(old)
                continue
            new = bench.measured(old.redrawn(old.start, baseline[old.start : old.end + 1]), group)
            change = new["area"] - old["area"]
            if min(new["area"], new["height"]) <= 0:
                lost.append(f"{bench.time(old):.3f}")
            elif abs(change) > max(DIFFERS * old["area"], CHANCE * old["area_sd"]):
                mark = f"{flags.BASELINE_DIFFERS}: area {100 * change / old['area']:+.0f} %"
                kept.append(new.marked(mark))
            else:
                kept.append(new)
    if lost:
        warnings.append(f"The baseline {name} leaves no peak at {', '.join(lost)} min.")
    bench.warnings.extend(warnings)
    return in_order(kept), baseline
