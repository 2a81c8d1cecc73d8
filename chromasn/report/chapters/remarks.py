"""What must be said beside the limits. What holds for several analytes is said once."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from chromasn.limits import Finding
from chromasn.report.chapters import edited, wording
from chromasn.report.chapters.wording import AnyAnalyte
from chromasn.report.document import Remark, Tone
from chromasn.study.results import Analyte

FIGURE = re.compile(r"[-+]?\d[\d.]*(?:e[-+]?\d+)?")
# Each label's tone, the gravest first.
TONES: dict[str, Tone] = {
    "Failed": "fail",
    "No limit": "warning",
    "Provisional": "warning",
    "Warning": "warning",
    "Edited": "warning",
    "Passed": "plain",
    "Basis": "plain",
    "Note": "plain",
}


class Point(NamedTuple):
    """Two are alike if they differ only in their `text`."""

    label: str
    kind: str
    text: str
    remedy: str = ""

    def remark(self) -> Remark:
        return Remark(self.label, f"{self.text} {self.remedy}".strip(), TONES[self.label])


def point(label: str, text: str) -> Point:
    return Point(label, FIGURE.sub("", text), text)


def of_findings(findings: Iterable[Finding]) -> list[Point]:
    return [Point(one.severity.title(), one.code, one.evidence, one.advice) for one in findings]


def on_limits(analyte: AnyAnalyte) -> Iterator[Point]:
    """The reason for the limits, where they are not simply the recommended ones."""
    best = analyte.limits.reported
    if not (best.lod or best.loq):
        yield point("No limit", best.reason)
    elif best != analyte.limits.recommended:
        yield point("Provisional" if best.provisional else "Basis", best.reason)
    elif best.provisional:
        yield from (point("Provisional", text) for text in best.doubts or [best.reason])


def on_verdict(analyte: AnyAnalyte) -> Iterator[Point]:
    for criterion in analyte.criteria:
        if not criterion.passed:
            text = wording.failure(criterion).replace(analyte.limits.reported.reason, "")
            yield point("Failed", text.strip())
    if text := wording.judged_level(analyte):
        yield point("Basis", text)
    if isinstance(analyte, Analyte):  # whose checks are among its criteria
        return
    for check in filter(None, (*analyte.confirmations, analyte.standardisation)):
        yield point("Passed" if check.passed else "Failed", str(check))


def on_edits(analyte: AnyAnalyte) -> Iterator[Point]:
    if not isinstance(analyte, Analyte):
        return
    if count := sum(bool(one.automatic) for one in analyte.injections):
        text = f"The analyst edited {wording.counted(count, 'injection')}."
        automatic = {name: old for name, old, _ in edited.effects(analyte)}
        changed = [f"the {x} is {automatic[x]}" for x in ("LOD", "LOQ") if x in automatic]
        changed += [f"the verdict is {automatic.get('Verdict')}"] * ("Verdict" in automatic)
        if samples := sum(one.name in automatic for one in analyte.samples):
            changed.append(f"the result differs for {wording.counted(samples, 'sample')}")
        unedited = f" Unedited, {wording.listed(changed)}." if changed else ""
        yield point("Edited", text + unedited)


def points(analyte: AnyAnalyte, reason: bool = True) -> list[Point]:
    about = on_limits(analyte) if reason else ()
    return [
        *about,
        *on_verdict(analyte),
        *on_edits(analyte),
        *of_findings(wording.findings_of(analyte)),
    ]


def gravest_first(remarks: Iterable[Remark]) -> list[Remark]:
    return sorted(remarks, key=lambda remark: list(TONES).index(remark.label))


def said_once(
    by_analyte: Sequence[tuple[str, Iterable[Point]]], most: int | None = None
) -> list[Remark]:
    """Where the figures differ, the first analyte's are given. `most` analytes are named."""
    everyone = len(by_analyte)
    everybody = "Both analytes" if everyone == 2 else f"All {everyone} analytes"
    said: dict[object, Point] = {}
    for number, group in enumerate(_alike(by_analyte)):
        first = group[0][1]
        same = [name for name, one in group if one.text == first.text]
        others = [name for name, one in group if one.text != first.text]
        who = _names(same, most) if len(same) < everyone else everybody
        if others:
            rest = len(group) == everyone and others[1:]
            who += f" (likewise {f'the other {len(others)}' if rest else _names(others, most)})"
        key = who if first.label == "Provisional" else number  # their doubts make one paragraph
        start = said[key].text if key in said else f"{who}:" * (everyone > 1)
        said[key] = first._replace(text=f"{start} {first.text}")
    return [one.remark() for one in said.values()]


def left_unsaid(by_analyte: Sequence[tuple[str, Iterable[Point]]]) -> dict[str, list[Remark]]:
    """Each analyte's own figures, where `said_once` gave another's."""
    unsaid = defaultdict(list)
    for group in _alike(by_analyte):
        for name, one in group:
            if one.text != group[0][1].text:
                unsaid[name].append(one._replace(remedy="").remark())
    return unsaid


def _alike(by_analyte: Sequence[tuple[str, Iterable[Point]]]) -> Iterable[list[tuple[str, Point]]]:
    groups = defaultdict(list)
    for name, own in by_analyte:
        seen: Counter[Point] = Counter()  # one analyte's two points of a kind must both be said
        for one in own:
            seen[kind := one._replace(text="")] += 1
            groups[kind, seen[kind]].append((name, one))
    return groups.values()


def _names(names: list[str], most: int | None) -> str:
    if most and len(names) > most + 1:
        names = [*names[:most], f"{len(names) - most} more"]
    return wording.listed(names)
