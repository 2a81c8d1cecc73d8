"""Which injections need a look, in the order of how much that could change a result."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass

from chromasn.method.settings import Method
from chromasn.processing import flags as peak_flags
from chromasn.processing.targeted.signal_to_noise_interval import Z_95
from chromasn.study import flags
from chromasn.study.measuring.results import Injection, Run
from chromasn.study.results import Analyte, Study

WORTH_A_LOOK = 0.02  # of a result: about the repeatability of an injection
IN_DOUBT = 0.1  # the least that a flag of doubt stands for
# With these the peak may be another substance, or absent, so all of the result is at stake.
WHOLLY_IN_DOUBT = frozenset(
    {flags.SHIFTED, flags.UNSURE_PLACE, flags.NEARBY, flags.MISSING, flags.NO_PEAK}
    | {flags.NO_STANDARD, flags.ODD_STANDARD, peak_flags.CLIPPED, peak_flags.CUT_OFF}
)
OF_BLANKS = frozenset({flags.CARRY_OVER, flags.RESPONSE_IN_BLANK})
DIGITS = 6  # to which an accepted area must stay the same


@dataclass(frozen=True)
class Look:
    analyte: int  # index into `Study.analytes`
    injection: Injection
    effect: float  # the share of a result that is at stake
    why: str
    accepted: bool

    @property
    def needed(self) -> bool:
        return bool(self.why)


def review_order(study: Study) -> list[Look]:
    """Every analyte in every injection: those that need a look, then the rest as in the sheet."""
    accepted = {(one.file, one.channel or "", _rounded(one.area)) for one in study.method.reviewed}
    looks = [
        Look(n, one, *stake, _identity(study.runs[one.run], one) in accepted)
        for n, analyte in enumerate(study.analytes)
        for one, stake in zip(analyte.injections, _stakes(study, analyte), strict=True)
    ]
    return sorted(looks, key=lambda look: -look.effect if look.needed else 0)


def with_acceptance(method: Method, run: Run, analyte: str, area: float, accept: bool) -> Method:
    """An acceptance is of one area, so it lapses when anything changes that."""
    sections, own = asdict(method), {"file": run.file, "channel": run.channel or None}
    sections["reviewed"] = [
        old
        for old in sections["reviewed"]
        if (old["file"], old["channel"]) != tuple(own.values())
        or (old["analyte"] != analyte and _rounded(old["area"]) != _rounded(area))
    ] + [own | {"analyte": analyte, "area": _rounded(area)}] * accept
    return Method(**sections)


def _identity(run: Run, injection: Injection) -> tuple[str, str, float]:
    return run.file, run.channel, _rounded(injection.area)


def _rounded(area: float | None) -> float:
    return float(f"{area or 0:.{DIGITS}g}")


def _stakes(study: Study, analyte: Analyte) -> Iterator[tuple[float, str]]:
    """A sample is its own result. A standard or a blank shares its level with its replicates."""
    replicates = Counter((one.role, one.amount) for one in analyte.injections if not one.excluded)
    least = _area_at_loq(analyte)
    for one in analyte.injections:
        result = study.runs[one.run].result
        if one.automatic and result and any(edit.file for edit in result.method.edits):
            one = one.automatic  # the analyst is at work on it, so it keeps its place
        share = _beyond_noise(one) / (max(abs(one.area), least) or math.inf)
        doubts = [(share, f"Another integration could move it by {100 * share:.0f} %")]
        may_be_hidden = one.role == "sample" and not one.detected
        for word in dict.fromkeys(map(peak_flags.word, one.flags)):
            label = word.replace("-", " ").capitalize()
            if word in WHOLLY_IN_DOUBT or (word in flags.DOUBTS and may_be_hidden):
                doubts.append((1, label))
            elif word in flags.DOUBTS | OF_BLANKS:
                doubts.append((max(share, IN_DOUBT) * (1 + WORTH_A_LOOK), label))
        share, why = max(doubts)
        effect = share if one.role == "sample" else share / (replicates[one.role, one.amount] or 1)
        is_needed = not one.excluded and (effect >= WORTH_A_LOOK or len(doubts) > 1)
        yield effect, why * is_needed


def _beyond_noise(injection: Injection) -> float:
    """The part of its range that is a matter of judgement. No look takes the noise away."""
    reach = max((abs(end - injection.area) for end in injection.area_range or ()), default=0)
    return math.sqrt(max(reach**2 - (Z_95 * (injection.area_sd or 0)) ** 2, 0))


def _area_at_loq(analyte: Analyte) -> float:
    """Below it no amount is reported, so a doubt is measured against this."""
    standards = [
        (one.amount, one.area) for one in analyte.injections if one.amount and not one.excluded
    ]
    if not standards:
        return 0
    per_amount = sum(abs(area) for _, area in standards) / sum(amount for amount, _ in standards)
    return per_amount * (analyte.limits.reported.loq or min(standards)[0])
