"""The tables of one analyte's lines, levels and checks."""

from __future__ import annotations

from collections.abc import Sequence

from chromasn.calibration.fit_statistics import Fit
from chromasn.display import ABSENT, figure
from chromasn.limits import Confirmation, Limits, Standardisation
from chromasn.limits.result import span
from chromasn.report.document import Table, Tone
from chromasn.report.limit_tables import titled


def fits_table(limits: Limits) -> Table:
    fits = {}
    if limits.fits:
        fits = {"Ordinary": limits.fits["ols"], "Weighted": limits.fits["wls"]}
        fits["Calibration"] = limits.straight.fits["calibration"]
    columns = [_figures(fit) for fit in fits.values()]
    rows = [[name, *(column[name] for column in columns)] for name in next(iter(columns), {})]
    rows = [row for row in rows if set(row[1:]) != {ABSENT}]
    note = "Samples are read from the calibration, or from their own day's"
    note += ", which leaves out the bent top." if limits.without_top else "."
    if limits.calibration.model == "log-log":
        note += " Its figures are those of ln response on ln amount."
    return Table("Lines", ["", *fits], rows, "<", note)


def _figures(fit: Fit) -> dict[str, str]:
    return {
        "Model": fit.model,
        "Weights": fit.weights,
        "Coefficient of x²": figure(fit.square, 5),
        "SD of that": figure(fit.square_sd),
        "Slope": figure(fit.slope, 5),
        "SD of the slope": figure(fit.slope_sd),
        "Intercept": figure(fit.intercept, 4),
        "SD of the intercept": figure(fit.intercept_sd),
        "Residual SD": figure(fit.residual_sd),
        "Degrees of freedom": str(fit.degrees_of_freedom),
        "r²": fit.r_squared_text,
        "F, regression": _test(fit.f_regression, fit.p_regression),
        "F, lack of fit": _test(fit.f_lack_of_fit, fit.p_lack_of_fit),
        "F, Mandel": _test(fit.f_mandel, fit.p_mandel),
        "Sum of |% error|": figure(fit.total_error),
        "May be forced through 0": {True: "yes", False: "no", None: ABSENT}[fit.may_force_zero],
    }


def _test(f: float | None, p: float | None) -> str:
    if f is None or p is None:
        return ABSENT
    return f"{figure(f)} (p {'< 0.001' if p < 0.001 else f'= {p:.3f}'})"


def levels_table(limits: Limits, unit: str = "") -> Table:
    rows = [
        [
            f"{level.amount:g}" if level.amount else "blank",
            str(level.count),
            figure(level.mean, 4),
            figure(level.sd),
            figure(level.rsd),
            figure(level.signal_to_noise),
            figure(level.signal_to_noise_rsd),
        ]
        for level in limits.levels
    ]
    headings = [titled("Amount", unit), "n", "Mean response", "SD", "RSD (%)", "Mean S/N"]
    return Table("Levels", [*headings, "RSD of S/N (%)"], rows)


def points_table(limits: Limits, unit: str = "") -> Table:
    rows = [
        [
            f"{point.amount:g}",
            figure(point.response, 5),
            figure(point.residual),
            _signed(point.response_error),
            figure(point.back_calculated),
            _signed(point.amount_error),
        ]
        for point in (limits.straight.fits["calibration"].points if limits.fits else ())
    ]
    headings = [titled("Amount", unit), "Response", "Residual", "Fit error (%)", "Read back"]
    note = (
        "The fit error is (fitted - observed) / observed of the response. The other is that "
        "of the amount read back from the calibration line."
    )
    return Table("Injections against the line", [*headings, "Amount error (%)"], rows, "", note)


def _signed(percent: float | None) -> str:
    return ABSENT if percent is None else f"{percent:+.1f}"


def confirmations_table(confirmations: Sequence[Confirmation], unit: str = "") -> Table:
    rows = [
        [
            one.limit.upper(),
            f"{one.amount:g}",
            span(one.rsd_interval),
            "pass" if one.passed else "FAIL",
            one.reason[0].upper() + one.reason[1:],
        ]
        for one in confirmations
    ]
    headings = ["Limit", titled("Amount", unit), "RSD, 95 % interval", "Result", "Why"]
    tones: dict[int, Tone] = {n: "fail" for n, one in enumerate(confirmations) if not one.passed}
    return Table("Confirmation at the claimed limits", headings, rows, "<>><<", tones=tones)


def standardisation_table(check: Standardisation, unit: str = "") -> Table:
    rows = [
        [f"{amount:g}", figure(factor, 5), *(f"{deviation:.2f}" for deviation in deviations)]
        for amount, factor, deviations in zip(
            check.amounts, check.response_factors, check.deviations, strict=True
        )
    ]
    headings = [
        titled("Amount", unit),
        "Response factor",
        *(f"% from {a:g}" for a in check.amounts),
    ]
    return Table("Standardisation", headings, rows, "", str(check))
