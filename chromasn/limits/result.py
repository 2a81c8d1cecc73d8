"""What `estimate_limits` returns. Limits and critical values are amounts."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from html import escape
from typing import TYPE_CHECKING, Literal

from chromasn.calibration.arrays import Interval
from chromasn.calibration.fit_statistics import Fit, Level, quoted_fit
from chromasn.calibration.options import Options
from chromasn.display import figure, html_table, text_table
from chromasn.errors import suggest
from chromasn.limits.claim import Recommendation, span
from chromasn.limits.decision import Decision, decide
from chromasn.limits.reporting import to_report

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from chromasn.calibration.model import Calibration
    from chromasn.limits.confirmation import Confirmation

__all__ = [
    "HEADINGS",
    "MISTAKABLE",
    "NO_LOQ",
    "Estimate",
    "Finding",
    "Limits",
    "Recommendation",
    "span",
]

# Their figures are easily taken for something else, so their cautions follow them everywhere.
MISTAKABLE = ("baseline-noise", "signal-to-noise-4pl")
NO_LOQ = "It defines no LOQ."
HEADINGS = ("Estimator", "LOD", "95 % interval", "LOQ", "95 % interval")
SYMBOLS = {"sigma": "σ", "slope": "b", "intercept": "a", "s0": "s₀", "x1": "x₁", "delta": "δ"}


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """The limits by one estimator. Where one is None, `reason` says why."""

    id: str
    formula: str
    source: str
    lod: float | None = None
    loq: float | None = None
    critical: float | None = None  # a result above this is called detected
    lod_interval: Interval | None = None
    loq_interval: Interval | None = None
    interval_method: str = ""
    inputs: Mapping[str, float] = field(default_factory=dict)
    degrees_of_freedom: float | None = None
    reason: str = ""
    caution: str = ""  # to be shown wherever the figures are
    at_most: bool = False  # the data give only an upper bound

    @property
    def applies(self) -> bool:
        return self.lod is not None or self.loq is not None

    @property
    def defines_loq(self) -> bool:
        return self.reason != NO_LOQ

    @property
    def inputs_text(self) -> str:
        """The inputs under the formula's own symbols."""
        return ", ".join(f"{SYMBOLS.get(k, k)} = {value:.5g}" for k, value in self.inputs.items())

    def rule(self, limit: str) -> str:
        """The formula of the "LOD" or the "LOQ" alone, with its inputs."""
        other = "LOQ" if limit == "LOD" else "LOD"
        clauses = [clause for clause in self.formula.split("; ") if not clause.startswith(other)]
        return "; ".join(filter(None, [*clauses, self.inputs_text]))

    def cells(self) -> list[str]:
        """The row under `HEADINGS`."""
        lod, loq = ("≤" * bool(x and self.at_most) + figure(x) for x in (self.lod, self.loq))
        return [self.id, lod, span(self.lod_interval), loq, span(self.loq_interval)]

    def __str__(self) -> str:
        table = text_table(HEADINGS, [self.cells()], "<")
        return "\n".join(filter(None, [table, self.formula, self.reason, self.caution]))


@dataclass(frozen=True)
class Finding:
    """Something that an expert would remark on. A note informs; a warning calls for action."""

    code: str
    evidence: str
    advice: str
    severity: Literal["note", "warning"] = "warning"
    message: str = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "message", f"{self.evidence} {self.advice}")

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


@dataclass(frozen=True, kw_only=True, repr=False)
class Limits:
    """Every estimator side by side, `limits["wls-residual"]`, and the one to believe.

    `reported` is what to claim: the protocol's limits, else confirmed ones, else the recommended.
    """

    recommended: Recommendation
    estimates: Mapping[str, Estimate]
    fits: Mapping[str, Fit]
    findings: tuple[Finding, ...]
    levels: tuple[Level, ...]  # the blanks come first
    options: Options
    without_top: Limits | None  # the same without the top levels, where they bend
    calibration: Calibration = field(compare=False, metadata={"json": False})
    confirmations: tuple[Confirmation, ...] = field(default=(), metadata={"json": False})
    # These follow from the fields above, also after `dataclasses.replace`.
    reported: Recommendation = field(init=False)
    decision: Decision | None = field(init=False)  # None without an LOD or a line
    limit_of_blank: float | None = field(init=False)  # Little's: the blanks' mean + 1.645 SD

    def __post_init__(self) -> None:
        vars(self).update(reported=to_report(self), limit_of_blank=self["blank-mean"].critical)
        vars(self).update(decision=decide(self))

    @property
    def straight(self) -> Limits:
        """The limits over the range that is linear."""
        return self.without_top or self

    @property
    def plain_fit(self) -> Fit | None:
        """The fit whose r² is quoted. Of days that differ in sensitivity, it is the worst."""
        return quoted_fit(self.calibration, self.fits)

    def __getitem__(self, estimator: str) -> Estimate:
        if estimator not in self.estimates:
            raise KeyError(f"No estimator {estimator!r}. {suggest(str(estimator), self.estimates)}")
        return self.estimates[estimator]

    def __iter__(self) -> Iterator[str]:
        return iter(self.estimates)

    def rows(self) -> list[list[str]]:
        """The estimators that apply, as rows under `HEADINGS`."""
        return [self.cells(name) for name, estimate in self.estimates.items() if estimate.applies]

    def cells(self, estimator: str) -> list[str]:
        """One row, with a star before a recommended limit."""
        name, lod, lod_span, loq, loq_span = self[estimator].cells()
        starred = self.recommended_for(estimator)
        return [
            name,
            "*" * ("LOD" in starred) + lod,
            lod_span,
            "*" * ("LOQ" in starred) + loq,
            loq_span,
        ]

    def recommended_for(self, estimator: str) -> list[str]:
        """Which of "LOD" and "LOQ" to take from here: neither, if they leave out the top."""
        best = self.recommended
        chosen = {"LOD": best.lod_estimator, "LOQ": best.loq_estimator}
        return [limit for limit, name in chosen.items() if name == estimator and not best.left_out]

    def cautions(self) -> str:
        """For any table or picture that shows all the estimators."""
        shown = (self[name] for name in MISTAKABLE if self[name].applies)
        return " ".join(f"{one.id}: {one.caution}" for one in shown)

    def plot(self, picture: str = "estimates", unit: str = "") -> Figure:
        """Draw "estimates", "calibration", "residuals", "rsd-profile", "signal-to-noise",
        "blanks" or "detection-rate".
        """
        from chromasn.report.limit_plots import limit_figure

        return limit_figure(self, picture, unit)

    def __repr__(self) -> str:
        table = text_table(HEADINGS, self.rows(), "<")
        parts = [self.reported, table, self.cautions(), *self.findings]
        return "\n\n".join(map(str, filter(None, parts)))

    def _repr_html_(self) -> str:
        parts = filter(None, [self.reported, self.cautions(), *self.findings])
        first, *others = (f"<p>{escape(str(part))}</p>" for part in parts)
        return first.replace("\n", "<br>") + html_table(HEADINGS, self.rows()) + "".join(others)
