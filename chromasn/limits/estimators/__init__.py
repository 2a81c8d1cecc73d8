"""The registry. An estimator is a function from `Calibration` to `Outcome`, and a line here."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from chromasn.calibration.model import Calibration
from chromasn.limits.estimators import (
    blanks,
    detection_rate,
    logistic,
    precision,
    prediction_band,
    regression_sd,
    signal_to_noise,
)
from chromasn.limits.estimators.outcome import Outcome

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
    "baseline-noise": Estimator(regression_sd.baseline_noise, "after ISO 11843-7", stacks=False),
    "blank-sd": Estimator(blanks.blank_sd, ICH),
    "blank-mean": Estimator(blanks.blank_mean, f"{LITTLE}; {RAHMAN}"),
    "ols-residual": Estimator(regression_sd.ols_residual, ICH),
    "ols-intercept": Estimator(regression_sd.ols_intercept, f"{VIAL}; Dolan, LCGC"),
    "wls-residual": Estimator(regression_sd.wls_residual, VIAL),
    "wls-intercept": Estimator(regression_sd.wls_intercept, VIAL),
    "curve-intercepts": Estimator(regression_sd.curve_intercepts, ICH),
    "rsd-profile": Estimator(precision.rsd_profile, f"Eurachem, as in {VIAL}"),
    "two-component": Estimator(precision.two_component, f"after {ROCKE}", stacks=False),
    "detection-rate": Estimator(detection_rate.detection_rate, LITTLE, stacks=False),
    "epa-mdl": Estimator(blanks.epa_mdl, "after 40 CFR 136, appendix B, revision 2"),
    "clsi-ep17": Estimator(blanks.clsi_ep17, "after CLSI EP17-A2"),
    "din-32645": Estimator(partial(prediction_band.ordinary, prediction_band.din), "DIN 32645"),
    "din-32645-blank": Estimator(blanks.din_blank, "DIN 32645, blank method"),
    "din-32645-weighted": Estimator(
        partial(prediction_band.weighted, prediction_band.din), "after DIN 32645"
    ),
    "iso-11843": Estimator(
        partial(prediction_band.ordinary, prediction_band.iso), "after ISO 11843-2"
    ),
    "iso-11843-weighted": Estimator(prediction_band.iso_weighted, "after ISO 11843-2"),
    "hubaux-vos": Estimator(partial(prediction_band.ordinary, prediction_band.hubaux_vos), HUBAUX),
    "hubaux-vos-weighted": Estimator(
        partial(prediction_band.weighted, prediction_band.hubaux_vos), f"after {HUBAUX}"
    ),
}
