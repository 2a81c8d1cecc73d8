"""Detection and quantitation limits from amounts and responses. Nothing here knows of traces.

inputs ─▶ calibration ─▶ estimators ─▶ estimates ─▶ recommendation ─▶ findings ─▶ result
          (regression, scatter)        (simulation)  (diagnostics)
"""

from chromasn.limits.analysis import estimate_limits
from chromasn.limits.calibration import NoiseSd
from chromasn.limits.quantity import Quantity, quantify
from chromasn.limits.reliability import Reliability, assess_reliability
from chromasn.limits.result import Estimate, Finding, Limits
from chromasn.limits.verification import Confirmation, Standardisation, confirm, standardise
from chromasn.limits.worksheet import worksheet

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
