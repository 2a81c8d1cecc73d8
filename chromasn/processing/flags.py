"""The words that mark a peak. A flag that has figures gives them after a colon."""

FUSED = "fused"
SKIMMED = "skimmed"
SHOULDER = "shoulder"
CLIPPED = "clipped"
CUT_OFF = "cut-off"
BESIDE_DIP = "beside-dip"
UNDIVIDED = "undivided-shoulder"
ON_HUMP = "on-hump"
UNDERSAMPLED = "undersampled"
NO_NOISE = "no-noise"
NO_WINDOW = "no-noise-window"
SHORT_WINDOW = "short-noise-window"
CURVED = "curved-baseline"
SPIKE = "spike-in-noise"
PEAK_IN_BLANK = "peak-in-blank"
PEAK_IN_WINDOW = "peak-in-noise-window"
NEGATIVE = "negative"
MANUAL = "manual"
BY_EVENT = "by-event"
EVENT_FAILED = "event-not-applied"
FITTED = "fitted"
NOT_FITTED = "not-fitted"
BASELINE_DIFFERS = "baseline-differs"
BEYOND_BLANK = "beyond-blank"
RIVAL = "rival-in-window"

BY_ANALYST = frozenset({MANUAL, BY_EVENT, FITTED})  # the method redrew this peak

MEANINGS = {
    FUSED: "Not resolved from a neighbour; a drop line at the valley divides their areas.",
    SKIMMED: "Rides on a larger peak, whose outline is its baseline.",
    SHOULDER: "Has no top of its own; its time, height and area are rough.",
    CLIPPED: "The top is flat, as at the detector's limit; height and area read low.",
    CUT_OFF: "The run starts or ends within the peak; its area reads low.",
    BESIDE_DIP: "Runs into a negative dip, and ends where it crosses the baseline.",
    UNDIVIDED: "A side has a shoulder that is part of the area. Split it if it is another peak.",
    ON_HUMP: "Stands on raised ground, which is left out of its area; see its range.",
    UNDERSAMPLED: "Too few points for a sound height or width; raise the data rate.",
    NO_NOISE: "The baseline has no noise, so there is no S/N.",
    NO_WINDOW: "There are not five peak widths of peak-free baseline, so there is no S/N.",
    SHORT_WINDOW: "Fewer widths than asked, but at least five; a longer window may lower S/N.",
    CURVED: "The baseline bends within the noise window, which raises h and lowers S/N.",
    SPIKE: "A spike lies in the noise window, which raises h and lowers S/N.",
    PEAK_IN_BLANK: "A peak, dip or step in the blank was left out of the noise window.",
    PEAK_IN_WINDOW: "A peak, dip or step was left out of the fixed noise window.",
    NEGATIVE: "A dip below the baseline; its height and area are negative.",
    MANUAL: "A manual peak or split in the method set its limits or changed its area.",
    BY_EVENT: "A timed event in the method set its baseline or changed its area.",
    EVENT_FAILED: "The timed event would have left this peak or its neighbour with no area.",
    FITTED: "Its figures are those of a fitted exponentially modified Gaussian.",
    NOT_FITTED: "The fit that the method asks for was not sound; the drop line or skim stands.",
    BASELINE_DIFFERS: "The method's baseline changes the area by over 5 %; look at the picture.",
    BEYOND_BLANK: "The blank does not cover this peak, so it could not be subtracted here.",
    RIVAL: "Another peak lies in this analyte's window; check that the right one is named.",
}


def word(flag: str) -> str:
    """A flag without its figures."""
    return flag.partition(":")[0]
