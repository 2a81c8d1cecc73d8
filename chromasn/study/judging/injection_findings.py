"""What an analyst should know about an analyte's injections."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from chromasn.display import figure
from chromasn.limits import Finding, Limits
from chromasn.processing import flags as peak_flags
from chromasn.study import flags
from chromasn.study.judging.injection_evidence import amount_in
from chromasn.study.judging.results import Criterion
from chromasn.study.measuring.responses import Measured
from chromasn.study.noise.results import Proof

NAMED = 4  # files in one finding
RARELY_FOUND = 0.8  # an LOD should be found 95 % of the time; this leaves room for chance
DRIFT = 0.02  # of the retention time

LOOK = "Look at these chromatograms before you use their areas."
# The flags that call for a finding, and what to do.
WARNINGS = {
    flags.CARRY_OVER: "Lengthen the needle wash, or inject a blank after the top level.",
    flags.RESPONSE_IN_BLANK: "Check the diluent and system, and claim no limit below that.",
    flags.MISSING: "Check the vial and the amount, and exclude the injection if it failed.",
    flags.SHIFTED: "Check the peak's identity, and the pump and column.",
    flags.NEARBY: "Inject a standard beside it, or add the analyte to it, to see which it is.",
    flags.UNSURE_PLACE: "Look at these, and name any change of day in a column headed 'day'.",
    flags.INTERFERENCE: LOOK,
    flags.IMPURE: "Confirm its purity by another wavelength, transition or column.",
    flags.DISTURBED: LOOK,
    flags.TWO_AREAS: LOOK,
    flags.IN_DOUBT: LOOK,
    flags.NO_PEAK: "Look at these chromatograms, and draw any peak by hand.",
    flags.NO_STANDARD: "Prepare them again, or exclude them.",
    flags.ODD_STANDARD: "Check how it was added, and that nothing elutes with it.",
    flags.NO_RATIO: "Record a longer blank, with all its digits.",
    peak_flags.CLIPPED: "Dilute them, or exclude them.",
    peak_flags.CUT_OFF: "Record a longer run.",
    peak_flags.UNDERSAMPLED: "The limits are less sure than they could be.",
    peak_flags.SHOULDER: "Improve the separation.",
    peak_flags.BASELINE_DIFFERS: LOOK,
}
NOTES = {
    **dict.fromkeys(sorted(peak_flags.BY_ANALYST), "Their areas are those that the method drew."),
    **dict.fromkeys(
        (flags.REMOVED, flags.MOVED_WINDOW, flags.EDITED_STANDARD),
        "The automatic result stands beside the edited one.",
    ),
    peak_flags.SPIKE: "The limits from S/N are on the safe side.",
    peak_flags.CURVED: "The limits from S/N are on the safe side.",
    flags.NO_FLANKS: "Look at the baselines of the lowest levels.",
    flags.OWN_NOISE: "The pharmacopoeias ask for a blank: record a longer one.",
}
# These are worth a note only when they hold throughout.
REMARKS = {
    peak_flags.SHORT_WINDOW: "Five widths satisfy the pharmacopoeias.",
    peak_flags.PEAK_IN_BLANK: "Check that it does not reach the analyte.",
    peak_flags.PEAK_IN_WINDOW: "Choose another window, or let it follow the analyte.",
}


def on_internal_standard(standard: Measured) -> Iterator[Finding]:
    """What mars its area mars every response."""
    for finding in on_injections(standard):
        if finding.code in flags.DOUBTS - {flags.TOO_SHORT}:
            evidence = f"The internal standard, {standard.target.name}, in {finding.evidence}"
            yield Finding(finding.code, evidence, finding.advice)


def on_injections(measured: Measured, limits: Limits | None = None) -> Iterator[Finding]:
    used = [one for one in measured.injections.values() if not one.excluded]
    lowest = min(measured.used("standard"), key=lambda one: one.amount or np.inf)
    remarks = {flag: REMARKS[flag] for flag in measured.rule.remarks if flag in REMARKS}
    for flag, advice in (WARNINGS | NOTES | remarks).items():
        hit = [one for one in used if flag in map(peak_flags.word, one.flags)]
        if hit or flag in measured.rule.remarks:
            files = listed([one.file for one in hit]) if hit else "Throughout the sequence"
            evidence = f"{files}: {_lower(flags.MEANINGS[flag])}"
            if flag in (flags.CARRY_OVER, flags.RESPONSE_IN_BLANK) and lowest.area > 0:
                share = 100 * max(one.area for one in hit) / lowest.area
                evidence = f"{evidence[:-1]} (up to {share:.0f} % of the lowest standard's area"
                if limits and (held := amount_in(hit, limits)):
                    evidence += f", about {figure(held)} {measured.target.unit}".rstrip()
                evidence += ")."
            yield Finding(flag, evidence, advice, "warning" if flag in WARNINGS else "note")
    if measured.rule.fused:
        advice = "Look at how it was divided; each area's range covers a plain drop line."
        yield Finding(
            peak_flags.FUSED, "The peak is not resolved from a neighbour.", advice, "note"
        )
    if short := [e.row.file for e in measured.series if e not in measured.injections]:
        evidence = f"{listed(short)}: {_lower(flags.MEANINGS[flags.TOO_SHORT])}"
        yield Finding(flags.TOO_SHORT, evidence, "Export the whole run.")
    times = [one.retention_time for one in used if one.detected]
    if times and (drift := float(np.ptp(times) / np.median(times))) > DRIFT:
        evidence = f"The retention time moves by {100 * drift:.1f} % over the sequence."
        yield Finding("retention-drift", evidence, "The integration followed it.", "note")
    if measured.target.by_order:
        yield Finding(
            "assumed-order",
            f"The peak at {measured.target.track.retention_time:.2f} min was taken for "
            f"{measured.target.name} only because of the order of the sheet's columns.",
            "Check that, and give each analyte's retention time in a method file.",
        )


def on_proof(proof: Proof, limits: Limits) -> Iterator[Finding]:
    best = limits.reported
    for name, lod, rate in proof.marks:
        if name == best.lod_estimator and rate < RARELY_FOUND:
            enough = f", and 95 % at {figure(proof.amount_95)}" * bool(proof.amount_95)
            yield Finding(
                "rarely-detected",
                f"A peak added to the blanks is found {100 * rate:.0f} % of the time at the LOD of "
                f"{figure(lod)}{enough}.",
                "If a result needs a visible peak, claim the higher amount.",
            )


def on_verdicts(criteria: Sequence[Criterion]) -> Iterator[Finding]:
    for criterion in criteria:
        if criterion.within_chance:
            yield Finding(
                "within-chance",
                f"{criterion.label} {'passes' if criterion.passed else 'fails'} at "
                f"{figure(criterion.value)}, but its 95 % interval holds the limit of "
                f"{criterion.limit:g}.",
                "Add replicates and blanks, as a repeat could go the other way.",
                "note",
            )


def listed(names: Sequence[str]) -> str:
    names = list(dict.fromkeys(names))
    return ", ".join(names[:NAMED]) + f" and {len(names) - NAMED} more" * (len(names) > NAMED)


def _lower(sentence: str) -> str:
    return sentence[0].lower() + sentence[1:]
