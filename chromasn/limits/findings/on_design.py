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
        "Integrate every injection at the analyte's place, as 'validate' does, or the limits may "
        "read low.",
    )


def identical_replicates(limits: Limits) -> Finding | None:
    standards = limits.calibration.standards
    same = standards.amount[(standards.count > 1) & ~standards.scatters]
    if not same.size:
        return None
    return Finding(
        "identical-replicates",
        f"The replicates at {_listed(same)} are identical.",
        "Check for copied or rounded cells, which make the limits read low.",
    )


def blanks_without_scatter(limits: Limits) -> Finding | None:
    data = limits.calibration
    if (count := np.sum(data.amount == 0)) < 2 or data.blanks_scatter or not data.standards:
        return None
    return Finding(
        "blanks-without-scatter",
        f"Most of the {count} blanks read zero, nothing or the same, so they show no noise.",
        "Integrate the blanks at the analyte's place, as 'validate' does.",
    )


def blank_response(limits: Limits) -> Finding | None:
    if (excess := blank_excess(limits.straight.calibration)) is None:
        return None
    return Finding(
        "blank-response",
        f"The blanks read as an amount of {figure(excess)}, clearly above the line's intercept.",
        "Look for carry-over or contamination.",
    )


def few_levels(limits: Limits) -> Finding | None:
    data = limits.calibration
    if data.one_level:
        factor = figure(data.line.slope.item(), 5)
        evidence = f"The standards are at one level, and give a response factor of {factor}."
    elif (count := len(data.standards)) < LEAST_LEVELS:
        evidence = f"There are only {count} levels."
    else:
        return None
    return Finding("few-levels", evidence, "To show linearity, inject five levels or more.")


def few_replicates(limits: Limits) -> Finding | None:
    standards = limits.calibration.standards
    thin = standards.amount[standards.count < LEAST_REPLICATES]
    if not thin.size or (limits.calibration.one_level and standards.size >= LEAST_REPLICATES):
        return None
    which = "every level" if thin.size == len(standards) else _listed(thin)
    return Finding(
        "few-replicates",
        f"There are fewer than three injections at {which}.",
        "Inject each level in triplicate.",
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
