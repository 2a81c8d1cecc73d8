"""The choices that `estimate_limits` offers, which are also a method's `[limits]`."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields
from numbers import Real
from typing import Any, Literal, get_args, get_type_hints

from chromasn.errors import InputError, suggest

# The registry in `limits.estimators` has these names. A method is checked without importing it.
# fmt: off
EstimatorName = Literal[
    "signal-to-noise", "signal-to-noise-4pl", "baseline-noise", "blank-sd", "blank-mean",
    "ols-residual", "ols-intercept", "wls-residual", "wls-intercept", "curve-intercepts",
    "rsd-profile", "two-component", "detection-rate", "epa-mdl", "clsi-ep17", "din-32645",
    "din-32645-blank", "din-32645-weighted", "iso-11843", "iso-11843-weighted", "hubaux-vos",
    "hubaux-vos-weighted",
]
# fmt: on
Model = Literal["line", "quadratic", "log-log"]
Drift = Literal["none", "interpolate"]
# Numbers lie strictly between these bounds; the others need only be positive.
BOUNDS = {
    "alpha": (0, 0.5),
    "beta": (0, 0.5),
    "target_rsd": (0.5, 100),  # a percentage: 0.12 is a slip for 12
    "detection_lod": (1, 100),
    "detection_loq": (1, 100),
}
LOD_AND_LOQ = [
    ("k_lod", "k_loq"),
    ("sn_lod", "sn_loq"),
    ("sn_lod_4pl", "sn_loq_4pl"),
    ("detection_lod", "detection_loq"),
]


@dataclass(frozen=True, kw_only=True)
class Options:
    """Every option has the value that its source recommends."""

    k_lod: float = 3.3
    k_loq: float = 10
    convention: Literal["ich", "vial-jardy"] = "ich"  # kσ/b; "vial-jardy" is (kσ - a)/b
    target_rsd: float = 12  # per cent, at the LOQ
    alpha: float = 0.05  # risk of a false positive
    beta: float = 0.05  # risk of a miss
    sn_lod: float = 3
    sn_loq: float = 10
    sn_lod_4pl: float = 2
    sn_loq_4pl: float = 3
    detection_lod: float = 99  # per cent of injections in which the peak is found
    detection_loq: float = 99.95
    detection_link: Literal["logit", "probit"] = "logit"
    weights: Literal["replicates", "1/x", "1/x2", "model"] = "replicates"
    rsd_model: Literal["two-component", "power-law"] = "two-component"
    through_zero: bool = False
    include_blanks: bool = False  # whether blanks are points of the regression
    sample_replicates: int = 1  # injections averaged for one result (DIN, ISO, Hubaux-Vos)
    estimator: EstimatorName | None = None  # the one that the laboratory's protocol names
    lod_estimator: EstimatorName | None = None  # for one limit alone
    loq_estimator: EstimatorName | None = None
    decision: Literal["lod", "critical"] = "lod"  # a sample below this is "not detected"

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if name not in CHOICES:
                check_number(name, value, *BOUNDS.get(name, (0, math.inf)))
            elif value not in CHOICES[name]:
                remedy = suggest(str(value), [str(one) for one in CHOICES[name] if one is not None])
                raise InputError(f"{name} cannot be {value!r}", remedy)
        if self.sample_replicates % 1:
            raise InputError("sample_replicates must be a whole number")
        for lod, loq in LOD_AND_LOQ:
            if getattr(self, lod) > getattr(self, loq):
                raise InputError(f"{lod} is above {loq}", "An LOD cannot lie above its LOQ")

    @property
    def loq_rsd(self) -> float:
        """The highest RSD, in per cent, at which any estimator sets an LOQ. It confirms one too."""
        return max(self.target_rsd, 100 / self.k_loq)

    @classmethod
    def named(cls, given: dict[str, Any]) -> Options:
        """Options from keywords, with a hint for one that is mistyped."""
        known = [field.name for field in fields(cls)]
        for name in sorted(given.keys() - known):
            raise InputError(f"There is no option {name!r}", suggest(name, known))
        return cls(**given)


def _choices(kind: Any) -> tuple[Any, ...]:
    parts = get_args(kind)
    return (None, *get_args(parts[0])) if type(None) in parts else parts or (False, True)


CHOICES: dict[str, tuple[Any, ...]] = {
    name: _choices(kind)
    for name, kind in get_type_hints(Options).items()
    if kind not in (float, int)
}


def check_number(name: str, value: Any, low: float = 0, high: float = math.inf) -> None:
    """Refuse anything but a number strictly between the bounds."""
    if isinstance(value, bool) or not isinstance(value, Real) or not low < float(value) < high:
        span = f"above {low:g}" if high == math.inf else f"between {low:g} and {high:g}"
        raise InputError(f"{name} must be a number {span}, not {value!r}")
