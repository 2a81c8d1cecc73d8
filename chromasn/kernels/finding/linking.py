"""Follow each peak from fine scales to coarse, so that it is counted once."""

from __future__ import annotations

from chromasn.kernels.compiler import Record, Records, helper

NEW_BULK = 2.6  # a peak's apparent area at most doubles from one scale to the next
SURE = 25.0  # a score that needs no second look at a scale that blurs the peak
BLIP = 7.0  # a score up to which a finer bump may be only noise on a faint peak
CARRIER = 20.0  # the least score of a bump under others; a fainter one is wander
RIPPLE = 0.03  # a bump on a peak's top below this share of its height is that peak's own noise
OWN_TAIL = 9  # a lower bump under a peak, up to this many times as wide, is the peak's tail
BROAD, BROADEST = 1 / 60, 1 / 25  # Gaussian widths, as shares of the run, that a baseline may have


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
        if _is_new(peaks[first:count], bump, size):
            count = first + _insert(peaks[first:], count - first, bump, threshold)
    for k in range(i, known.size):
        peaks[count + k - i] = known[k]
    return count + known.size - i


@helper
def _is_new(inside: Records, bump: Record, size: int) -> bool:
    """Whether a bump is more than the finer peaks inside it, and more than their baseline."""
    bulk = tallest = heights = width = best = 0.0
    sure = 0
    for i in range(inside.size):
        peak = inside[i]
        width = peak.sigma if peak.rise > tallest and peak.score > SURE else width
        bulk, tallest, best = bulk + peak.bulk, max(tallest, peak.rise), max(best, peak.score)
        sure += peak.score > SURE and peak.summit
        heights += peak.rise * (peak.score > SURE)
    tail = bump.rise < tallest and bump.sigma < OWN_TAIL * width
    cluster = bump.rise < 2 * heights and bump.sigma < OWN_TAIL / 2 * width
    if bump.bulk < NEW_BULK * bulk or tail or cluster:
        _update(inside, bump, bump.bulk / bulk)
        return False
    if bump.sigma > OWN_TAIL * width > 0 and bump.rise < tallest / 5:  # wander under a peak
        return False
    broad = bump.sigma > BROAD * size
    wander = bump.score < (CARRIER if best > BLIP else 1.2 * best)
    if bump.dropped or wander or ((broad or sure > 0) and not bump.summit):
        return False
    if broad and (sure > 2 or bump.sigma > BROADEST * size):  # only a solvent is so tall
        return bool(bump.rise > 300 * tallest)
    return bool(bump.rise > 3 * tallest) or not (broad or sure > 2)


@helper
def _update(inside: Records, bump: Record, growth: float) -> None:
    """Take the better description of a lone peak, and note how much larger peaks now look."""
    peak = inside[0]
    # A much lower or wider one is mostly blur, or takes in neighbours or the baseline's own arch.
    wider = bump.blurred and bump.sigma > 3 * peak.sigma and peak.score > BLIP
    whole = bump.rise > 0.6 * peak.rise and not wider
    clearer = whole and bump.score > 1.2 * peak.score and (peak.score < SURE or not bump.blurred)
    if inside.size == 1 and growth < NEW_BULK and clearer and not bump.dropped:
        inside[0] = bump
    elif growth > 1:
        for i in range(inside.size):
            inside[i].bulk *= growth


@helper
def _insert(inside: Records, count: int, bump: Record, threshold: float) -> int:
    """Put a bump among the finer peaks on it, less those that are only its noise or its top."""
    sure = kept = 0
    for i in range(count):
        sure += inside[i].score > SURE and inside[i].summit
    for i in range(count):
        peak = inside[i]
        borrowed = bump.rise / peak.rise * (peak.sigma / bump.sigma) ** 2  # of its curvature
        own = peak.score * (1 - 2 * borrowed) > 1.3 * threshold and 3 * peak.sigma < bump.sigma
        ripple = peak.rise < RIPPLE * bump.rise and (borrowed > 0.05 or peak.sigma < 2)
        if not ripple and (own or (sure > 1 and peak.summit and peak.score > SURE)):
            inside[kept] = peak
            kept += 1
    place = kept
    while place > 0 and inside[place - 1].apex > bump.apex:
        inside[place] = inside[place - 1]
        place -= 1
    inside[place] = bump
    return kept + 1
