"""The criteria of a run, which need no trace. Each is judged on its worst case."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from chromasn.calibration.distributions import sd_factors
from chromasn.calibration.precision import Precision
from chromasn.display import figure
from chromasn.method.acceptance import Acceptance
from chromasn.study.judging.performance import WEIGHINGS, by_level, grouped
from chromasn.study.judging.results import Criterion, Performance, ReadBack, Sample
from chromasn.study.judging.verdict import CriterionValue, verdict, within

Bound = TypeVar("Bound")

NO_CHECKS = "There is no check standard: give one the role qc and its nominal amount."
PRECISIONS = {
    "max_repeatability": ("repeatability", "Repeatability (%)", "two preparations on one day"),
    "max_intermediate_precision": ("intermediate", "Intermediate precision (%)", "two days"),
}


@dataclass(frozen=True)
class RunJudge:
    wanted: Acceptance
    samples: Sequence[Sample]
    performance: Performance
    confirms: bool  # replicates confirm the LOQ, and `recovery` may be meant for them alone

    def criteria(self) -> Iterator[Criterion]:
        yield from self._check_standards()
        levels = [self._of_level(level) for level in self.performance.levels]
        for key, nothing in self._of_level(None).items():
            yield _worst([one[key] for one in levels] or [nothing])
        yield from self._standards()
        yield from self._carry_over()
        yield from self._drift()

    def validated_loq(self) -> float | None:
        for level in self.performance.levels:
            judged = self._of_level(level)
            if "accuracy" in judged and len(judged) > 1 and all(c.passed for c in judged.values()):
                return level.nominal
        return None

    @property
    def _checks(self) -> list[Sample]:
        return [one for one in self.samples if one.nominal]

    def _bound(self, amount: float, usual: Bound, at_lowest: Bound | None) -> Bound:
        lowest = min((one.amount for one in self.performance.read_back), default=0)
        return (at_lowest or usual) if amount <= WEIGHINGS * lowest else usual

    def _check_standards(self) -> Iterator[Criterion]:
        wanted, label = self.wanted, "Recovery"
        if not (allowed := wanted.recovery) or (self.confirms and not self._checks):
            return

        def judged(one: Sample) -> Criterion:
            ends = self._bound(_in_vial(one), allowed, wanted.recovery_at_lowest)
            basis = (
                f"The worst check standard, {one.name}{', has no result' * (one.recovery is None)}."
            )
            return within("recovery", label, ends, CriterionValue(basis, one.recovery))

        if not self._checks:
            yield within("recovery", label, allowed, CriterionValue(NO_CHECKS))
            return
        days = grouped(self._checks, lambda one: one.curve)
        if wanted.recovery_passing:
            yield _passing("recovery_passing", "Check standards that pass (%)", wanted, [
                (_day(name), [*map(judged, day)]) for name, day in days.items()
            ])  # fmt: skip
        if wanted.recovery_passing_per_level:
            yield _passing("recovery_passing_per_level", "The same at each level (%)", wanted, [
                (f" at {level[0].nominal:g}{_day(name)}", [*map(judged, level)])
                for name, day in days.items()
                for level in by_level(day, lambda one: one.nominal)
            ])  # fmt: skip
        if not (wanted.recovery_passing or wanted.recovery_passing_per_level):
            yield _worst(map(judged, self._checks))

    def _of_level(self, level: Precision | None) -> dict[str, Criterion]:
        """Accuracy and precision, as far as they are asked for."""
        wanted, found, amount, where = self.wanted, {}, math.inf, NO_CHECKS
        if level:
            amount = _in_vial(
                min(self._checks, key=lambda x: abs((x.nominal or 0) - level.nominal))
            )
            where = f"The worst level, {figure(level.nominal)}, with n = {level.count}."
        lacking = [one.name for one in self._checks if one.recovery is None]
        where += f" {lacking[0]} has no result." if lacking else ""
        if wanted.accuracy:
            ends = self._bound(amount, wanted.accuracy, wanted.recovery_at_lowest)
            mean = CriterionValue(where)
            if level:
                mean = CriterionValue(where, level.mean, level.interval, bool(lacking))
            found["accuracy"] = within("accuracy", "Mean recovery", ends, mean)
        for key, (which, label, needs) in PRECISIONS.items():
            if most := getattr(wanted, key):
                value = CriterionValue(where + f" It needs {needs}." * bool(level))
                if level and (rsd := level.rsd(which)) is not None:
                    low, high = (rsd * sd_factors(getattr(level, f"{which}_df"))).tolist()
                    value = CriterionValue(where, rsd, (low, high), bool(lacking))
                most = self._bound(amount, most, wanted.max_precision_at_lowest)
                found[key] = verdict(key, label, "at most", most, value)
        return found

    def _standards(self) -> Iterator[Criterion]:
        wanted, standards = self.wanted, self.performance.read_back

        def judged(one: ReadBack) -> Criterion:
            most = self._bound(one.amount, wanted.max_read_back, wanted.max_read_back_at_lowest)
            basis = f"The worst standard, {one.name}{', has no response' * (one.error is None)}."
            error = CriterionValue(basis, one.error and abs(one.error))
            return verdict(
                "max_read_back", "Read-back error (%)", "at most", most or math.inf, error
            )

        days = grouped(standards, lambda one: one.curve) or {None: []}
        if wanted.read_back_passing:
            yield _passing("read_back_passing", "Standards that read back (%)", wanted, [
                (_day(name), [*map(judged, day)]) for name, day in days.items()
            ])  # fmt: skip
        elif wanted.max_read_back:
            yield _worst(map(judged, standards or [ReadBack("any", None, 0, None, None)]))
        if least := wanted.least_levels:
            counts = {
                name: sum(
                    _share([*map(judged, x)]) >= 50 for x in by_level(day, lambda x: x.amount)
                )
                for name, day in days.items()
            }
            name = min(counts, key=lambda name: counts[name])
            basis = f"Levels{_day(name)} at which half of the standards or more read back."
            yield verdict(
                "least_levels", "Levels", "at least", least, CriterionValue(basis, counts[name])
            )

    def _carry_over(self) -> Iterator[Criterion]:
        if most := self.wanted.max_carry_over:
            found = CriterionValue("There is no blank straight after a standard of the top level.")
            if (share := self.performance.carry_over) is not None:
                found = CriterionValue("The blank after the top level, against the lowest.", share)
            yield verdict("max_carry_over", "Carry-over (%)", "at most", most, found)

    def _drift(self) -> Iterator[Criterion]:
        if most := self.wanted.max_drift:
            trends = {one.curve: one for one in self.performance.drift}
            days = dict.fromkeys(one.curve for one in self.samples if one.curve) or trends
            values = []
            for name in days or [None]:
                found = CriterionValue(f"No standard{_day(name)} is injected both early and late.")
                if trend := trends.get(name):
                    ends = sorted(
                        end * math.copysign(1, trend.change) for end in trend.interval or ()
                    )
                    basis = f"From the first standard{_day(name)} to the last, uncorrected."
                    found = CriterionValue(
                        basis, abs(trend.change), (ends[0], ends[1]) if ends else None
                    )
                values.append(verdict("max_drift", "Drift (%)", "at most", most, found))
            yield _worst(values)


def _in_vial(check: Sample) -> float:
    return (check.nominal or 0) / (check.factor or 1)


def _day(name: str | None) -> str:
    return f" of curve {name}" if name else ""


def _share(judged: Sequence[Criterion]) -> float:
    return 100 * sum(one.passed for one in judged) / max(len(judged), 1)


def _passing(
    key: str, label: str, wanted: Acceptance, groups: Sequence[tuple[str, Sequence[Criterion]]]
) -> Criterion:
    where, judged = min(groups, key=lambda group: _share(group[1]))
    least = getattr(wanted, key)
    least = 200 / 3 if 66 <= least <= 67 else least  # two thirds, however it was rounded
    basis = f"{sum(one.passed for one in judged)} of {len(judged)}{where}."
    return verdict(key, label, "at least", least, CriterionValue(basis, _share(judged)))


def _worst(judged: Iterable[Criterion]) -> Criterion:
    def margin(one: Criterion) -> tuple[bool, float]:
        side = 1 if one.relation == "at most" else -1
        return one.passed, -math.inf if one.value is None else side * (one.limit - one.value)

    return min(judged, key=margin)
