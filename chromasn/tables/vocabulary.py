"""The words that people type as headings and roles, in sheets and in tables of responses."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from chromasn.errors import InputError, suggest
from chromasn.formats.units import key

Role = Literal["blank", "standard", "confirmation", "sample"]

AMOUNT = (
    *("amount", "concentration", "conc", "amt", "nominal amount", "nominal concentration"),
    *("nominal", "quantity", "konzentration", "menge", "concentracion", "concentrazione"),
)
HEADINGS = {
    "file": ("file", "file name", "data file", "path", "datei", "fichier", "archivo"),
    "amount": AMOUNT,
    "unit": ("unit", "units"),
    "role": ("role", "sample type", "type"),
    "curve": ("curve", "day", "series"),
    "channel": ("channel", "detector", "signal"),
    "name": ("name", "sample name", "sample", "sample id"),
    "exclude": ("exclude", "excluded", "exclusion", "exclusion reason"),
    "note": ("note", "notes", "comment", "comments"),
    "dilution": ("dilution", "dilution factor", "dil factor"),
}
# Sequence tables have these columns of numbers, which are no analyte's amounts.
BOOKKEEPING = (
    "no number line row order vial position injection inj replicate rep level volume "
    "injectionvolume injvolume dilution dilutionfactor weight date time"
)
ROLES: dict[str, Role] = {
    **dict.fromkeys(("blank", "blk"), "blank"),
    **dict.fromkeys(("standard", "std", "calibration", "cal"), "standard"),
    **dict.fromkeys(("sample", "unknown", "unk", "qc", "control"), "sample"),
    "confirmation": "confirmation",
}
NO = ("", "no", "n", "false", "0", "na")
YES = ("yes", "y", "x", "true", "1", "exclude", "excluded")
TYPE_AN_AMOUNT = "Type it (0 for a blank), or give an unknown the role 'sample' in a 'role' column"
# Where a table has several responses, the first spelling here is taken.
SPELLINGS = {
    "amount": (*AMOUNT, "theoretical amount", "x"),
    "response": (
        *("response", "response ratio", "area ratio", "peak area ratio", "area", "peak area"),
        *("fläche", "peakfläche", "aire", "surface", "signal", "y", "height", "peak height"),
    ),
    "signal_to_noise": (
        *("signal_to_noise", "signal to noise ratio", "signal/noise", "s/n", "snr", "s/n ratio"),
        *("usp s/n", "ep s/n"),
    ),
    "detected": ("detected", "found"),
    "retention_time": ("retention_time", "ret time", "rt", "tr"),
    "analyte": ("analyte", "compound", "component", "substance", "peak name", "compound name"),
    **{kind: HEADINGS[kind] for kind in ("curve", "role", "name", "unit", "exclude")},
}
KINDS = {key(word): kind for kind, words in SPELLINGS.items() for word in words}


def stated_role(typed: str, amounts: Sequence[float | None]) -> Role:
    """The role that a cell names; an empty one is a standard."""
    if typed and key(typed) not in ROLES:
        raise InputError(f"'{typed}' is not a role", suggest(typed, sorted(set(ROLES.values()))))
    role = ROLES.get(key(typed), "standard")
    if role == "blank" and any(amounts):
        raise InputError("This blank has an amount", "Make the amount 0, or change the role")
    return role
