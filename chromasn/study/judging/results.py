"""A sample's result, how the run performed, and a criterion's verdict."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Literal

from chromasn.display import with_interval
from chromasn.study.flags import DOUBTS

if TYPE_CHECKING:
    from chromasn.calibration.arrays import Interval
    from chromasn.calibration.drift import Trend
    from chromasn.calibration.precision import Precision
    from chromasn.limits import Quantity

BELOW_THRESHOLD = "below reporting threshold"
NO_FIGURE = ("not detected", "detected, below LOQ", BELOW_THRESHOLD)


@dataclass(frozen=True)
class Sample:
    """An unknown or a check standard, read from the calibration.

    `quantity` is of the injected solution. The content and its limits are of the original sample.
    """

    file: str  # empty for a row of a table
    name: str
    quantity: Quantity | None  # None where `flags` says why it cannot be read
    flags: tuple[str, ...]
    _: KW_ONLY
    status: str = "not measured"  # the quantity's, or "below reporting threshold"
    content: float | None = None  # amount × dilution × multiplier / weight
    content_interval: Interval | None = None  # 95 %
    content_unit: str = ""
    content_lod: float | None = None
    content_loq: float | None = None
    arithmetic: str = ""  # what the curve's reading was multiplied by, as "× 50 (dilution)"
    factor: float | None = None  # the product of that
    nominal: float | None = None  # a check standard's content
    recovery: float | None = None  # per cent of nominal
    curve: str | None = None  # its day
    preparation: str | None = None

    @property
    def has_figure(self) -> bool:
        """Whether the content may be reported as a number."""
        return self.content is not None and self.status not in NO_FIGURE

    @property
    def result(self) -> str:
        """What to report: the content with its interval, or why there is none."""
        return self.stated(self.content_unit * bool(self.arithmetic))

    def stated(self, unit: str) -> str:
        text = self.status
        if self.content is not None and self.has_figure:
            remark = f", {self.status}" * (self.status != "quantified")
            text = f"{with_interval(self.content, self.content_interval)} {unit}".strip() + remark
        doubts = ", ".join(flag for flag in self.flags if flag in DOUBTS)
        return f"{text}{f'; check: {doubts}' if doubts else ''}"


@dataclass(frozen=True)
class ReadBack:
    """A standard, read from the curve of its own day."""

    name: str
    curve: str | None
    amount: float
    found: float | None  # None if it gave no response
    error: float | None  # per cent


@dataclass(frozen=True)
class Performance:
    """What the standards and check standards show of the run, whether or not it is judged."""

    levels: tuple[Precision, ...] = ()  # accuracy and precision at each level of check standards
    read_back: tuple[ReadBack, ...] = ()
    drift: tuple[Trend, ...] = ()  # for each day whose order of injection can show one
    carry_over: float | None = None  # per cent of the lowest standard; None with no blank after
    validated_loq: float | None = None  # the lowest level that meets the accuracy and precision


@dataclass(frozen=True)
class Criterion:
    """One acceptance criterion of the method. One that cannot be judged fails."""

    key: str  # in the method's [acceptance] section, or "confirmation"
    label: str
    relation: Literal["at most", "at least"]
    limit: float
    value: float | None
    passed: bool
    within_chance: bool  # the value's 95 % interval holds the limit
    basis: str  # what was judged, or why nothing could be
