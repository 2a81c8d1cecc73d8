"""What an analyst should know about the injections and the sequence."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from chromasn.display import figure
from chromasn.limits import Confirmation, Finding
from chromasn.processing import flags as peak_flags
from chromasn.study import flags
from chromasn.study.measuring.responses import Measured
from chromasn.study.results import Criterion, Injection, Run
from chromasn.study.sequence.series import Entry, Series

NAMED = 4  # files in one finding
IN_BLANK = 3  # SDs; a detected peak with less area than this may be noise
CARRIER = 10  # the injection before held at least so many times the blank's area
DRIFT = 0.02  # of the retention time

# Flags that call for a finding: its severity, and what to do.
ADVICE = {
    flags.CARRY_OVER: (
        "warning",
        "Lengthen the needle wash, or inject a blank after the top level.",
    ),
    flags.RESPONSE_IN_BLANK: ("warning", "Check the diluent and the system: it raises the limits."),
    flags.SHIFTED: ("warning", "Check the peak's identity, and the pump and column."),
    flags.INTERFERENCE: ("warning", "Look at these chromatograms before you use their areas."),
    flags.NO_STANDARD: ("warning", "They have no response. Prepare them again, or exclude them."),
    flags.NO_RATIO: ("warning", "Record a longer blank, with all its digits."),
    peak_flags.CLIPPED: ("warning", "Dilute them, or exclude them."),
    peak_flags.CUT_OFF: ("warning", "Record a longer run."),
    peak_flags.UNDERSAMPLED: ("warning", "The limits are less sure than they could be."),
    peak_flags.SHOULDER: ("warning", "Improve the separation."),
    peak_flags.FUSED: ("note", "A little of the neighbour may count as analyte."),
    peak_flags.CURVED: ("note", "The limits from S/N are on the safe side."),
    flags.NO_FLANKS: ("note", "Look at the baselines of the lowest levels."),
    flags.OWN_NOISE: ("note", "The pharmacopoeias ask for a blank: record a longer one."),
}


def with_blanks_marked(injections: dict[Entry, Injection]) -> dict[Entry, Injection]:
    """Flag each blank that shows the analyte: as carry-over, unless a rested blank has as much."""
    blanks, carried, before = {}, set(), 0.0
    for entry, one in injections.items():
        if entry.is_used("blank"):
            blanks[entry] = one
            if before > CARRIER * abs(one.area):
                carried.add(entry)
        before = one.area
    rested = [one.area for entry, one in blanks.items() if entry not in carried]
    marked = dict(injections)
    for entry, one in blanks.items():
        if one.detected and one.area > IN_BLANK * (one.area_sd or 0):
            carry_over = entry in carried and one.area > 2 * (np.median(rested) if rested else 0)
            flag = flags.CARRY_OVER if carry_over else flags.RESPONSE_IN_BLANK
            marked[entry] = replace(one, flags=(*one.flags, flag))
    return marked


def on_injections(measured: Measured) -> Iterator[Finding]:
    used = [one for one in measured.injections.values() if not one.excluded]
    lowest = min((one for one in measured.used("standard") if one.amount), key=_amount)
    for flag, (severity, advice) in ADVICE.items():
        if hit := [one for one in used if flag in map(peak_flags.word, one.flags)]:
            evidence = f"{_files([one.file for one in hit])}: {_lower(flags.MEANINGS[flag])}"
            if flag in (flags.CARRY_OVER, flags.RESPONSE_IN_BLANK) and lowest.area > 0:
                share = 100 * max(one.area for one in hit) / lowest.area
                evidence += f" Its area is up to {share:.0f} % of the lowest standard's."
            yield Finding(flag, evidence, advice, "note" if severity == "note" else "warning")
    if short := [e.row.file for e in measured.series if e not in measured.injections]:
        evidence = f"{_files(short)}: {_lower(flags.MEANINGS[flags.TOO_SHORT])}"
        yield Finding(flags.TOO_SHORT, evidence, "Export the whole run.")
    times = [one.retention_time for one in used if one.detected]
    if times and (drift := float(np.ptp(times) / np.median(times))) > DRIFT:
        evidence = f"The retention time moves by {100 * drift:.1f} % over the sequence."
        yield Finding("retention-drift", evidence, "The limits of integration followed it.", "note")
    if measured.target.by_order:
        yield Finding(
            "assumed-order",
            f"The peak at {measured.target.track.retention_time:.2f} min was taken for "
            f"{measured.target.name} only because of the order of the sheet's columns.",
            "Check that, and give each analyte's retention time in a method file.",
        )


def on_verdicts(
    criteria: Sequence[Criterion], confirmations: Sequence[Confirmation]
) -> Iterator[Finding]:
    for criterion in criteria:
        if criterion.within_chance:
            yield Finding(
                "within-chance",
                f"{criterion.label} {'passes' if criterion.passed else 'fails'} at "
                f"{figure(criterion.value)}, but its 95 % interval holds the limit of "
                f"{criterion.limit:g}.",
                "A repeat could go the other way; more replicates and blanks would settle it.",
                "note",
            )
    for confirmation in confirmations:
        if not confirmation.passed:
            yield Finding(
                "not-confirmed", str(confirmation), "Claim a higher limit, and confirm it."
            )


def on_sequence(runs: Sequence[Run], every: Sequence[Series]) -> Iterator[Finding]:
    for run in runs:
        if run.excluded:
            advice = f"The reason given: {run.excluded}"
            yield Finding("excluded", f"{run.file} was left out.", advice, "note")
    for warning in dict.fromkeys(warning for run in runs for warning in run.warnings):
        files = [run.file for run in runs if warning in run.warnings]
        yield Finding("reading", f"{_files(files)}: {warning}", "Check that this is right.", "note")
    for series in every:
        yield from _on_series(series)


def _on_series(series: Series) -> Iterator[Finding]:
    used = [entry for entry in series if not entry.row.excluded]
    first: dict[int, Entry] = {}
    twins = [e for e in used if first.setdefault(hash(e.result.trace.signal.tobytes()), e) is not e]
    if twins:
        yield Finding(
            "duplicate",
            f"{_files([entry.row.file for entry in twins])}: the same signal as an earlier row.",
            "A copy is no replicate, and makes the limits look better than they are: remove it.",
        )
    if [entry.number for entry in series] != sorted(entry.number for entry in series):
        yield Finding(
            "injection-order",
            "The files record another order of injection than the sheet's.",
            "Theirs was used for drift, carry-over and the choice of blank.",
            "note",
        )
    if not any(entry.is_used("blank") for entry in series):
        yield Finding(
            "no-blank",
            "There is no blank, so noise was measured beside the peak in each injection.",
            "Add a blank, with the amount 0, to rule out carry-over and system peaks.",
            "note",
        )


def _files(names: Sequence[str]) -> str:
    names = list(dict.fromkeys(names))
    return ", ".join(names[:NAMED]) + f" and {len(names) - NAMED} more" * (len(names) > NAMED)


def _lower(sentence: str) -> str:
    return sentence[0].lower() + sentence[1:]


def _amount(injection: Injection) -> float:
    return injection.amount or 0
