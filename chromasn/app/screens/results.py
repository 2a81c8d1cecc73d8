"""Results: one analyte's limits, verdict, calibration and samples, in the report's own tables."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from chromasn.app.session import Json
from chromasn.app.workspace import Workspace
from chromasn.calibration.arrays import NotApplicable
from chromasn.display import figure
from chromasn.errors import InputError
from chromasn.limits.claim import Limit, span
from chromasn.limits.fitted_curves import calibration_bands
from chromasn.report.calibration_tables import confirmations_table
from chromasn.report.chapters import remarks, wording
from chromasn.report.chapters.analyte import criteria_table
from chromasn.report.chapters.summary import origin
from chromasn.report.limit_tables import estimates_table, titled
from chromasn.report.samples import check_tables, samples_table
from chromasn.study.results import Analyte, Study

LINE_POINTS = 60


def analyte_in(workspace: Workspace, body: Json) -> tuple[Study, Analyte]:
    if not (study := workspace.study):
        raise InputError("There are no results yet", "Complete the sheet")
    return study, study.analytes[min(body["analyte"], len(study.analytes) - 1)]


def of_analyte(workspace: Workspace, body: Json) -> Json:
    study, analyte = analyte_in(workspace, body)
    runs = {one.file: one.run for one in analyte.injections}
    points = *remarks.points(analyte, reason=False), *remarks.of_findings(study.findings)
    met = sum(one.passed for one in analyte.criteria)
    samples = vars(samples_table(analyte)) | {"runs": [runs.get(x.file) for x in analyte.samples]}
    others = (
        criteria_table(analyte),
        confirmations_table(analyte.confirmations, analyte.unit),
        *check_tables(analyte),
        estimates_table(analyte.limits, analyte.unit),
    )
    tables = [samples, *map(vars, others)]
    return {
        "name": analyte.name,
        "place": wording.place(analyte),
        "limits": [_limit(one, analyte.unit) for one in analyte.limits.reported.pair],
        "reason": analyte.limits.reported.reason,
        "verdict": wording.verdict(analyte),
        "met": f"{met} of {len(analyte.criteria)} criteria met" * bool(analyte.criteria),
        "tables": [table for table in tables if table["rows"]],
        "remarks": remarks.gravest_first(point.remark() for point in points),
        "calibration": _calibration(study, analyte),
    }


def _limit(limit: Limit, unit: str) -> Json:
    return {
        "name": f"{'Provisional ' * limit.provisional}{limit.name}",
        "amount": limit.amount(unit),
        "interval": f"95 % interval {span(limit.interval)}" * bool(limit.interval),
        "origin": origin(limit),
        "provisional": limit.provisional,
    }


def _calibration(study: Study, analyte: Analyte) -> Json:
    known = [i for i in analyte.injections if i.amount is not None and i.response is not None]
    errors = {one.name: one.error for one in analyte.performance.read_back}
    straight = analyte.limits.straight
    bent = {x.amount for x in analyte.limits.levels} - {x.amount for x in straight.levels}
    points = [
        {
            "run": one.run,
            "amount": one.amount,
            "response": one.response,
            "error": errors.get(one.file),
            "excluded": bool(one.excluded) or one.amount in bent,
            "label": f"{one.file}: {wording.stated(one.amount or 0, analyte.unit)}, "
            f"response {figure(one.response, 4)}{', excluded' * bool(one.excluded)}"
            f"{', left out as the line bends' * (one.amount in bent)}",
        }
        for one in known
    ]
    chart: Json = {
        "points": points,
        "before_drift": study.method.calibration.drift != "none",
        "labels": [titled("Amount", analyte.unit), titled("Response", analyte.response_unit)],
        "limits": [(one.name, one.value) for one in analyte.limits.reported.pair if one.value],
    }
    levels = [one.amount for one in known if one.amount]
    with suppress(NotApplicable, KeyError, ValueError):
        fit = straight.fits["calibration"]
        amount = np.concatenate([[0], np.geomspace(min(levels) / 2, max(levels), LINE_POINTS)])
        bands = calibration_bands(straight.calibration, amount)
        chart["line"] = {"amount": amount, "response": bands.response, "half": bands.prediction}
        chart["equation"] = fit.equation + f",  r² = {fit.r_squared_text}" * bool(fit.r_squared)
    return chart
