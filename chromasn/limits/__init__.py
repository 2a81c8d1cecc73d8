"""Detection and quantitation limits from amounts and responses. Nothing here knows of traces.

calibration ─▶ estimators ─▶ intervals ─▶ recommendation ─▶ findings ─▶ reporting
"""

from chromasn.calibration.noise_sd import NoiseSd
from chromasn.calibration.standardisation import Standardisation, standardise
from chromasn.limits.analysis import estimate_limits
from chromasn.limits.confirmation import Confirmation, confirm
from chromasn.limits.known_sigma import worksheet
from chromasn.limits.quantitation import Quantity, quantify
from chromasn.limits.reliability import Reliability, assess_reliability
from chromasn.limits.result import Estimate, Finding, Limits

__all__ = [
    "Confirmation",
    "Estimate",
    "Finding",
    "Limits",
    "NoiseSd",
    "Quantity",
    "Reliability",
    "Standardisation",
    "assess_reliability",
    "confirm",
    "estimate_limits",
    "quantify",
    "standardise",
    "worksheet",
]
