"""The words that mark an injection, beside those that mark any peak."""

from chromasn.processing import flags

CARRY_OVER = "carry-over"
RESPONSE_IN_BLANK = "analyte-in-blank"
SHIFTED = "retention-shift"
INTERFERENCE = "interference"
NO_FLANKS = "no-flanks"
WIDER = "wider-peak"
OWN_NOISE = "noise-from-own-run"
NO_STANDARD = "no-internal-standard"
NO_PEAK = "no-peak"
NO_RATIO = "no-signal-to-noise"
TOO_SHORT = "run-too-short"

MEANINGS = flags.MEANINGS | {
    CARRY_OVER: "This blank shows the analyte, and follows an injection that held far more.",
    RESPONSE_IN_BLANK: "This blank shows a peak at the analyte's place.",
    SHIFTED: "The peak is not where the other injections put it; it may be another substance.",
    INTERFERENCE: "A peak that the standards do not have reaches between the analyte's limits.",
    NO_FLANKS: "There is no free baseline on both sides, so the whole run's baseline was used.",
    WIDER: "Wider than the other injections' peaks, so its limits were widened with it.",
    OWN_NOISE: "The blank has too little baseline here, so the noise is this run's own.",
    NO_STANDARD: "The internal standard was not found.",
    NO_PEAK: "There is area at the analyte's place but no peak, so no amount is given.",
    NO_RATIO: "There is no noise, or not five peak widths of free baseline, so there is no S/N.",
    TOO_SHORT: "The run does not cover the analyte's place.",
}
