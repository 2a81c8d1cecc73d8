"""The paragraph for a validation note: exactly how one analyte's limits were obtained."""

from __future__ import annotations

from collections.abc import Iterator

from chromasn import __version__
from chromasn.limits.result import span
from chromasn.method.settings import NoiseRule
from chromasn.report.chapters.wording import counted, listed, named, stated
from chromasn.study.results import Analyte, Study


def statement(study: Study, analyte: Analyte) -> str:
    decision = analyte.limits.decision
    sentences = [
        "The data are simulated." * study.simulated,
        _design(analyte),
        analyte.integration,
        *_calibration(analyte),
        *_left_out(analyte),
        *_limits(analyte, study.method.noise),
        *map(str, analyte.confirmations),
        decision.sentence(analyte.unit) if decision and analyte.samples else "",
    ]
    return " ".join(filter(None, sentences))


def noise_rule(rule: NoiseRule) -> str:
    """What S/N means in this study."""
    noise = {
        "h": "h the peak-to-peak noise",
        "ASTM": "ASTM the mean peak-to-peak noise of short segments",
        "RMS": "RMS the root-mean-square noise",
        "6SD": "SD the standard deviation of the noise",
    }[rule.convention.partition("/")[2]]
    window = f"over up to {rule.widths:g} half-height widths around the retention time"
    if rule.start is not None and rule.end is not None:
        window = f"from {rule.start:g} to {rule.end:g} min"
    return (
        f"S/N is {rule.convention}, with H the height and {noise} about a straight line, {window}"
    )


def _design(analyte: Analyte) -> str:
    levels = [level for level in analyte.limits.levels if level.amount]
    blanks = sum(level.count for level in analyte.limits.levels if not level.amount)
    standards = counted(sum(level.count for level in levels), "injection")
    top = stated(levels[-1].amount, analyte.unit)
    where = f"{len(levels)} levels from {levels[0].amount:g} to {top}" if levels[1:] else top
    return (
        f"{named(analyte)} was evaluated with chromasn {__version__} from {standards} "
        f"at {where} and {counted(blanks, 'blank') if blanks else 'no blank'}."
    )


def _calibration(analyte: Analyte) -> Iterator[str]:
    data = analyte.limits.calibration
    if data.model != "line":
        yield f"The calibration is a {data.model} curve."
    if data.drift != "none" and any(day.gains.size for day in data.curves.days.values()):
        yield "Drift was interpolated between bracketing standards."


def _left_out(analyte: Analyte) -> Iterator[str]:
    if excluded := [f"{one.file} ({one.excluded})" for one in analyte.injections if one.excluded]:
        yield f"The analyst excluded {listed(excluded)}."
    if bent := analyte.limits.recommended.left_out:
        levels = listed(stated(level, analyte.unit) for level in bent)
        kept = any(one.basis == "protocol" for one in analyte.limits.reported.pair)
        but = ", though not out of the protocol's estimator" * kept
        yield f"The standards at {levels} bend away from the line, and were left out of it{but}."


def _limits(analyte: Analyte, rule: NoiseRule) -> Iterator[str]:
    limits, best = analyte.limits, analyte.limits.reported
    cautions: list[str] = []
    for one in (one for one in best.pair if one.value):
        figures = f"The {one.name} is {one.amount(analyte.unit)}"
        if not one.estimator:
            yield f"{figures}, established {one.origin}."
            continue
        estimate = (limits if one.basis == "protocol" else limits.straight)[one.estimator]
        within = f" (95 % interval {span(one.interval)})" * bool(one.interval)
        clauses = estimate.rule(one.name).split("; ")
        way = f"the estimator {one.estimator} ({estimate.source})"
        if cautions and one.estimator == best.lod_estimator:
            way = "the same estimator"
            clauses = [clause for clause in clauses if clause not in estimate.rule("LOD")]
        how = f": {'; '.join(clauses)}" * bool(clauses)
        yield f"{figures}{within}, by {way}{how}."
        cautions.append(estimate.caution)
    if "signal-to-noise" in (best.lod_estimator, best.loq_estimator):
        yield f"{noise_rule(rule)}."
    if not (best.lod or best.loq):
        yield f"No limit is given. {best.reason}"
    elif doubtful := [one.name for one in best.pair if one.provisional]:
        which = "limits are" if doubtful[1:] else f"{doubtful[0]} is"
        yield f"The {which} provisional. {best.reason}"
    elif best != limits.recommended:
        yield best.reason
    yield from (text for text in dict.fromkeys(cautions) if text not in best.reason)
