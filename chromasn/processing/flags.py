"""The words that mark a peak. A flag that has figures gives them after a colon."""

FUSED = "fused"
SKIMMED = "skimmed"
SHOULDER = "shoulder"
CLIPPED = "clipped"
CUT_OFF = "cut-off"
BESIDE_DIP = "beside-dip"
UNDERSAMPLED = "undersampled"
NO_NOISE = "no-noise"
NO_WINDOW = "no-noise-window"
SHORT_WINDOW = "short-noise-window"
CURVED = "curved-baseline"
SPIKE = "spike-in-noise"
PEAK_IN_BLANK = "peak-in-blank"
PEAK_IN_WINDOW = "peak-in-noise-window"

MEANINGS = {
    FUSED: "Not resolved from a neighbour; a drop line at the valley divides their areas.",
    SKIMMED: "Rides on a larger peak, whose outline is its baseline.",
    SHOULDER: "Has no top of its own; its time, height and area are rough.",
    CLIPPED: "The top is flat, as at the detector's limit; height and area read low.",
    CUT_OFF: "The run starts or ends within the peak; its area reads low.",
    BESIDE_DIP: "Runs into a negative dip, and ends where it crosses the baseline.",
    UNDERSAMPLED: "Too few points for a sound height or width; raise the data rate.",
    NO_NOISE: "The baseline has no noise, so there is no S/N.",
    NO_WINDOW: "There are not five peak widths of peak-free baseline, so there is no S/N.",
    SHORT_WINDOW: "The noise window is shorter than the method asks, but at least five widths.",
    CURVED: "The baseline bends within the noise window, which raises h and lowers S/N.",
    SPIKE: "A spike lies in the noise window, which raises h and lowers S/N.",
    PEAK_IN_BLANK: "The blank has a peak in the noise window, which was left out of the noise.",
    PEAK_IN_WINDOW: "A peak lies in the fixed noise window, and was left out of the noise.",
}


def word(flag: str) -> str:
    """A flag without its figures."""
    return flag.partition(":")[0]
