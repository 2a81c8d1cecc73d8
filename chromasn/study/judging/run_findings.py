"""What casts doubt on the samples of a run: each marks their rows, and is named once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from chromasn.calibration.diagnostics import ALARM
from chromasn.calibration.drift import Trend
from chromasn.calibration.model import Calibration
from chromasn.limits import Finding, Limits
from chromasn.limits.findings.on_calibration import misreads
from chromasn.study import flags
from chromasn.study.judging.results import Sample
from chromasn.study.judging.solutions import KNOWN, Solution
from chromasn.tables.summary import listed

NAMED = 5  # rows in one finding
# Per cent. Less is within what preparing a standard costs; more is plain even without a test.
LEAST_DRIFT, PLAIN_DRIFT = 2, 5
REMEDIES = {
    flags.UNREADABLE: "Type a number above 0 in that cell, or leave it empty.",
    flags.VOLUME: "Give every row's injection_volume in the sheet, or under [samples] set "
    "injection_volumes = 'files' to apply the files' own, or 'ignore' to apply none.",
    flags.CONCENTRATED: "Type 10 for a tenfold dilution, and a concentration step as multiplier.",
    flags.NO_WEIGHT: "Type its weight, or 1 if it was not weighed.",
    flags.NOT_BRACKETED: "Inject standards before the first sample and after the last.",
    flags.NO_OWN_CURVE: "Give each sample the day of its standards, in the column 'day'.",
}


def marked(
    solutions: Sequence[Solution], limits: Limits, trends: Sequence[Trend]
) -> list[Solution]:
    data = limits.straight.calibration
    drifting = {one.curve for one in trends if _is_drift(one)}
    diluted = any(one.row.diluted for one in solutions if one.role == "standard")
    misfits, days_differ = misreads(limits), data.curves.days_differ

    def doubts(one: Solution) -> Iterator[str]:
        day, corrects = data.curves.of(one.curve), data.drift != "none"
        is_bracketed = day.is_bracketed(one.order)
        named = {name.casefold() for name in data.curve_names}
        is_homeless = named and one.curve.casefold() not in named if one.curve else days_differ
        holds = {
            flags.DILUTED: diluted,
            flags.UNAPPLIED: one.row.unapplied,
            flags.CONCENTRATED: (one.row.dilution or 1) < 1,  # Excel turns 1:100 into 0.111
            flags.MISFIT: misfits,
            flags.DRIFTS: one.curve in drifting and not is_bracketed,
            flags.NOT_BRACKETED: corrects and not is_bracketed,
            flags.NO_OWN_CURVE: is_homeless,
        }
        return (flag for flag, true in holds.items() if true)

    return [
        replace(one, flags=(*one.flags, *doubts(one))) if one.role == "sample" else one
        for one in solutions
    ]


def on_run(
    solutions: Sequence[Solution],
    samples: Sequence[Sample],
    trends: Sequence[Trend],
    limits: Limits,
) -> Iterator[Finding]:
    known = [one for one in solutions if one.role in KNOWN]
    if drifting := [one for one in trends if _is_drift(one)]:
        yield _drift(drifting, limits.straight.calibration)
    if scaled := [one.label for one in known if _has_factors(one)]:
        yield Finding(
            flags.DILUTED,
            f"{_some(scaled)}: a standard's dilution, multiplier or weight is not applied.",
            "Give each standard's amount as it was injected, and empty those cells.",
            "warning" if any(one.row.diluted for one in known) else "note",
        )
    if brought := [one.label for one in known if one.volumes]:
        usual = next(one.volumes[0] for one in known if one.volumes)
        evidence = f"{_some(brought)}: the amount was brought to a volume of {usual:g}."
        advice = "If the amounts allow for it already, set injection_volumes = 'ignore'."
        yield Finding("volumes-applied", evidence, advice, "note")
    if further := [f"'{name}'" for one in solutions for name in one.row.unapplied]:
        yield Finding(
            flags.UNAPPLIED,
            f"The samples' numbers in {_some(further)} were not applied to their contents.",
            "Work them into 'dilution', 'multiplier' or 'weight', and remove them.",
        )
    for flag, remedy in REMEDIES.items():
        hit = [one.label for one in known if flag in one.flags]
        if hit := hit + [one.file or one.name for one in samples if flag in one.flags]:
            who, meaning = _some(hit), flags.MEANINGS[flag]
            yield Finding(flag, f"{who}: {meaning[0].lower()}{meaning[1:]}", remedy)


def _some(names: Sequence[str]) -> str:
    return listed(dict.fromkeys(names), NAMED)


def _has_factors(one: Solution) -> bool:
    return one.row.diluted or bool({one.row.multiplier, one.row.weight} - {None, 1})


def _is_drift(trend: Trend) -> bool:
    if trend.p is None:
        return abs(trend.change) > PLAIN_DRIFT
    return trend.p < ALARM and abs(trend.change) > LEAST_DRIFT


def _drift(trends: Sequence[Trend], data: Calibration) -> Finding:
    changes = [f"{x.change:+.1f} %{f' on curve {x.curve}' * bool(x.curve)}" for x in trends]
    evidence = f"The response drifts by {listed(changes, NAMED)} over the run."
    if all(data.curves.of(one.curve).gains.size for one in trends):
        return Finding(flags.DRIFTS, evidence, "It was corrected between the standards.", "note")
    setting = ", and set drift = 'interpolate' under [calibration]" * (data.drift == "none")
    return Finding(flags.DRIFTS, evidence, f"Bracket the samples with standards{setting}.")
