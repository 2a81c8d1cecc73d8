"""Detection and quantitation limits from amounts and responses. Nothing here knows of traces.

inputs ─▶ fitting ─▶ estimators ─▶ estimates ─▶ recommendation ─▶ findings ─▶ result ─▶ uses
"""

from chromasn.limits.analysis import estimate_limits
from chromasn.limits.fitting.calibration import NoiseSd
from chromasn.limits.result import Estimate, Finding, Limits
from chromasn.limits.uses.quantity import Quantity, quantify
from chromasn.limits.uses.reliability import Reliability, assess_reliability
from chromasn.limits.uses.verification import Confirmation, Standardisation, confirm, standardise
from chromasn.limits.uses.worksheet import worksheet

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
