"""The rows that kernels fill in. Positions and widths of peaks are in points."""

from chromasn.kernels.compiler import record

KNOTS = 9  # the baseline under a peak is drawn through this many evenly spaced levels
STRETCHES = 12  # at most, in a noise window

PEAK = record(
    # Detection
    apex="f8",
    sigma="f8",  # of the Gaussian that curves like the top of the peak
    rise="f8",  # that Gaussian's height
    apparent_area="f8",  # its area, at the coarsest scale that still saw this peak alone
    score="f8",  # curvature over its noise
    roughness="f8",  # the noise here over the noise of the whole trace
    top_noise="f8",  # the SD that a point at its top has beyond that, as with ion counts
    wavers="f8",  # the relative SD of its area, as far as its outline is ragged
    number="i8",  # its place among the detected peaks
    blurred="?",  # too narrow for the scale that found it to show its shape
    summit="?",  # the signal falls on both sides
    obvious="?",  # towers over the whole trace, so that no later rule may drop it
    hidden="?",  # a dip or a step: neither a peak nor baseline
    dropped="?",  # proved not to be a peak
    # Limits
    start="i8",
    end="i8",
    front_foot="i1",  # how the walk down each side ended
    rear_foot="i1",
    fused="?",  # shares a baseline and a drop line with the next peak
    skimmed="?",  # rides on a larger peak
    parents="i1",  # 1 if that comes before it, −1 if after, and 0 if there is one on each side
    is_tangent="?",  # its baseline is a tangent, which ignores the trace beyond its limits
    carries="?",  # has riders, which are measured and taken off first
    awaits_riders="?",  # for that to be done
    carried=("f8", 2),  # how far before and after its apex they reach
    bits="i8",  # of the flags below
    # Baseline
    baseline=("f8", KNOTS),
    baseline_variance="f8",  # of its mean level
    # Measurement
    height="f8",
    area="f8",
    area_sd="f8",
    less="f8",  # the area that another defensible baseline or division would take from it
    more="f8",  # or give it
    width="f8",  # at half height, or the best guess at it
    front=("f8", 4),  # distances from the apex at 5, 10, 50 and 70 % height; NaN where hidden
    rear=("f8", 4),
    width_base="f8",
    valley="f8",  # height of the higher of its limits above the baseline
)

FUSED, SKIMMED, SHOULDER, CLIPPED, CUT_OFF, BESIDE_DIP, ON_HUMP, UNDIVIDED, STEP = (
    1 << n for n in range(9)
)

PEAKS, HIDDEN, BUMPS, MERGED = range(4)  # the rows of PEAK that a search works in

OUTLINE = record(
    apex="f8",
    sigma="f8",  # of the Gaussian that is as wide at half height
    steepest="f8",  # and of the one that falls like its steepest stretch
    height="f8",
    noise="f8",  # the relative SD that the baseline's noise gives its points
    start="f8",  # where it crosses an eighth of its height,
    front="f8",  # and half
    rear="f8",
    end="f8",
)

SEARCH = record(
    # The trace, as the caller gives it
    resolution="f8",  # the least height that means anything
    extent="f8",  # the signal's range
    first="i8",  # the first and last point that is not padding
    last="i8",
    finest="i8",  # the first scale to search
    # Its baseline
    level="f8",  # if that is level, and fills much of the run
    floor="f8",  # or a level near its lowest, if peaks fill the run
    unevenness="f8",  # its SD about its level, dips aside
    spread="f8",  # the most noise that it can have
    jitter="f8",  # its usual noise from point to point
    # The scale in hand. Noise is that of the curvature.
    spacing="i8",  # points of the trace to each of its own
    block="i8",  # its points in a block
    usual="f8",  # noise
    calm="f8",  # noise where there are no small peaks either
    calm_block="i8",  # such a place
    scatter="f8",  # the usual fast noise
    threshold="f8",  # the score that noise alone seldom reaches
    outline=OUTLINE,  # about the peak in hand
    # What has been found
    peaks="i8",
    hidden="i8",
    scales="i8",
)

NOISE = record(
    span="f8",  # the total length of its stretches
    peak_to_peak="f8",
    curved="f8",  # the share of the variance that a parabola would take away
    count="i8",  # of stretches
    stretches=("f8", 2 * STRETCHES),  # the start and end of each in turn
    points="i8",
    rms="f8",
    drift="f8",
)
