"""Repeats of a study, simulated from its own design, line and scatter."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np

from chromasn.calibration.arrays import Array, NotApplicable
from chromasn.calibration.distributions import TAILS
from chromasn.calibration.model import Calibration
from chromasn.calibration.scatter import fit_scatter

REPEATS = 1000
SEED = 11843
FEW_INJECTIONS = 12  # see `spread`
LEAST_SUCCESS = 0.5  # an estimator that fails more often has no interval worth stating


@lru_cache(2)  # the intervals and the reliability share it, also of a study without its top
def simulate(data: Calibration) -> Calibration:
    """A stack of studies with the same injections, and the same cells empty."""
    rng = np.random.default_rng(SEED)

    def repeat(observed: Array, mean: Array, sd: Array) -> Array:
        drawn = mean + sd * rng.standard_normal((REPEATS, observed.size))
        return np.where(np.isnan(observed), np.nan, drawn)

    amount, response, ratios = data.amount, data.response, data.signal_to_noise
    options = data.options
    with suppress(NotApplicable):
        response = repeat(response, expected_response(data), _response_sd(data))
        if not data.blanks_scatter:  # cut-off blanks must not start to inform the scatter model
            response[:, amount == 0] = data.response[amount == 0]
        if data.weights == "model":
            options = replace(options, weights="model")
    with suppress(NotApplicable):
        scatter = fit_scatter(data.ratios, through_zero=len(data.ratios) == 1)
        ratios = repeat(ratios, scatter.line.response_at(amount), scatter.sd_at(amount))
    return replace(
        data, response=response, signal_to_noise=ratios, options=options, known_shape=data.shape
    )


def expected_response(data: Calibration) -> Array:
    """Standards lie on the line; blanks stay where they were found."""
    on_line = data.line.response_at(data.amount)
    return np.where(data.amount == 0, data.blanks.mean, on_line) if data.blanks else on_line


def _response_sd(data: Calibration) -> Array:
    try:
        return data.sd_at(data.amount)
    except NotApplicable:  # the standards show no scatter, but blanks may
        if not data.blanks.scatters.any():
            raise
        return np.where(data.amount == 0, data.blanks.sd, 0)


def spread(repeats: Array, injections: float = np.inf) -> Array:
    """The range of 95 % of an estimator's repeats, as multiples of their median.

    Repeats take the fitted scatter for true, so an interval from few `injections` must reach
    further: that of rsd-profile from 18 would hold only 93 % of the time.
    """
    tail = TAILS[0] / (1 + FEW_INJECTIONS / injections)
    found = np.sort(repeats[np.isfinite(repeats)])
    if found.size < LEAST_SUCCESS * REPEATS or not np.ptp(found):
        return np.full(2, np.nan)
    ranks = np.array([tail, 1 - tail, 0.5]) * (found.size - 1)
    *ends, median = np.interp(ranks, np.arange(found.size), found)
    return np.asarray(np.array(ends) / median)
