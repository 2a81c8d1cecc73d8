"""The data of a study, and the lines and models that estimators and findings share."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from chromasn.calibration.arrays import Array, NotApplicable, require
from chromasn.calibration.curves import Curves, fit_curves
from chromasn.calibration.day_sensitivity import at_one_sensitivity
from chromasn.calibration.low_end import LowEnd, fit_low_end, low_levels
from chromasn.calibration.noise_sd import NoiseSd
from chromasn.calibration.options import Drift, Model, Options
from chromasn.calibration.regression import (
    EVEN,
    Levels,
    Line,
    Shape,
    count_levels,
    evaluate,
    fit_line,
)
from chromasn.calibration.scatter import Likelihood, Scatter, fit_linear_sd

FIXED_WEIGHTS: dict[str, Shape] = {"1/x": (0.0, 1.0, 0.0), "1/x2": (0.0, 0.0, 1.0)}
COLUMNS = (
    *("amount", "response", "signal_to_noise", "detected"),
    *("curve", "preparation", "order", "observed"),
)
STEEP = 3  # times the lowest standard's SD at the top: an unweighted line then misreads low samples
MODEL_DF = 5  # in `sd_at`, the scatter model counts as much as six replicates of a level


@dataclass(frozen=True, eq=False)
class Calibration:
    """One row an injection, sorted by amount; NaN where a cell is empty.

    A property that the data do not allow raises `NotApplicable`.
    """

    amount: Array
    response: Array  # once straightened, if the model is curved or drift is corrected
    signal_to_noise: Array
    detected: Array  # 1 or 0
    curve: Array  # numbered from 0
    preparation: Array  # likewise
    order: Array  # of injection, among all that were made
    observed: Array  # the response as it was measured
    options: Options
    noise: NoiseSd | None = None
    curve_names: tuple[str, ...] = ()
    known_shape: Shape | None = None  # simulated repeats keep the weights of their study
    model: Model = "line"
    drift: Drift = "none"
    spent: int = 0  # on straightening; see `Levels`

    def only(self, rows: Array) -> Calibration:
        return replace(self, **{name: getattr(self, name)[rows] for name in COLUMNS})

    @cached_property
    def curves(self) -> Curves:
        """What amounts are read from."""
        return fit_curves(self, self.shape)

    @cached_property
    def as_measured(self) -> Calibration:
        """Not straightened, though freed of drift if that was asked for."""
        if self.model == "line":
            return self
        return replace(
            self, response=self.curves.corrected, model="line", spent=0, known_shape=None
        )

    @cached_property
    def vial(self) -> Array:
        """Numbers the injections that may be of one solution: a day's level, or as is stated."""
        keys = np.nan_to_num([self.amount, self.curve, self.preparation], nan=-1)
        return np.unique(keys, axis=1, return_inverse=True)[1].ravel()

    @cached_property
    def by_preparation(self) -> Calibration:
        """With one mean for each preparation that is stated, as tests of fit need."""
        stated = np.isfinite(self.preparation) & np.isfinite(self.response)
        if not stated.any():
            return self
        group = np.where(stated, self.vial, -1 - np.arange(stated.size))
        _, first, member, count = np.unique(group, True, True, True)
        response, observed = (
            (np.bincount(member, values) / count)[member]
            for values in (self.response, self.curves.corrected)
        )
        means = replace(self, response=response, observed=observed, known_shape=self.shape)
        return replace(means, drift="none").only(np.sort(first))

    @cached_property
    def levels(self) -> Levels:
        return replace(Levels.of(self.amount, self.response), spent=self.spent)

    @cached_property
    def standards(self) -> Levels:
        require(self.levels.amount > 0, "Needs the responses of standards.")
        return self.levels[self.levels.amount > 0]

    @cached_property
    def one_level(self) -> bool:
        return count_levels(self.standards.amount) == 1

    @property
    def background(self) -> Array | float:
        return np.maximum(self.blanks.mean, 0) if self.blanks else 0

    @cached_property
    def blanks(self) -> Levels:
        """One level, or none."""
        return self.levels[self.levels.amount == 0]

    @cached_property
    def blanks_scatter(self) -> bool:
        """False where most blanks read zero or nothing: a threshold has cut their scatter off."""
        blanks = self.response[..., self.amount == 0]
        return bool(self.blanks.scatters.any() and np.mean(abs(blanks) > 0) > 0.5)

    @cached_property
    def ratios(self) -> Levels:
        """The S/N of the standards."""
        ratios = Levels.of(self.amount, self.signal_to_noise)
        require(ratios.amount > 0, "Needs the S/N of a standard.")
        return ratios[ratios.amount > 0]

    @cached_property
    def points(self) -> Levels:
        """The levels of the regression."""
        points = self.levels if self.options.include_blanks else self.standards
        require(len(points) >= 2, "Needs standards at two amounts or more.")
        return points

    @cached_property
    def ols(self) -> Line:
        return fit_line(self.points, 1.0, self.options.through_zero)

    @cached_property
    def weights(self) -> str:
        """The weights asked for, or the model's where a level has no variance of its own."""
        asked = self.options.weights
        return "model" if asked == "replicates" and not self.points.scatters.all() else asked

    @cached_property
    def wls(self) -> Line:
        if self.weights == "model":
            return self.scatter.line if np.any(self.ols.scatters) else self.ols
        if self.weights == "replicates":
            variance = self.points.sd**2
        else:
            variance = evaluate(FIXED_WEIGHTS[self.weights], self.points.amount)
        return fit_line(self.points, variance, self.options.through_zero)

    @property
    def likelihood(self) -> Likelihood:
        blanks = self.blanks if self.blanks_scatter else None
        if self.one_level:
            return Likelihood(self._net_standard, blanks, through_zero=True)
        if self.options.include_blanks:
            blanks = None  # they are among the points already
        return Likelihood(self.points, blanks, self.options.through_zero)

    @cached_property
    def scatter(self) -> Scatter:
        return self.likelihood.best()

    @cached_property
    def low_end(self) -> LowEnd:
        """The scatter that sets the limits, from the low standards, the blanks and the noise."""
        whole = self.likelihood
        levels = whole.levels
        if len(self.curve_names) > 1:
            with suppress(NotApplicable):
                net = self.response - (self.background if self.one_level else 0)
                levels = at_one_sensitivity(whole, self.amount, net, self.curve)
        return fit_low_end(replace(whole, levels=low_levels(levels)), self.noise)

    @cached_property
    def linear_sd(self) -> tuple[Array, Array]:
        return fit_linear_sd(self.points)

    @cached_property
    def shape(self) -> Shape:
        """The relative variance that `line` is weighted by."""
        if self.known_shape:
            return self.known_shape
        if self.options.weights in FIXED_WEIGHTS:
            return FIXED_WEIGHTS[self.options.weights]
        try:
            if self.options.weights == "model":
                return self.scatter.shape
            whole = self.likelihood
            is_low = len(low_levels(whole.levels)) == len(whole.levels)
            model = self.low_end if is_low else fit_low_end(whole, self.noise)
            grows = self.scatter.grows
        except NotApplicable:
            return EVEN
        lowest, top = np.hypot(model.knee, self.standards.amount[[0, -1]])
        # Where weights gain little, keep to the line that a spreadsheet gives.
        return (1.0, 0.0, model.knee**-2) if top > STEEP * lowest or grows else EVEN

    @cached_property
    def line(self) -> Line:
        """The line that turns responses into amounts: weighted if asked, or if scatter grows."""
        single = self.one_level
        points = self._net_standard if single else self.points
        variance = evaluate(self.shape, points.amount)
        return fit_line(points, variance, single or self.options.through_zero)

    @property
    def _net_standard(self) -> Levels:
        """A lone standard, less what the blanks give, for a slope through zero."""
        return replace(self.standards, mean=self.standards.mean - self.background)

    def sd_at(self, amount: Array) -> Array:
        """The best guess at the true SD: the model, drawn towards each level's own replicates."""
        levels = self.levels if self.blanks_scatter else self.standards
        df = (levels.count - 1) * levels.scatters
        observed = levels.squares / self.scatter.sd_at(levels.amount) ** 2
        correction = np.sqrt((observed + MODEL_DF) / (df + MODEL_DF))
        return np.asarray(self.scatter.sd_at(amount) * np.interp(amount, levels.amount, correction))
