"""The words that mark an injection, beside those that mark any peak."""

from chromasn.processing import flags

CARRY_OVER = "carry-over"
RESPONSE_IN_BLANK = "analyte-in-blank"
SHIFTED = "retention-shift"
UNSURE_PLACE = "place-in-doubt"
NEARBY = "peak-nearby"
TWO_AREAS = "areas-disagree"
MISSING = "missing-peak"
ODD_STANDARD = "odd-internal-standard"
INTERFERENCE = "interference"
NO_FLANKS = "no-flanks"
DISTURBED = "disturbed-baseline"
WIDER = "wider-peak"
IN_DOUBT = "area-in-doubt"
OWN_NOISE = "noise-from-own-run"
NO_STANDARD = "no-internal-standard"
NO_PEAK = "no-peak"
NO_RATIO = "no-signal-to-noise"
TOO_SHORT = "run-too-short"
DILUTED = "dilution-not-applied"
UNREADABLE = "unreadable-cell"
NO_WEIGHT = "no-weight"
UNAPPLIED = "factor-not-applied"
CONCENTRATED = "dilution-below-one"
VOLUME = "volume-differs"
MISFIT = "curve-misfits"
DRIFTS = "response-drifts"
NOT_BRACKETED = "not-bracketed"
NO_OWN_CURVE = "no-own-curve"
IMPURE = "peak-shape-differs"
REMOVED = "peak-removed"
MOVED_WINDOW = "manual-noise-window"
EDITED_STANDARD = "manual-internal-standard"

MEANINGS = flags.MEANINGS | {
    CARRY_OVER: "This blank shows the analyte, and follows an injection that held far more.",
    RESPONSE_IN_BLANK: "This blank shows a peak at the analyte's place.",
    SHIFTED: "The peak is not where the other injections put it; it may be another substance.",
    UNSURE_PLACE: "The retention time jumps here, and no clear peak shows where the analyte is.",
    NEARBY: "Has no peak at the place, but one nearby, which may be the analyte if it has moved.",
    TWO_AREAS: "Its area by the study's rule differs by over a tenth from the peak table's.",
    MISSING: "Has no peak, though a standard with no more analyte has a sharp one.",
    ODD_STANDARD: "The internal standard's area is far from its usual one.",
    INTERFERENCE: "A peak that the standards do not have reaches into the analyte's window.",
    NO_FLANKS: "A side has no free baseline, so the baseline was drawn to its deepest valley.",
    DISTURBED: "A tail, dip, step or hump lies under the analyte, and the baseline follows it.",
    WIDER: "Wider than the other injections' peaks, so its window was widened with it.",
    IN_DOUBT: "Another defensible baseline or division moves the area by over a tenth.",
    OWN_NOISE: "The blank has too little baseline here, so the noise is this run's own.",
    NO_STANDARD: "The internal standard was not found.",
    NO_PEAK: "There is area at the analyte's place but no peak; a sample then gets no amount.",
    NO_RATIO: "There is no noise, or not five peak widths of free baseline, so there is no S/N.",
    TOO_SHORT: "The run does not cover the analyte's place.",
    DILUTED: "A standard has a dilution, which is not applied: its amount is taken as injected.",
    UNREADABLE: "Its dilution, multiplier, weight or volume cannot be read, so it has no content.",
    NO_WEIGHT: "It has no weight, though other samples have, so its result is not on their scale.",
    UNAPPLIED: "It has a further dilution, weight or volume, which was not applied.",
    CONCENTRATED: "Its dilution is below 1, and was taken to concentrate the sample.",
    VOLUME: "Its injection volume differs from the standards', and that was not applied.",
    MISFIT: "The curve that it was read from does not fit the standards.",
    DRIFTS: "The response drifts during its run, and that was not corrected.",
    NOT_BRACKETED: "It does not lie between standards, so its drift could not be followed.",
    NO_OWN_CURVE: "It has no day with standards, so it was read from the curve of all the days.",
    IMPURE: "Broader for its height than the standards' peaks; another substance may hide in it.",
    REMOVED: "The method removes the analyte's peak, or gives it to another, so its area is 0.",
    MOVED_WINDOW: "The method sets this injection's noise window.",
    EDITED_STANDARD: "The method redraws the internal standard's peak, which changes the response.",
}

# With any of these, a sample's amount may be wrong by more than its interval allows.
DOUBTS = frozenset(
    {SHIFTED, NEARBY, UNSURE_PLACE, INTERFERENCE, DISTURBED, NO_PEAK, TOO_SHORT}
    | {TWO_AREAS, IN_DOUBT, NO_STANDARD, ODD_STANDARD, DILUTED, REMOVED, IMPURE}
    | {NO_WEIGHT, UNAPPLIED, CONCENTRATED}
    | {UNREADABLE, VOLUME, MISFIT, DRIFTS, NOT_BRACKETED, NO_OWN_CURVE}
    | {flags.CLIPPED, flags.CUT_OFF, flags.SHOULDER}
)
