"""From what the rules measured to each analyte's result, with and without the corrections."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from chromasn.errors import InputError
from chromasn.formats.units import key
from chromasn.limits import Finding
from chromasn.method.settings import Method
from chromasn.processing.editing.mirrored import mirrored_peak
from chromasn.study.identifying.analyte_choice import internal_standards
from chromasn.study.judging.conclusion import conclude
from chromasn.study.measuring.channel import Channel
from chromasn.study.measuring.comparison_flags import marked, singled_out
from chromasn.study.measuring.completeness import on_amounts
from chromasn.study.measuring.corrections import corrected
from chromasn.study.measuring.injections import with_peak
from chromasn.study.measuring.internal_standards import over_standard, standard_for
from chromasn.study.measuring.responses import Measured
from chromasn.study.measuring.results import Injection
from chromasn.study.memory import Memory
from chromasn.study.results import Analyte, InternalStandard
from chromasn.study.sequence.series import changed
from chromasn.study.sequence.versions import Versions
from chromasn.study.steps import Steps
from chromasn.tables.sample_sheet import Sheet

Outcome = tuple[Analyte, Finding | None]


@dataclass(frozen=True, eq=False)
class Substance:
    """An analyte or an internal standard. Two are equal if they give the same result."""

    measured: Measured
    sign: int
    corrections: Mapping[int, Injection]  # by row

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Substance) and self._inputs() == other._inputs()

    def _inputs(self) -> object:
        return self.measured.rule, vars(self.measured.target), self.corrections

    def finished(self, sheet: Sheet, method: Method) -> Measured:
        """With the corrections, the flags that compare injections, and today's rows and method."""
        was = self.measured
        series = changed(was.series, lambda entry: replace(entry, row=sheet.rows[entry.number]))
        injections = {
            entry: self.corrections.get(entry.number, was.injections[old])
            for old, entry in zip(was.series, series, strict=True)
            if old in was.injections
        }
        injections, remarks = singled_out(marked(injections, was.rule))
        return Measured(was.target, replace(was.rule, remarks=remarks), series, injections, method)


def conclude_all(
    channels: Mapping[Versions, Channel], sheet: Sheet, method: Method, thorough: bool, steps: Steps
) -> list[Outcome]:
    found = (one for item in channels.items() for one in _substances(*item, steps.memory))
    every, standards = {one.measured: one for one in found}, internal_standards(method)
    common = replace(method.with_edits(()), analytes=(), reviewed=())
    sheet = replace(sheet, tables=())  # its rows and amounts say all
    cases = []
    for measured, substance in every.items():
        if not (measured.target.named and measured.target.name in standards):
            standard = standard_for(measured, list(every), method)
            cases.append(Case(substance, every[standard] if standard else None, sheet, common))
    jobs = [
        (("conclude", number, thorough, case.is_corrected), case, partial(case.outcome, thorough))
        for number, case in enumerate(cases)
    ]
    outcomes = steps.take("Estimating limits", jobs)
    for number, case in enumerate(cases):
        if case.is_corrected:
            plain, (analyte, finding) = case.without_corrections(), outcomes[number]
            step = "conclude", number, False, False
            with suppress(InputError):  # only the corrections give it a line
                automatic, _ = steps.memory.recall(step, plain, partial(plain.outcome, False))
                outcomes[number] = replace(analyte, automatic=automatic), finding
    return outcomes


@dataclass(frozen=True)
class Case:
    """All that one analyte's result depends on."""

    analyte: Substance
    standard: Substance | None
    sheet: Sheet
    method: Method

    @property
    def is_corrected(self) -> bool:
        return any(one.corrections for one in (self.analyte, self.standard) if one)

    def without_corrections(self) -> Case:
        analyte, standard = self.analyte, self.standard and replace(self.standard, corrections={})
        return replace(self, analyte=replace(analyte, corrections={}), standard=standard)

    def outcome(self, thorough: bool) -> Outcome:
        measured, standard = self._responses()
        if self.is_corrected:
            plain, _ = self.without_corrections()._responses()
            before = {one.run: one for one in plain.injections.values()}
            injections = {
                entry: replace(one, automatic=before[one.run]) if one.automatic else one
                for entry, one in measured.injections.items()
            }
            measured = replace(measured, injections=injections)
        finding, analyte = on_amounts(measured), conclude(measured, standard, thorough)
        analyte = replace(analyte, injections=tuple(map(with_peak, analyte.injections)))
        if self.analyte.sign < 0:
            analyte = replace(analyte, injections=tuple(map(_turned_back, analyte.injections)))
        if standard and self.standard:
            marks = standard.injections.values()
            drawn = tuple(map(_turned_back, marks) if self.standard.sign < 0 else marks)
            analyte = replace(
                analyte, internal_standard=InternalStandard(standard.target.name, drawn)
            )
        return analyte, finding

    def _responses(self) -> tuple[Measured, Measured | None]:
        measured = self.analyte.finished(self.sheet, self.method)
        if not self.standard:
            return measured, None
        standard = self.standard.finished(self.sheet, self.method)
        own = any(key(c.analyte or "") == key(standard.target.name) for c in self.sheet.amounts)
        return over_standard(measured, standard, own), standard


def _substances(versions: Versions, channel: Channel, memory: Memory) -> Iterator[Substance]:
    pairs = enumerate(zip(versions.automatic, versions.corrected, strict=True))
    edited = {n: entry for n, (plain, entry) in pairs if entry is not plain}
    places = {n: [float(one.rule.course.apexes[n]) for one in channel.found] for n in edited}
    for number, one in enumerate(channel.found):
        goes_by, corrections = partial(one.target.goes_by, channel=versions.name[0]), {}
        for n, entry in edited.items():
            if automatic := one.injections.get(one.series[n]):
                inputs = one.rule, one.target.name, entry.result, places[n]
                make = partial(corrected, automatic, entry, one.rule, goes_by, places[n])
                if new := memory.recall(("correct", versions.name, number, n), inputs, make):
                    corrections[entry.number] = new
        yield Substance(one, versions.sign, corrections)


def _turned_back(one: Injection) -> Injection:
    """A dip has a negative area and height, as in the peak table. Its response stays positive."""
    return replace(
        one,
        area=0 - one.area,
        height=0 - one.height,  # and not -0, for a removed peak
        area_range=one.area_range and (-one.area_range[1], -one.area_range[0]),
        baseline=(one.baseline[0], -one.baseline[1]),
        peak=one.peak and mirrored_peak(one.peak),
        automatic=one.automatic and _turned_back(one.automatic),
    )
