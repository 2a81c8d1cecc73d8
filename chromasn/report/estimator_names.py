"""What each estimator is called in plain words. Its id is what a method file takes."""

NAMES = {
    "signal-to-noise": "Signal to noise",
    "signal-to-noise-4pl": "S/N on a logistic curve",
    "baseline-noise": "Predicted from the baseline",
    "blank-sd": "SD of the blanks",
    "blank-mean": "Mean and SD of the blanks",
    "ols-residual": "Residual SD, unweighted",
    "ols-intercept": "SD of the intercept, unweighted",
    "wls-residual": "Residual SD, weighted",
    "wls-intercept": "SD of the intercept, weighted",
    "curve-intercepts": "SD of several intercepts",
    "rsd-profile": "Precision profile",
    "two-component": "Scatter near zero",
    "detection-rate": "Share of peaks found",
    "epa-mdl": "Method detection limit",
    "clsi-ep17": "Blanks and low replicates",
    "din-32645": "DIN line method",
    "din-32645-blank": "DIN blank method",
    "din-32645-weighted": "DIN line method, weighted",
    "iso-11843": "ISO detectable value",
    "iso-11843-weighted": "ISO detectable value, weighted",
    "hubaux-vos": "Prediction band",
    "hubaux-vos-weighted": "Prediction band, weighted",
}


def with_name(estimator: str) -> str:
    """Such as "SD of the blanks (blank-sd)"."""
    return f"{NAMES[estimator]} ({estimator})" if estimator in NAMES else estimator
