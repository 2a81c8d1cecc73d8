"""Follow each peak from fine scales to coarse, so that it is counted once."""

from __future__ import annotations

from chromasn.kernels.compiler import Record, Records, helper

SURE = 25.0  # a score that needs no second look at a scale that blurs the peak
BLIP = 7.0  # a score up to which a finer bump may be only noise on a faint peak
CLEARER = 1.2  # times the score at which a coarser scale describes a peak better
NEW_AREA = 2.6  # a peak's apparent area at most doubles from one scale to the next
OWN_TAIL = 9  # a lower bump under a peak, up to this many times as wide, is the peak's tail
WANDER = 0.2  # and a wider one that is below this share of its height is the baseline's wander
CARRIER = 20.0  # the least score of a bump under others; a fainter one is wander
TALLER, SOLVENT = 3, 300  # times taller than many peaks on it that a bump, or a broadest, must be
BROAD, BROADEST = 1 / 60, 1 / 25  # Gaussian widths, as shares of the run, that a baseline may have
BESIDE, ALIKE = 8.0, 2.0  # a shoulder lies within so many widths of its peak, and is so like it
SHORTEST_RUN = 600  # points; a shorter trace is a window of a run, which one peak may fill
WHOLE = 0.6  # share of a peak's height that a coarser bump must have, or it is mostly blur
NARROWER = 3  # times, from which a finer bump is not the coarser one's top
MARGIN = 1.3  # thresholds that such a rider must have, less the curvature of its carrier
RIPPLE = 0.03  # a bump on a peak's top below this share of its height is that peak's own noise,
BORROWED = 0.05  # if it owes this share of its curvature to the peak, or has only a few points


@helper
def run_length(size: int) -> int:
    return max(size, SHORTEST_RUN)


@helper
def is_known(peaks: Records, bump: Record) -> bool:
    """Whether a finer scale has found a peak at its top: a clear one, or the one that it blurs."""
    low, high = 0, peaks.size
    while low < high:
        middle = (low + high) // 2
        before = peaks[middle].apex < bump.apex - bump.sigma / 2
        low, high = (middle + 1, high) if before else (low, middle)
    there = low < peaks.size and peaks[low].apex < bump.apex + bump.sigma / 2
    return bool(there and (_is_clear(peaks[low]) or (bump.blurred and peaks[low].summit)))


@helper
def _is_clear(peak: Record) -> bool:
    return bool(peak.summit and peak.score > SURE)


@helper
def link(known: Records, bumps: Records, peaks: Records, threshold: float, size: int) -> int:
    """Fill `peaks` with those of finer scales and the bumps that they do not explain."""
    count = i = 0
    for k in range(bumps.size):
        bump, first = bumps[k], count
        while first > 0 and peaks[first - 1].apex >= bump.start:
            first -= 1
        while i < known.size and known[i].apex <= bump.end:
            peaks[count] = known[i]
            first += known[i].apex < bump.start
            count, i = count + 1, i + 1
        inside = peaks[first:count]
        if not _is_explained(inside, bump) and _is_peak(
            inside, bump, known, bumps, run_length(size)
        ):
            count = first + insert(peaks[first:], _keep_riders(inside, bump, threshold), bump)
    for k in range(i, known.size):
        peaks[count + k - i] = known[k]
    return count + known.size - i


@helper
def _tallest(inside: Records) -> tuple[float, float]:
    """The greatest height among these peaks, and the width of the tallest sure one."""
    tallest = width = 0.0
    for i in range(inside.size):
        width = inside[i].sigma if inside[i].rise > tallest and inside[i].score > SURE else width
        tallest = max(tallest, inside[i].rise)
    return tallest, width


@helper
def _is_explained(inside: Records, bump: Record) -> bool:
    """Whether a bump is only the finer peaks inside it, blurred. If so, they learn from it."""
    (tallest, width), area, heights = _tallest(inside), 0.0, 0.0
    for i in range(inside.size):
        area += inside[i].apparent_area
        heights += inside[i].rise * (inside[i].score > SURE)
    tail = bump.rise < tallest and bump.sigma < OWN_TAIL * width
    cluster = bump.rise < 2 * heights and bump.sigma < OWN_TAIL / 2 * width
    explained = bump.apparent_area < NEW_AREA * area or tail or cluster
    if explained:
        _update(inside, bump, bump.apparent_area / area)
    return bool(explained)


@helper
def _is_peak(inside: Records, bump: Record, known: Records, bumps: Records, size: int) -> bool:
    """Whether a new bump is more than the baseline beneath the finer peaks inside it."""
    (tallest, width), best, clear = _tallest(inside), 0.0, 0
    for i in range(inside.size):
        best, clear = max(best, inside[i].score), clear + _is_clear(inside[i])
    low = bump.sigma > OWN_TAIL * width > 0 and bump.rise < WANDER * tallest
    if bump.dropped or low or bump.score < (CARRIER if best > BLIP else CLEARER * best):
        return False
    broad = bump.sigma > BROAD * size and not (
        _is_shoulder(bump, known) or _is_shoulder(bump, bumps)
    )
    if (broad or clear > 0) and not bump.summit:
        return False
    if broad and (clear > 2 or bump.sigma > BROADEST * size):
        return bool(bump.rise > SOLVENT * tallest)
    return bool(bump.rise > TALLER * tallest) or not (broad or clear > 2)


@helper
def _is_shoulder(bump: Record, known: Records) -> bool:
    """Whether a taller peak of a like width stands beside a bump, which is then no baseline."""
    for i in range(known.size):
        peak = known[i]
        beside = abs(peak.apex - bump.apex) < BESIDE * peak.sigma and peak.rise > bump.rise
        if beside and _is_clear(peak) and ALIKE * peak.sigma > bump.sigma:
            return True
    return False


@helper
def _update(inside: Records, bump: Record, growth: float) -> None:
    """Take the better description of a lone peak, and note how much larger peaks now look."""
    peak = inside[0]
    # A much wider one takes in neighbours, or the baseline's own arch.
    wider = bump.blurred and bump.sigma > NARROWER * peak.sigma and peak.score > BLIP
    whole = bump.rise > WHOLE * peak.rise and not wider
    clearer = bump.score > CLEARER * peak.score and (peak.score < SURE or not bump.blurred)
    if inside.size == 1 and growth < NEW_AREA and whole and clearer and not bump.dropped:
        inside[0] = bump
    elif growth > 1:
        for i in range(inside.size):
            inside[i].apparent_area *= growth


@helper
def _keep_riders(inside: Records, bump: Record, threshold: float) -> int:
    """Gather the finer peaks on a bump that are more than its noise or its top, and count them."""
    clear = kept = 0
    for i in range(inside.size):
        clear += _is_clear(inside[i])
    for i in range(inside.size):
        peak = inside[i]
        borrowed = bump.rise / peak.rise * (peak.sigma / bump.sigma) ** 2
        narrow = NARROWER * peak.sigma < bump.sigma
        own = narrow and peak.score * (1 - 2 * borrowed) > MARGIN * threshold
        ripple = peak.rise < RIPPLE * bump.rise and (borrowed > BORROWED or peak.sigma < 2)
        if not ripple and (own or (clear > 1 and _is_clear(peak))):
            inside[kept] = peak
            kept += 1
    return kept


@helper
def insert(peaks: Records, count: int, peak: Record) -> int:
    """Put a peak in its place among the first `count`, and give their new number."""
    place = count
    while place > 0 and peaks[place - 1].apex > peak.apex:
        peaks[place] = peaks[place - 1]
        place -= 1
    peaks[place] = peak
    return count + 1
