"""A plan in words and tables, and the files to take to the bench."""

from __future__ import annotations

import math
from dataclasses import astuple, fields

from chromasn.display import figure
from chromasn.formats.output import csv_bytes
from chromasn.plan import Plan
from chromasn.plan.injection_list import Planned
from chromasn.report.document import Table
from chromasn.report.limit_tables import titled

SHEET = "sheet.csv"


def paragraphs(plan: Plan) -> list[str]:
    levels = f"{', '.join(f'{level:g}' for level in plan.levels)} {plan.unit}".strip()
    time = "Give --minutes, the length of a run, for the instrument's hours."
    if plan.hours:
        time = f"That takes {figure(plan.hours, 2)} hours of instrument time."
    return [
        plan.basis,
        f"Make {len(plan.injections)} injections: {plan.replicates} series, each a blank and then "
        f"the levels {levels} in rising order. {time}",
        f"95 % of such studies give the LOD and the LOQ within ±{math.ceil(plan.precision)} % of "
        "their true values. This is simulated, and assumes that the limit is near the one "
        f"expected, and that preparation and injection add an RSD of {plan.rsd:g} %.",
        _confirmation(plan),
    ]


def _confirmation(plan: Plan) -> str:
    if plan.confirm_at is None:
        return (
            f"With that RSD, no amount can be sure to confirm an LOQ at {plan.max_rsd:g} %: "
            "reduce it first."
        )
    amount = f"{plan.confirm_at:g} {plan.unit}".strip()
    return (
        f"To establish an LOQ by injection, add six replicates at {amount} with the role "
        f"'confirmation'. They meet an RSD of {plan.max_rsd:g} % at least 95 % of the time, which "
        "replicates at the expected LOQ itself do not. They also need an S/N of 10."
    )


def dilution_table(plan: Plan) -> Table:
    rows = [
        [one.name, f"{one.amount:g}", f"{one.aliquot:g}", one.source, f"{one.volume:g}"]
        for one in plan.dilutions
    ]
    headings = ["Solution", titled("Amount", plan.unit), "Take (µL)", "Of", "Make up to (mL)"]
    note = "Prepare these afresh for each series: replicates from one vial hide its error."
    return Table("Dilutions", headings, rows, "<>><>", note)


def plan_files(plan: Plan) -> dict[str, bytes]:
    headings, table = [field.name for field in fields(Planned)], dilution_table(plan)
    return {
        SHEET: csv_bytes(headings, map(astuple, plan.injections)),
        "dilutions.csv": csv_bytes(table.headings, table.rows),
    }
