"""The registry. An estimator is a function from `Calibration` to `Outcome`, and a line here."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from chromasn.limits.estimators import (
    bands,
    blanks,
    detection,
    lines,
    logistic,
    precision,
    signal_to_noise,
)
from chromasn.limits.estimators.outcome import Outcome
from chromasn.limits.fitting.calibration import Calibration

ICH = "ICH Q2"
VIAL = "Vial and Jardy, Anal. Chem. 1999"
LITTLE = "Little, Method Validation Essentials, 2015"
RAHMAN = "Rahman and Rahman, GC limits of five solvents"
ROCKE = "Rocke and Lorenzato, Technometrics 1995"
HUBAUX = "Hubaux and Vos, Anal. Chem. 1970"


@dataclass(frozen=True)
class Estimator:
    run: Callable[[Calibration], Outcome]
    source: str
    stacks: bool = True  # whether it can run on a stack of simulated studies


ESTIMATORS = {
    "signal-to-noise": Estimator(signal_to_noise.signal_to_noise, f"{ICH}; {VIAL}"),
    "signal-to-noise-4pl": Estimator(logistic.four_parameter, LITTLE, stacks=False),
    "baseline-noise": Estimator(lines.baseline_noise, "after ISO 11843-7", stacks=False),
    "blank-sd": Estimator(blanks.blank_sd, ICH),
    "blank-mean": Estimator(blanks.blank_mean, f"{LITTLE}; {RAHMAN}"),
    "ols-residual": Estimator(lines.ols_residual, ICH),
    "ols-intercept": Estimator(lines.ols_intercept, f"{VIAL}; Dolan, LCGC"),
    "wls-residual": Estimator(lines.wls_residual, VIAL),
    "wls-intercept": Estimator(lines.wls_intercept, VIAL),
    "curve-intercepts": Estimator(lines.curve_intercepts, ICH),
    "rsd-profile": Estimator(precision.rsd_profile, f"Eurachem, as in {VIAL}"),
    "two-component": Estimator(precision.two_component, f"after {ROCKE}"),
    "detection-rate": Estimator(detection.detection_rate, LITTLE, stacks=False),
    "epa-mdl": Estimator(blanks.epa_mdl, "after 40 CFR 136, appendix B, revision 2"),
    "clsi-ep17": Estimator(blanks.clsi_ep17, "after CLSI EP17-A2"),
    "din-32645": Estimator(partial(bands.ordinary, bands.din), "DIN 32645"),
    "din-32645-blank": Estimator(blanks.din_blank, "DIN 32645, blank method"),
    "din-32645-weighted": Estimator(partial(bands.weighted, bands.din), "after DIN 32645"),
    "iso-11843": Estimator(partial(bands.ordinary, bands.iso), "after ISO 11843-2"),
    "iso-11843-weighted": Estimator(bands.iso_weighted, "after ISO 11843-2"),
    "hubaux-vos": Estimator(partial(bands.ordinary, bands.hubaux_vos), HUBAUX),
    "hubaux-vos-weighted": Estimator(partial(bands.weighted, bands.hubaux_vos), f"after {HUBAUX}"),
}
