"""The rows that kernels fill in. Positions and widths of peaks are in points."""

from chromasn.kernels.compiler import record

KNOTS = 9  # the baseline under a peak is drawn through this many evenly spaced levels
STRETCHES = 12  # at most, in a noise window

PEAK = record(
    # Detection
    apex="f8",
    sigma="f8",  # of the Gaussian that curves like the top of the peak
    rise="f8",  # that Gaussian's height
    bulk="f8",  # its area, at the coarsest scale that still saw this peak alone
    score="f8",  # curvature over its noise
    roughness="f8",  # the noise here over the noise of the whole trace
    number="i8",  # its place among the detected peaks
    blurred="?",  # too narrow for the scale that found it to show its shape
    summit="?",  # the signal falls on both sides
    hidden="?",  # a dip: neither a peak nor baseline
    dropped="?",  # proved not to be a peak
    # Limits
    start="i8",
    end="i8",
    front_foot="i1",  # how the walk down each side ended
    rear_foot="i1",
    fused="?",  # shares a baseline and a drop line with the next peak
    skimmed="?",  # rides on a larger peak
    taut="?",  # its baseline is a tangent, which ignores the trace beyond its limits
    carries="?",  # has riders, which are measured and taken off first
    waits="?",  # for that to be done
    bits="i8",  # of the flags below
    # Baseline
    baseline=("f8", KNOTS),
    baseline_variance="f8",  # of its mean level
    # Measurement
    height="f8",
    area="f8",
    area_sd="f8",
    width="f8",  # at half height, or the best guess at it
    front=("f8", 4),  # distances from the apex at 5, 10, 50 and 70 % height; NaN where hidden
    rear=("f8", 4),
    width_base="f8",
    valley="f8",  # height of the higher of its limits above the baseline
)

FUSED, SKIMMED, SHOULDER, CLIPPED, CUT_OFF, BESIDE_DIP = (1 << bit for bit in range(6))

NOISE = record(
    span="f8",  # the total length of its stretches
    peak_to_peak="f8",
    curved="f8",  # the share of the variance that a parabola would take away
    stretches=("f8", 2 * STRETCHES),  # the start and end of each in turn
    count="i8",  # of stretches
    points="i8",
    rms="f8",
    drift="f8",
)
