"""Findings on what was injected and recorded."""

from __future__ import annotations

import numpy as np

from chromasn.calibration.arrays import Array
from chromasn.calibration.diagnostics import blank_excess
from chromasn.display import figure
from chromasn.limits.result import Finding, Limits

LEAST_LEVELS = 5
LEAST_REPLICATES = 3
ADVISED_BLANKS = 10


def _listed(amounts: Array, most: int = 8) -> str:
    return ", ".join(f"{amount:g}" for amount in amounts[:most]) + ", ..." * (amounts.size > most)


def missing_values(limits: Limits) -> Finding | None:
    data = limits.calibration
    missing = data.amount[np.isnan(data.response) & (data.amount > 0)]
    if not missing.size or not data.standards:
        return None
    return Finding(
        "missing-values",
        f"{missing.size} of the standards gave no response (at {_listed(np.unique(missing))}), "
        "and are left out of the lines.",
        "If those peaks were too small to be found, the rest scatter too little and the limits "
        "read low. Integrate every injection at the analyte's place, as 'validate' does.",
    )


def identical_replicates(limits: Limits) -> Finding | None:
    standards = limits.calibration.standards
    same = standards.amount[(standards.count > 1) & ~standards.scatters]
    if not same.size:
        return None
    return Finding(
        "identical-replicates",
        f"The replicates at {_listed(same)} are identical.",
        "Check for copied cells, and export the responses with more digits. Rounded or copied "
        "values make the limits read low.",
    )


def blanks_without_scatter(limits: Limits) -> Finding | None:
    data = limits.calibration
    if (count := np.sum(data.amount == 0)) < 2 or data.blanks_scatter or not data.standards:
        return None
    return Finding(
        "blanks-without-scatter",
        f"Most of the {count} blanks read zero, nothing or the same, so they show no noise.",
        "A data system reports no area where it finds no peak. Integrate the blanks at the "
        "analyte's place, as 'validate' does, or rely on low standards.",
    )


def blank_response(limits: Limits) -> Finding | None:
    if (excess := blank_excess(limits.straight.calibration)) is None:
        return None
    return Finding(
        "blank-response",
        f"The blanks read as an amount of {figure(excess)}, clearly above the line's intercept.",
        "Look for carry-over or contamination. Until it is cured, believe no limit below that of "
        "blank-mean.",
    )


def few_levels(limits: Limits) -> Finding | None:
    if (count := len(limits.calibration.standards)) >= LEAST_LEVELS:
        return None
    evidence = f"There are only {count} levels."
    if count == 1:
        evidence = "There is one level, so the slope is its net response over its amount."
    return Finding("few-levels", evidence, "Linearity needs five or more, around the limit.")


def few_replicates(limits: Limits) -> Finding | None:
    standards = limits.calibration.standards
    thin = standards.amount[standards.count < LEAST_REPLICATES]
    if not thin.size:
        return None
    which = "every level" if thin.size == len(standards) else _listed(thin)
    return Finding(
        "few-replicates",
        f"There are fewer than three injections at {which}.",
        "Inject each level in triplicate; six replicates show how precision changes with amount.",
    )


def few_blanks(limits: Limits) -> Finding | None:
    data = limits.calibration
    if (count := np.sum(data.amount == 0)) >= ADVISED_BLANKS or not data.standards:
        return None
    return Finding(
        "few-blanks",
        {0: "There are no blanks.", 1: "There is one blank."}.get(
            count, f"There are {count} blanks."
        ),
        "A limit from the scatter of blanks wants ten or more.",
        "note",
    )


def weights_from_model(limits: Limits) -> Finding | None:
    data = limits.calibration
    if data.weights == data.options.weights or not limits["wls-residual"].applies:
        return None
    return Finding(
        "weights-from-model",
        "Not every level has a variance of its own, so the weighted line takes its weights from "
        "the two-component model.",
        "Replicate every level, or choose weights of 1/x or 1/x2.",
        "note",
    )
